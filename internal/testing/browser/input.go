package browser

import (
	"fmt"
	"strings"
)

// A Point is a place in the window, in CSS pixels.
type Point struct{ X, Y float64 }

// Add returns the point so far to the right and down.
func (p Point) Add(dx, dy float64) Point { return Point{p.X + dx, p.Y + dy} }

// Middle scrolls to the first element that matches a selector, and returns its middle.
func (b *Browser) Middle(selector string) Point {
	var p Point
	b.Evaluate(`{
		const element = document.querySelector(`+Quote(selector)+`);
		element.scrollIntoView({block: "nearest"});
		const box = element.getBoundingClientRect();
		({x: box.x + box.width / 2, y: box.y + box.height / 2});
	}`, &p)
	return p
}

func (b *Browser) mouse(kind string, at Point, more string) {
	b.call("Input.dispatchMouseEvent", fmt.Sprintf(`{"type": %q, "x": %g, "y": %g, %s}`, kind, at.X, at.Y, more), nil)
}

// Click presses and releases the left button.
func (b *Browser) Click(at Point) { b.Drag(at) }

// Drag presses the left button at start, moves along a path and releases it.
func (b *Browser) Drag(start Point, path ...Point) {
	const left = `"button": "left", "clickCount": 1`
	b.mouse("mousePressed", start, left)
	end := start
	for _, end = range path {
		b.mouse("mouseMoved", end, `"button": "left", "buttons": 1`)
	}
	b.mouse("mouseReleased", end, left)
}

// Wheel turns the wheel by so many pixels, downwards.
func (b *Browser) Wheel(at Point, pixels float64) {
	b.mouse("mouseWheel", at, fmt.Sprintf(`"deltaX": 0, "deltaY": %g`, pixels))
}

// Touch puts fingers down at the first places, moves them through the others and lifts them.
func (b *Browser) Touch(places ...[]Point) {
	kind := "touchStart"
	for _, fingers := range places {
		points := make([]string, len(fingers))
		for i, at := range fingers {
			points[i] = fmt.Sprintf(`{"id": %d, "x": %g, "y": %g}`, i, at.X, at.Y)
		}
		b.call("Input.dispatchTouchEvent", fmt.Sprintf(`{"type": %q, "touchPoints": [%s]}`, kind, strings.Join(points, ",")), nil)
		kind = "touchMove"
	}
	b.call("Input.dispatchTouchEvent", `{"type": "touchEnd", "touchPoints": []}`, nil)
}

// keyCodes are those by which the browser's own controls know keys.
var keyCodes = map[string]int{
	"Tab": 9, "Enter": 13, "Escape": 27, " ": 32, "End": 35, "Home": 36,
	"ArrowLeft": 37, "ArrowUp": 38, "ArrowRight": 39, "ArrowDown": 40,
}

// Press presses and releases keys, which have the names of KeyboardEvent.key.
func (b *Browser) Press(keys ...string) {
	for _, key := range keys {
		for _, kind := range []string{"keyDown", "keyUp"} {
			b.call("Input.dispatchKeyEvent", fmt.Sprintf(`{"type": %q, "key": %s, "windowsVirtualKeyCode": %d}`, kind, Quote(key), keyCodes[key]), nil)
		}
	}
}

// Type enters text where the focus is.
func (b *Browser) Type(text string) {
	b.call("Input.insertText", fmt.Sprintf(`{"text": %s}`, Quote(text)), nil)
}
