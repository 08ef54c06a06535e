package firstpages

import (
	"syscall"
	"unsafe"
)

// onHeap marks the place at which the runtime is allocating.
var onHeap *byte

func init() {
	const (
		chunk    = 4 << 20 // what the runtime maps at a time
		collapse = 25      // MADV_COLLAPSE, which older kernels refuse
	)
	onHeap = new(byte)
	start := uintptr(unsafe.Pointer(onHeap)) &^ (chunk - 1)
	for _, advice := range []uintptr{syscall.MADV_HUGEPAGE, collapse} {
		_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, start, chunk, advice)
	}
}
