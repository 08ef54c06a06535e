// Screenshot photographs a report in headless Chromium, after a click on each
// of the given CSS selectors, and writes the PNG to standard output:
//
//	go run ./scripts/screenshot report.html '[value=queue] + span' > queues.png
package main

import (
	"bytes"
	"context"
	"flag"
	"image/png"
	"log"
	"os"

	"github.com/osmnet/osmnet/internal/testing/browser"
)

func main() {
	log.SetFlags(0)
	width, height := flag.Int64("width", 1320, "of the window"), flag.Int64("height", 860, "of the window")
	flag.Parse()
	if flag.NArg() < 1 {
		log.Fatal("usage: screenshot [-width N] [-height N] REPORT.html [SELECTOR...] > FILE.png")
	}
	err := browser.Run(context.Background(), "chromium", func(b *browser.Browser) error {
		b.Resize(browser.Window{Width: *width, Height: *height, Density: 1.25})
		b.Open(flag.Arg(0))
		b.AwaitMap()
		for _, selector := range flag.Args()[1:] {
			b.Click(b.Middle(selector))
			b.AwaitMap()
		}
		picture, err := png.Decode(bytes.NewReader(b.Screenshot()))
		if err != nil {
			return err
		}
		return (&png.Encoder{CompressionLevel: png.BestCompression}).Encode(os.Stdout, paletted(picture))
	})
	if err != nil {
		log.Fatal(err)
	}
}
