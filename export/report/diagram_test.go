package report

import (
	"encoding/base64"
	"encoding/xml"
	"image/png"
	"net/url"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"
	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/osmnet/osmnet/export/internal/fixture"
	"github.com/osmnet/osmnet/export/timespace"
	"github.com/osmnet/osmnet/internal/testing/browser"
)

func testEndsByMouse(p page) {
	p.expect("#streets", "3 signals in 450 m")
	p.click("#pick-ends")
	// They are picked against the traffic, and a little beside the signals.
	p.Click(p.at(1, 0).Add(12, 12))
	p.expect("#prompt", "the other end")
	p.Click(p.at(0, 0))
	p.expect("#streets", "Long Avenue: 2 signals in 225 m")
	p.expect("#verdict", "one direction", "20,30")
	p.expect("#diagram", "Eastbound: through band 10 s", "Eastbound: through band 25 s", "Street 2", "Street 3")

	picture := base64.NewDecoder(base64.StdEncoding, strings.NewReader(p.saved("png")))
	if size, err := png.DecodeConfig(picture); err != nil || size.Width != 2800 {
		p.t.Errorf("the saved PNG is %d pixels wide (%v)", size.Width, err)
	}
}

func testEndsByKeyboard(p page) {
	p.Evaluate(`document.getElementById("pick-ends").focus()`, nil)
	p.Type(kb.Enter, kb.Enter, kb.ArrowLeft, kb.ArrowLeft, kb.ArrowLeft, kb.Enter)
	p.expect("#verdict", "10,20")
	if !p.holds(`document.activeElement.id === "diagram" && document.getElementById("prompt").hidden`) {
		p.t.Error("the focus does not go on to the diagram")
	}
}

// saved presses the button of a format, and returns the data of the link that it would follow.
func (p page) saved(format string) (data string) {
	p.Evaluate(`new Promise((resolve) => {
		HTMLAnchorElement.prototype.click = function () { resolve(this.href.slice(this.href.indexOf(",") + 1)); };
		document.getElementById("save-`+format+`").click();
	})`, &data)
	return data
}

// A label is a text of a diagram. The heights of the bands' labels tell when the bands run.
type label struct {
	Text      string  `xml:",chardata"`
	Y         float64 `xml:"y,attr"`
	Transform string  `xml:"transform,attr"`
}

func labelsOf(t *testing.T, drawing string) []label {
	t.Helper()
	var found struct {
		Outer []label `xml:"text"`
		Inner []label `xml:"g>text"`
	}
	if err := xml.Unmarshal([]byte(drawing), &found); err != nil {
		t.Fatal(err)
	}
	for i, l := range found.Inner {
		if l.Transform != "" { // It slants about its start in one drawing, and about its end in the other.
			found.Inner[i] = label{Text: l.Text}
		}
	}
	return append(found.Outer, found.Inner...)
}

// testSameDiagrams compares the page with the command: for the busiest corridor,
// and for ends that lie across the map from each other.
func testSameDiagrams(p page, c fixture.Case) {
	compare := func(o timespace.Options) {
		var want strings.Builder
		if err := timespace.WriteSVG(&want, c.Network, c.Solution, o); err != nil {
			p.t.Fatal(err)
		}
		got, err := url.PathUnescape(p.saved("svg"))
		if err != nil {
			p.t.Fatal(err)
		}
		if diff := cmp.Diff(labelsOf(p.t, want.String()), labelsOf(p.t, got), cmpopts.EquateApprox(0, 0.02)); diff != "" {
			p.t.Errorf("%+v: -command +page\n%s", o, diff)
		}
	}
	compare(timespace.Options{})
	if len(c.Network.Intersections) < 10 {
		return
	}
	for _, reach := range []browser.Point{{X: -120, Y: 110}, {X: 20, Y: -130}} {
		p.Evaluate(`document.getElementById("pick-ends").click()`, nil)
		for _, side := range []float64{-1, 1} {
			// Enter reaches further than a click, so the map is moved under it.
			p.click("#zoom-all")
			p.Drag(p.Middle("#map"), p.Middle("#map").Add(side*reach.X, side*reach.Y), 1)
			p.Type(kb.Enter)
		}
		if !p.holds(`document.getElementById("prompt").hidden`) {
			p.t.Fatalf("no corridor across %v: %s", reach, p.text("#prompt"))
		}
		from, to, _ := strings.Cut(p.text("#verdict code:last-of-type"), ",")
		compare(timespace.Options{From: from, To: to})
	}
}
