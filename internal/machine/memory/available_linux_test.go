package memory

import (
	"testing"
	"testing/fstest"
)

func TestTheTightestLimitCounts(t *testing.T) {
	for name, c := range map[string]struct {
		files map[string]string
		want  int64
	}{
		"no limits": {map[string]string{
			"proc/self/cgroup":         "0::/\n",
			"sys/fs/cgroup/memory.max": "max\n",
			"proc/self/limits":         "Max address space  unlimited  unlimited  bytes\n",
		}, 8 << 20},
		"an ancestor's group": {map[string]string{
			"proc/self/cgroup":                  "0::/job/step\n",
			"sys/fs/cgroup/job/step/memory.max": "max\n",
			"sys/fs/cgroup/job/memory.max":      "1048576\n",
		}, 1<<20 - 1024},
		"version 1, mounted at the group": {map[string]string{
			"proc/self/cgroup":                           "5:cpu:/\n4:memory:/docker/1\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "4096\n",
		}, 3072},
		"ulimit": {map[string]string{"proc/self/limits": "Max address space  8192  unlimited  bytes\n"}, 6144},
	} {
		root := fstest.MapFS{
			"proc/meminfo":     {Data: []byte("MemTotal: 16384 kB\nMemAvailable: 8192 kB\n")},
			"proc/self/status": {Data: []byte("VmSize:\t2 kB\nVmRSS:\t1 kB\n")},
		}
		for file, text := range c.files {
			root[file] = &fstest.MapFile{Data: []byte(text)}
		}
		if got, ok := availableIn(root); !ok || got != c.want {
			t.Errorf("%s: got %d, %t; want %d", name, got, ok, c.want)
		}
	}
	if got, ok := availableIn(fstest.MapFS{}); ok {
		t.Errorf("got %d from no files", got)
	}
}
