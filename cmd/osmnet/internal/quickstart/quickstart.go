// Package quickstart sets the heap up for a short-lived command.
package quickstart

import (
	"os"
	"runtime"
	"runtime/debug"
	"sync"

	_ "github.com/osmnet/osmnet/cmd/osmnet/internal/quickstart/firstpages" // acts before main
)

// firstGCPercent puts the first collection at 16 MB in place of 4, which is
// more than a district's network ever needs.
const firstGCPercent = 400

// PrepareHeap is for the start of the work, when the heap is still cheap to collect.
// It does nothing after its first call, or if the environment sets GOGC.
var PrepareHeap = sync.OnceFunc(prepareHeap)

func prepareHeap() {
	if os.Getenv("GOGC") != "" {
		return
	}
	usual := debug.SetGCPercent(-1)
	adviseHugePages()
	debug.SetGCPercent(firstGCPercent)
	// An object with a pointer is never batched with others, so the first collection frees it.
	runtime.AddCleanup(new(*byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
}
