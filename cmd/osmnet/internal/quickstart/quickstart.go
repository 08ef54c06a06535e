// Package quickstart sets the heap up for a short-lived command.
package quickstart

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"

	_ "github.com/osmnet/osmnet/cmd/osmnet/internal/quickstart/firstpages" // acts before main
)

const (
	// firstGCPercent puts the first collection at 16 MB in place of 4, which is
	// more than a district's network ever needs.
	firstGCPercent = 400
	// A little under Go's 100 saves a tenth of a city's peak, in no time that shows.
	usualGCPercent = 75
	// Garbage would double a large heap, whose fresh pages cost more than collecting does.
	largeHeap, largeGCPercent = 512 << 20, 40
)

// PrepareHeap is for the start of the work, when the heap is still cheap to collect.
// It does nothing after its first call, or if the environment sets GOGC.
var PrepareHeap = sync.OnceFunc(prepareHeap)

func prepareHeap() {
	if os.Getenv("GOGC") != "" {
		return
	}
	debug.SetGCPercent(-1)
	adviseHugePages()
	pace(firstGCPercent)
}

// pace sets the collector's pace until its next run, and then one that suits the heap.
func pace(percent int) {
	debug.SetGCPercent(percent)
	// An object with a pointer is never batched with others, so the next collection frees it.
	runtime.AddCleanup(new(*byte), func(struct{}) {
		live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		if metrics.Read(live); live[0].Value.Uint64() > largeHeap {
			pace(largeGCPercent)
		} else {
			pace(usualGCPercent)
		}
	}, struct{}{})
}
