package quickstart

import (
	"bytes"
	"math"
	"os"
	"runtime/debug"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"
)

// advisedSize covers the heap of a city. It is address space: only what the
// program goes on to use becomes memory.
const advisedSize = 128 << 20

// adviseHugePages asks for transparent huge pages under the start of the heap.
// Many distributions give them only on request, and Go makes none. Each 4 KiB
// of fresh heap then costs a page fault, which in a virtual machine can add up
// to a third of a command's time.
func adviseHugePages() {
	if !onRequest() || !roomToSpare() {
		return
	}
	// The runtime maps the block without touching it. Once freed, it stays
	// mapped, with its advice, and serves later allocations.
	block := make([]byte, advisedSize)
	_ = unix.Madvise(block, unix.MADV_HUGEPAGE)
	start := uintptr(unsafe.Pointer(&block[0]))
	debug.FreeOSMemory()
	// Not sooner: the collector may take a running goroutine's number for a pointer.
	go adviseGrowth(start)
}

// adviseGrowth extends the advice to whatever the heap maps after its start. It
// comes too late for small objects, but in time for most of each large array.
func adviseGrowth(start uintptr) {
	const (
		interval = 10 * time.Millisecond
		reach    = min(1<<38, math.MaxInt) // the kernel skips what is not mapped
	)
	for range time.Tick(interval) {
		_, _, _ = unix.Syscall(unix.SYS_MADVISE, start, reach, unix.MADV_HUGEPAGE)
	}
}

func onRequest() bool {
	mode, _ := os.ReadFile("/sys/kernel/mm/transparent_hugepage/enabled")
	return bytes.Contains(mode, []byte("[madvise]"))
}

// roomToSpare reports whether the block is sure to be granted, since the
// runtime cannot survive a refusal.
func roomToSpare() bool {
	for _, resource := range []int{unix.RLIMIT_AS, unix.RLIMIT_DATA} {
		var limit unix.Rlimit
		if unix.Getrlimit(resource, &limit) != nil || limit.Cur != unix.RLIM_INFINITY {
			return false
		}
	}
	const strict = "2"
	if mode, err := os.ReadFile("/proc/sys/vm/overcommit_memory"); err != nil || bytes.HasPrefix(mode, []byte(strict)) {
		return false
	}
	var system unix.Sysinfo_t
	return unix.Sysinfo(&system) == nil && float64(system.Totalram)*float64(system.Unit) >= 4*advisedSize
}
