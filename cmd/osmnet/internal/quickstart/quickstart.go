// Package quickstart sets the heap up for a short-lived command that imports
// it. It acts in init, when the heap is still cheap to collect, and does nothing
// if the environment sets GOGC.
package quickstart

import (
	"os"
	"runtime"
	"runtime/debug"
)

// firstGCPercent puts the first collection at 16 MB in place of 4, which is
// more than a district's network ever needs.
const firstGCPercent = 400

func init() {
	if os.Getenv("GOGC") != "" {
		return
	}
	usual := debug.SetGCPercent(-1)
	adviseHugePages()
	debug.SetGCPercent(firstGCPercent)
	// An object with a pointer is never batched with others, so the first collection frees it.
	runtime.AddCleanup(new(*byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
}
