package report

import (
	"bytes"
	"fmt"
	"image/color"
	"image/png"
	"slices"
	"strings"
	"testing"

	"github.com/osmnet/osmnet/export/internal/fixture"
	"github.com/osmnet/osmnet/internal/testing/browser"
)

var (
	wide   = browser.Window{Width: 1200, Height: 800, Density: 1}
	narrow = browser.Window{Width: 340, Height: 640, Density: 2}
)

// A page is a report in a browser, seen as a reader sees it.
type page struct {
	*browser.Browser
	t *testing.T
}

// open shows a case, and checks at the end of the test that the page raised no
// error and asked for nothing.
func open(t *testing.T, b *browser.Browser, w browser.Window, c fixture.Case) page {
	t.Helper()
	p := page{b, t}
	path := c.Save(t, ".html", Write)
	b.Resize(w)
	b.Open(path)
	p.settle()
	t.Cleanup(func() {
		requests := slices.DeleteFunc(slices.Clone(b.Requests()), func(url string) bool { return strings.HasPrefix(url, "data:") })
		if b.Err() != nil || len(b.Complaints()) > 0 || len(requests) != 1 || !strings.HasSuffix(requests[0], c.Name+".html") {
			t.Errorf("error %v, complaints %q, requests %q", b.Err(), b.Complaints(), requests)
		}
	})
	return p
}

// settle waits until the map is painted.
func (p page) settle() {
	p.t.Helper()
	p.AwaitMap()
	if p.Err() != nil || len(p.Complaints()) > 0 {
		p.t.Fatal(p.Err(), p.Complaints())
	}
}

func (p page) click(selector string) {
	p.t.Helper()
	p.Click(p.Middle(selector))
	p.settle()
}

func (p page) choose(value string) {
	p.t.Helper()
	p.click(fmt.Sprintf("[value=%s] + span", value))
}

// text returns what an element shows, with single spaces.
func (p page) text(selector string) string {
	var s string
	p.Evaluate(`{
		const e = document.querySelector(`+browser.Quote(selector)+`);
		!e.checkVisibility() ? "" : e.selectedOptions?.[0].text ?? e.innerText ?? [...e.querySelectorAll("text")].map((t) => t.textContent).join(" ");
	}`, &s)
	return strings.Join(strings.Fields(s), " ")
}

func (p page) expect(selector string, parts ...string) {
	p.t.Helper()
	got := p.text(selector)
	for _, part := range parts {
		if !strings.Contains(got, part) {
			p.t.Errorf("%s shows %q, without %q", selector, got, part)
		}
	}
}

func (p page) holds(condition string) bool {
	var ok bool
	p.Evaluate(condition, &ok)
	return ok
}

// block returns the pixels from one signal of the avenue to the next, by the scale bar.
func (p page) block() float64 {
	const metres = 222.64
	var pixelsPerMetre float64
	p.Evaluate(`{
		const bar = document.getElementById("scale");
		bar.getBoundingClientRect().width / parseFloat(bar.textContent) / (bar.textContent.endsWith("km") ? 1000 : 1);
	}`, &pixelsPerMetre)
	return metres * pixelsPerMetre
}

// at returns the place so many blocks from the middle of the map, where the
// avenue's second signal is at first.
func (p page) at(east, north float64) browser.Point {
	return p.Middle("#map").Add(east*p.block(), -north*p.block())
}

// colours returns what the screen shows at some places of a wide window.
func (p page) colours(places ...browser.Point) []color.RGBA {
	p.t.Helper()
	img, err := png.Decode(bytes.NewReader(p.Screenshot()))
	if err != nil {
		p.t.Fatal(err, p.Err())
	}
	colours := make([]color.RGBA, len(places))
	for i, at := range places {
		colours[i] = color.RGBAModel.Convert(img.At(int(at.X), int(at.Y))).(color.RGBA)
	}
	return colours
}
