// Screenshot photographs a report in headless Chromium, after a click on each
// of the given CSS selectors, and writes the PNG to standard output:
//
//	go run ./scripts/screenshot report.html '[value=queue] + span' > queues.png
package main

import (
	"context"
	"log"
	"os"

	"github.com/osmnet/osmnet/internal/testing/browser"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) < 2 {
		log.Fatal("usage: screenshot REPORT.html [SELECTOR...] > FILE.png")
	}
	err := browser.Run(context.Background(), "chromium", func(b *browser.Browser) error {
		b.Resize(browser.Window{Width: 1320, Height: 860, Density: 1.25})
		b.Open(os.Args[1])
		b.AwaitMap()
		for _, selector := range os.Args[2:] {
			b.Click(b.Middle(selector))
			b.AwaitMap()
		}
		_, err := os.Stdout.Write(b.Screenshot())
		return err
	})
	if err != nil {
		log.Fatal(err)
	}
}
