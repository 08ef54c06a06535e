// Bench-report times the frames of reports in headless Chromium, without a
// graphics card, and prints a Markdown table. The first report is the yardstick
// of the others, so give a small one first:
//
//	go run ./scripts/bench-report town.html porto.html
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/osmnet/osmnet/internal/present/table"
	"github.com/osmnet/osmnet/internal/testing/browser"
)

const (
	// steps is the number of frames that each action lasts, at the least.
	steps = 120
	// recordFrames notes the time of every frame in window.frameTimes.
	recordFrames = `window.frameTimes = []; (function note(t) { if (t) frameTimes.push(t); requestAnimationFrame(note); })()`
)

type action struct {
	name string
	// prepare is not timed.
	prepare string
	perform func(b *browser.Browser, middle browser.Point)
}

var actions = []action{
	{"pan", "#zoom-all", pan},
	{"zoom", "#zoom-all", zoom},
	{"play", "#play", func(b *browser.Browser, _ browser.Point) { b.Await(fmt.Sprint("frameTimes.length > ", steps)) }},
	{"play and zoom", "#zoom-all", zoom},
}

func pan(b *browser.Browser, middle browser.Point) {
	b.Drag(middle, middle.Add(2*steps, steps), steps)
}

// zoom goes in by a factor of 64, and out again.
func zoom(b *browser.Browser, middle browser.Point) {
	for i := range steps {
		b.Wheel(middle, float64(50*(2*i/steps)-25))
	}
}

func main() {
	log.SetFlags(0)
	if len(os.Args) < 2 {
		log.Fatal("usage: bench-report REPORT.html...")
	}
	err := browser.Run(context.Background(), "chromium", func(b *browser.Browser) error { return run(b, os.Args[1:]) })
	if err != nil {
		log.Fatal(err)
	}
}

func run(b *browser.Browser, pages []string) error {
	b.Resize(browser.Window{Width: 1440, Height: 900, Density: 1})

	t := table.New("Report", "Action", "Work a frame, ms", "Ratio to the first", "Median frame, ms", "95th percentile, ms", "Longest, ms", "Sharp again, s")
	yardstick := make(map[string]float64)
	for _, page := range pages {
		info, err := os.Stat(page)
		if err != nil {
			return err
		}
		start := time.Now()
		b.Open(page)
		b.AwaitMap()
		name := filepath.Base(page)
		t.Notes = append(t.Notes, fmt.Sprintf("%s has %.2f MB and opens in %.1f s.", name, float64(info.Size())/1e6, time.Since(start).Seconds()))
		b.Evaluate(recordFrames, nil)
		for _, a := range actions {
			work, gaps := measure(b, a)
			if b.Err() != nil {
				return b.Err()
			}
			still := time.Now()
			b.AwaitMap()
			sharp := time.Since(still).Seconds()
			if page == pages[0] {
				yardstick[a.name] = work
			}
			t.Add(table.Text(name), table.Text(a.name), table.Float(work, 1), table.Float(work/yardstick[a.name], 1),
				table.Float(gaps[len(gaps)/2], 1), table.Float(gaps[len(gaps)*95/100], 1), table.Float(gaps[len(gaps)-1], 1), table.Float(sharp, 1))
		}
	}
	return t.WriteMarkdown(os.Stdout)
}

// measure returns the main thread's mean processor time for a frame, and the
// sorted times from each frame to the next, in milliseconds.
func measure(b *browser.Browser, a action) (work float64, gaps []float64) {
	b.Click(b.Middle(a.prepare))
	b.AwaitMap()
	middle := b.Middle("#map")
	b.Evaluate("frameTimes.length = 0", nil)
	before := b.BusyTime()
	a.perform(b, middle)
	busy := b.BusyTime() - before
	b.Evaluate("frameTimes.slice(1).map((t, i) => t - frameTimes[i])", &gaps)
	slices.Sort(gaps)
	return 1000 * busy.Seconds() / float64(len(gaps)), gaps
}
