// Package notice counts and names what an import did not understand.
package notice

import (
	"fmt"
	"slices"
	"strings"
)

// mostNames is how many cases a notice names.
const mostNames = 5

// A Tally gathers cases by their kind. The zero value is empty.
type Tally struct {
	kinds []string
	cases map[string]*cases
}

type cases struct {
	count int
	names []string
	more  bool
}

// Add counts a case. Its kind is a clause that suits any number of them, as in
// "vehicles left out for want of a route", and its name may be empty.
func (t *Tally) Add(kind, name string) {
	c := t.cases[kind]
	if c == nil {
		if t.cases == nil {
			t.cases = make(map[string]*cases)
		}
		c = new(cases)
		t.kinds, t.cases[kind] = append(t.kinds, kind), c
	}
	c.count++
	switch {
	case name == "" || slices.Contains(c.names, name):
	case len(c.names) < mostNames:
		c.names = append(c.names, name)
	default:
		c.more = true
	}
}

// Say adds a line as it is.
func (t *Tally) Say(line string) { t.kinds = append(t.kinds, line) }

// Lines returns a line for each kind, in the order of their first cases.
func (t *Tally) Lines() []string {
	var lines []string
	for _, kind := range t.kinds {
		c := t.cases[kind]
		if c == nil {
			lines = append(lines, kind)
			continue
		}
		line, names := fmt.Sprintf("%s: %d", kind, c.count), strings.Join(c.names, ", ")
		if c.more {
			names += ", …"
		}
		if names != "" {
			line += " (" + names + ")"
		}
		lines = append(lines, line)
	}
	return lines
}
