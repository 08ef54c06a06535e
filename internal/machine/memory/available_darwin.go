package memory

import "golang.org/x/sys/unix"

// available leaves a quarter of the machine to other programs: macOS keeps
// little memory free, and makes room on demand.
func available() (int64, bool) {
	total, err := unix.SysctlUint64("hw.memsize")
	return int64(total / 4 * 3), err == nil
}
