package report

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/osmnet/osmnet/export/internal/fixture"
	"github.com/osmnet/osmnet/export/internal/palette"
	"github.com/osmnet/osmnet/internal/testing/browser"
	"github.com/osmnet/osmnet/internal/testing/testenv"
	"github.com/osmnet/osmnet/model"
)

func TestInChromium(t *testing.T) {
	err := browser.Run(t.Context(), testenv.Program(t, "chromium", "chromium"), func(b *browser.Browser) error {
		testPages(t, b)
		return nil
	})
	if err != nil {
		t.Error(err)
	}
}

// testPages shares one browser, which takes longer to start than any test to run.
func testPages(t *testing.T, b *browser.Browser) {
	cases := make(map[string]fixture.Case)
	for _, c := range fixture.Cases(t) {
		cases[c.Name] = c
	}
	cases["twice"], cases["imported"] = twoGreensACycle(), retimedImport()
	for _, step := range []struct {
		name, network string
		window        browser.Window
		test          func(page)
	}{
		{"colours", "meridian", wide, testColours},
		{"mouse", "solved", wide, testMouse},
		{"keyboard", "solved", wide, testKeyboard},
		{"touch", "solved", narrow, testTouch},
		{"playback", "solved", wide, testPlayback},
		{"two greens a cycle", "twice", wide, testTwoGreens},
		{"the existing plan", "imported", wide, testExistingPlan},
		{"streets", "paper", wide, testStreets},
		{"two ends by mouse", "solved", wide, testEndsByMouse},
		{"two ends by keyboard", "solved", wide, testEndsByKeyboard},
		{"a signal's movements", "protected-left", wide, testMovements},
		{"tooltip", "solved", wide, testTooltip},
		{"names stay text", "renamed", narrow, testNames},
		{"retimed", "city", narrow, func(p page) { everyView(p); p.expect("#clock", "of 70 s") }},
		{"unsolved", "unsolved", wide, func(p page) { p.expect("#diagram", "Zero offsets, cycle 60 s", "no through band, mean link band 10 s") }},
		{"sketch", "loop", wide, func(p page) { everyView(p); p.expect("#scale", "A sketch"); p.expect("#streets", "From 10 to 30") }},
		{"low window", "paper", browser.Window{Width: 900, Height: 600, Density: 1}, testMapKeepsItsRoom},
		{"one signal", "lone", wide, func(p page) { p.choose("waves"); p.expect("#verdict", "no diagram") }},
		{"no signal", "unsignalized", wide, everyView},
	} {
		t.Run(step.name, func(t *testing.T) { step.test(open(t, b, step.window, cases[step.network])) })
	}
	for _, name := range []string{"paper", "city", "imported", "twice", "loop"} {
		t.Run("the command draws the same for "+name, func(t *testing.T) { testSameDiagrams(open(t, b, wide, cases[name]), cases[name]) })
	}
}

func everyView(p page) {
	for _, view := range []string{"queue", "offset", "waves"} {
		p.choose(view)
		if !p.holds(`document.documentElement.scrollWidth <= innerWidth && !document.querySelector("#street").innerHTML.includes("NaN")`) {
			p.t.Errorf("the view %s is wider than the window, or holds a NaN", view)
		}
	}
	p.click("#play")
}

func testMapKeepsItsRoom(p page) {
	if !p.holds(`document.getElementById("map").clientHeight > innerHeight / 2`) {
		p.t.Error("the controls crowd out the map")
	}
}

func testColours(p page) {
	check := func(want ...color.RGBA) {
		p.t.Helper()
		// The avenue, a crossing street, and the second signal beside its hand.
		if got := p.colours(p.at(0.3, 0), p.at(0, -0.3), p.at(0, 0).Add(-3, 2)); !slices.Equal(got, want) {
			p.t.Errorf("colours %v, want %v", got, want)
		}
	}
	white := palette.RGB(0xffffff)
	check(palette.Flow[5], palette.Flow[2], palette.Offset[1])
	p.expect("#legend", "Vehicles an hour", "Entry", "Dropped")
	p.expect("#attribution", fixture.Attribution)
	p.choose("queue")
	check(palette.Queue[0], palette.Queue[1], white)
	p.choose("before")
	check(palette.Queue[4], palette.Queue[1], white)
	p.expect("#legend", "Mean queue (zero offsets)")
}

func testMouse(p page) {
	p.Click(p.at(0, 0))
	p.expect("#details", "Long Avenue & Street 2", "15 s of a 60 s cycle", "1 15 25 3 2 30 2 45 25 3 2 30", "Street 2, northbound through 2 200 0.28")
	p.Click(p.at(-0.5, 0))
	p.expect("#details", "Link 1,", "Queue before 2.25 vehicles", "Queue after 0 vehicles", "Green 25 s from 15 s", "225 m")
	p.click("#details .row")
	p.expect("#details", "Signal, id 10")
	p.Click(p.at(-0.5, 0.5))
	p.expect("#details", "no way out")
	p.Click(p.at(-0.5, -0.3))
	if got := p.text("#details"); got != "" {
		p.t.Errorf("a click on nothing leaves %q", got)
	}

	block := p.block()
	p.Drag(p.at(0, -0.3), p.at(-1, -0.3), 2)
	p.settle()
	p.Click(p.at(0, 0))
	p.expect("#details", "Signal, id 30")

	// What is under the pointer stays there.
	second := p.at(-1, 0)
	p.Wheel(second, -250)
	p.settle()
	p.Click(second)
	p.expect("#details", "Signal, id 20")
	p.expectBlock(2 * block)
	p.click("#zoom-all")
	p.expectBlock(block)
}

func (p page) expectBlock(want float64) {
	p.t.Helper()
	if got := p.block(); math.Abs(got/want-1) > 0.01 {
		p.t.Errorf("a block is %g pixels, want %g", got, want)
	}
}

func testKeyboard(p page) {
	const onMap = `document.activeElement.id === "map"`
	for tabs := 0; !p.holds(onMap); tabs++ {
		if p.Type(kb.Tab); tabs > 20 {
			p.t.Fatal("Tab does not reach the map")
		}
	}
	block := p.block()
	p.Type(kb.Enter)
	p.expect("#details", "Signal, id 20")
	p.Type(kb.ArrowUp, kb.Enter)
	p.expect("#details", "Street 2, northbound Exit")
	p.Type("0", kb.ArrowRight, kb.Enter)
	p.expect("#details", "Link 2,")
	p.Type(kb.Escape, "+", " ")
	p.settle()
	p.expectBlock(1.6 * block)
	p.expect("#play", "Pause")
	if got := p.text("#details"); got != "" {
		p.t.Errorf("Escape leaves %q", got)
	}
}

func testTouch(p page) {
	block, middle := p.block(), p.Middle("#map")
	p.Touch([]browser.Point{middle.Add(-30, 0), middle.Add(30, 0)}, []browser.Point{middle.Add(-60, 0), middle.Add(60, 0)})
	p.settle()
	p.expectBlock(2 * block)
	p.Touch([]browser.Point{middle.Add(-block, 0)}, []browser.Point{middle}, []browser.Point{middle.Add(block, 0)})
	p.settle()
	p.Touch([]browser.Point{middle.Add(8, 8)})
	p.settle()
	p.expect("#details", "Signal, id 10")
	if !p.holds(`{ const box = document.getElementById("details").getBoundingClientRect(); box.top > 0 && box.bottom <= innerHeight + 1 && box.right <= innerWidth }`) {
		p.t.Error("the details open off the screen")
	}
}

// lit moves the slider to a time, and tells which places of the avenue shine.
func (p page) lit(seconds float64, blocks ...float64) []bool {
	p.Evaluate(fmt.Sprintf(`{ const s = document.getElementById("time"); s.value = %g; s.dispatchEvent(new Event("input")); }`, 6*seconds), nil)
	p.settle()
	var places []browser.Point
	for _, east := range blocks {
		places = append(places, p.at(east, 0))
	}
	var shining []bool
	for _, c := range p.colours(places...) {
		shining = append(shining, c.G > 120)
	}
	return shining
}

func (p page) expectLit(seconds float64, want ...bool) {
	p.t.Helper()
	if got := p.lit(seconds, -0.8, -0.2, 0.2, 0.8); !slices.Equal(got, want) {
		p.t.Errorf("at %g s the avenue is lit at %v, want %v", seconds, got, want)
	}
}

func testPlayback(p page) {
	p.click("#play")
	p.Await(`parseInt(document.getElementById("clock").textContent) > 1`)
	p.click("#play")
	paused := p.text("#clock")
	p.expect("#legend", "will meet green")
	p.settle()
	p.expect("#clock", paused)

	// The wave is 25 s long. Its head passes the four places at 3, 12, 18 and 27 s.
	p.expectLit(8, true, false, false, false)
	p.expectLit(22, true, true, true, false)
	p.expectLit(40, false, false, true, true)
	p.expect("#clock", "40 of 60 s")
	// With zero offsets, it breaks at the second signal.
	p.choose("before")
	p.expectLit(18, false, true, false, true)
}

// twoGreensACycle gives the avenue's third signal greens from 0 to 10 s and from 30 to 40 s.
func twoGreensACycle() fixture.Case {
	n := fixture.Avenue(0)
	along, across := model.Phase{Links: []model.LinkID{2}, Green: 10, Yellow: 5}, model.Phase{Links: []model.LinkID{5}, Green: 10, Yellow: 5}
	n.Intersections[2].Phases = []model.Phase{along, across, along, across}
	return fixture.Case{Name: "twice", Network: n}
}

func testTwoGreens(p page) {
	p.Click(p.at(0.5, 0))
	p.expect("#details", "10 s from 0 s and 10 s from 30 s")
	p.Type(kb.Escape)
	p.expectLit(2, true, true, false, true)
	p.expectLit(24, false, false, true, false)
	// The first two signals let through the cars that leave from 0 to 10 s, which reach the third from 30 to 40 s.
	p.expect("#diagram", "through band 10 s")
}

// retimedImport doubles the common cycle, and leaves the second signal on its own.
func retimedImport() fixture.Case {
	s := &model.Solution{Timing: &model.Timing{Cycle: 120}, Offsets: []model.Offset{{ID: 10}, {ID: 20}}}
	return fixture.Case{Name: "imported", Network: fixture.Imported(), Solution: s}
}

func testExistingPlan(p page) {
	p.Click(p.at(-0.5, 0))
	p.expect("#details", "Link E#1")
	p.expect("#details", "12 s from 0 s")
	p.expect("#clock", "of 120 s")
	p.choose("before")
	p.expect("#details", "12 s from 20 s")
	p.expect("#clock", "of 60 s")
	p.expect("#diagram", "Existing plan, cycles of 30 s to 60 s", "New plan, cycles of 30 s to 120 s")
}

func testStreets(p page) {
	p.click("#search")
	p.Type("MÄIN")
	p.expect("#streets", "Main Street")
	p.expect("#diagram", "Main Street", "Eastbound", "Westbound", "Harbour Avenue")
	p.click("#search")
	p.Type("nowhere")
	p.expect("#streets", "No listed street")
}

func testMovements(p page) {
	p.Click(p.Middle("#map"))
	p.click("#details > .row")
	p.expect("#details", "High Street, eastbound", "left 1, 2 (permitted)", "Highest v/c")
}

func testTooltip(p page) {
	at := p.at(0, 0)
	p.Evaluate(fmt.Sprintf(`document.getElementById("map").dispatchEvent(new PointerEvent("pointermove", {clientX: %g, clientY: %g}))`, at.X, at.Y), nil)
	p.expect("#tip", "Long Avenue & Street 2 Offset 15 s, cycle 60 s")
}

func testNames(p page) {
	p.Click(p.at(-1, 0))
	p.expect("#details", fixture.Names[0], fixture.Names[1], fixture.Names[3])
	everyView(p)
	if !p.holds(`document.title === "Network: signal timing" && !document.querySelector("img")`) {
		p.t.Error("a name has become markup")
	}
}
