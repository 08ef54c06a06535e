package memory

import (
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
)

func available() (int64, bool) { return availableIn(os.DirFS("/")) }

// availableIn reads the kernel's files under root.
func availableIn(root fs.FS) (int64, bool) {
	var rooms []int64
	if free, ok := readBytes(root, "proc/meminfo", "MemAvailable:"); ok {
		rooms = append(rooms, free)
	}
	if limit, ok := readBytes(root, "proc/self/limits", "Max address space"); ok {
		mapped, _ := readBytes(root, "proc/self/status", "VmSize:")
		rooms = append(rooms, limit-mapped)
	}
	// A group's own count of its use includes the page cache, which gives way.
	resident, _ := readBytes(root, "proc/self/status", "VmRSS:")
	for _, file := range groupLimitFiles(root) {
		if limit, ok := readBytes(root, file, ""); ok {
			rooms = append(rooms, limit-resident)
		}
	}
	if len(rooms) == 0 {
		return 0, false
	}
	return slices.Min(rooms), true
}

// groupLimitFiles returns where the process's control groups and their
// ancestors keep their limits, in both versions of the interface.
func groupLimitFiles(root fs.FS) []string {
	var files []string
	groups, _ := fs.ReadFile(root, "proc/self/cgroup") // no file, no groups
	for line := range strings.Lines(string(groups)) {
		_, rest, _ := strings.Cut(strings.TrimSpace(line), ":")
		controllers, group, _ := strings.Cut(rest, ":")
		mount, name := "sys/fs/cgroup", "memory.max"
		if slices.Contains(strings.Split(controllers, ","), "memory") {
			mount, name = "sys/fs/cgroup/memory", "memory.limit_in_bytes"
		} else if controllers != "" {
			continue
		}
		for group = path.Join("/", group); group != "/"; group = path.Dir(group) {
			files = append(files, path.Join(mount, group, name))
		}
		files = append(files, path.Join(mount, name))
	}
	return files
}

// readBytes returns the bytes that follow a label at the start of a line. It
// reports false for a missing file and for words such as "max" and "unlimited".
func readBytes(root fs.FS, file, label string) (int64, bool) {
	text, _ := fs.ReadFile(root, file)
	for line := range strings.Lines(string(text)) {
		rest, found := strings.CutPrefix(line, label)
		if words := strings.Fields(rest); found && len(words) > 0 {
			n, err := strconv.ParseInt(words[0], 10, 64)
			if words[len(words)-1] == "kB" {
				n *= 1024
			}
			return n, err == nil
		}
	}
	return 0, false
}
