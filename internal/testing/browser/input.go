package browser

import (
	"math"
	"strings"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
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

// Click presses and releases the left button.
func (b *Browser) Click(at Point) { run(b, chromedp.MouseClickXY(at.X, at.Y)) }

// Drag presses the left button, moves in so many steps and releases it.
func (b *Browser) Drag(from, to Point, steps int) {
	run(b, chromedp.DragAndDropXY(from.X, from.Y, to.X, to.Y, steps))
}

// Wheel turns the wheel by so many pixels, downwards.
func (b *Browser) Wheel(at Point, pixels float64) {
	// Chromium demands both deltas, and cdproto leaves out one that is zero.
	call(b, input.DispatchMouseEvent, input.DispatchMouseEventParams{
		Type: input.DispatchMouseEventTypeMouseWheel, X: at.X, Y: at.Y, DeltaX: math.SmallestNonzeroFloat64, DeltaY: pixels,
	})
}

// Touch puts fingers down at the first places, moves them through the others and lifts them.
func (b *Browser) Touch(places ...[]Point) {
	kind := input.DispatchTouchEventTypeTouchStart
	for _, fingers := range places {
		event := input.DispatchTouchEventParams{Type: kind}
		for i, at := range fingers {
			event.TouchPoints = append(event.TouchPoints, &input.TouchPoint{ID: new(float64(i)), X: at.X, Y: at.Y})
		}
		call(b, input.DispatchTouchEvent, event)
		kind = input.DispatchTouchEventTypeTouchMove
	}
	call(b, input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: input.DispatchTouchEventTypeTouchEnd})
}

// Type presses a key for each character. Package kb of chromedp has characters
// that stand for the other keys.
func (b *Browser) Type(keys ...string) { run(b, chromedp.KeyEvent(strings.Join(keys, ""))) }
