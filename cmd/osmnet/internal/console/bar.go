package console

import (
	"slices"
	"time"

	"github.com/schollz/progressbar/v3"
)

// Work that ends within barDelay shows no bar.
const (
	barDelay    = 300 * time.Millisecond
	barInterval = 100 * time.Millisecond
)

// A Bar shows how far some work has come. Its methods are cheap, safe for
// concurrent use, and do nothing where progress is not shown.
type Bar struct {
	console *Console

	// The console's mutex guards the rest.
	label       string
	done, total int64
	drawn       *progressbar.ProgressBar
}

// Progress starts a bar, which hides any earlier one until it is closed. It is
// a spinner until [Bar.Set] gives it a total. The caller must call [Bar.Close].
func (c *Console) Progress(label string) *Bar {
	if !c.Terminal || c.Quiet {
		return nil
	}
	b := &Bar{console: c, label: label}
	c.mu.Lock()
	defer c.mu.Unlock()
	if len(c.bars) == 0 {
		c.idle = make(chan struct{})
		go c.animate(c.idle)
	}
	c.eraseBar()
	c.bars = append(c.bars, b)
	return b
}

// Set reports that done of total units are finished.
func (b *Bar) Set(done, total int64) {
	b.locked(func() { b.done, b.total = done, total })
}

// Describe changes the label.
func (b *Bar) Describe(label string) { b.locked(func() { b.label = label }) }

// Close takes the bar off the screen. It may be called more than once.
func (b *Bar) Close() {
	b.locked(func() {
		c := b.console
		c.eraseBar()
		if c.bars = slices.DeleteFunc(c.bars, func(open *Bar) bool { return open == b }); len(c.bars) == 0 {
			close(c.idle)
		}
	})
}

// locked calls do if b is open.
func (b *Bar) locked(do func()) {
	if b == nil {
		return
	}
	b.console.mu.Lock()
	defer b.console.mu.Unlock()
	if slices.Contains(b.console.bars, b) {
		do()
	}
}

// animate keeps one clock for all bars, so that many short steps show as one long step does.
func (c *Console) animate(idle <-chan struct{}) {
	for wait := barDelay; ; wait = barInterval {
		select {
		case <-idle:
			return
		case <-time.After(wait):
		}
		c.mu.Lock()
		if len(c.bars) > 0 {
			c.bars[len(c.bars)-1].draw()
		}
		c.mu.Unlock()
	}
}

func (c *Console) eraseBar() {
	if len(c.bars) > 0 {
		c.bars[len(c.bars)-1].erase()
	}
}

func (b *Bar) draw() {
	// The library stops drawing a full bar, and takes -1 for a spinner.
	limit, value := b.total, min(b.done, b.total-1)
	if b.total <= 0 {
		limit, value = -1, 0
	}
	if b.drawn == nil || b.drawn.GetMax64() != limit && b.total > 0 {
		b.erase()
		b.drawn = progressbar.NewOptions64(limit,
			progressbar.OptionSetWriter(b.console.Err),
			progressbar.OptionSetWidth(20),
			progressbar.OptionSetPredictTime(b.total > 0),
			progressbar.OptionSpinnerType(9),
			progressbar.OptionSetSpinnerChangeInterval(0))
	}
	_ = b.drawn.Set64(value)
	b.drawn.Describe(Printable(b.label))
}

func (b *Bar) erase() {
	if b.drawn != nil {
		_ = b.drawn.Clear()
	}
}
