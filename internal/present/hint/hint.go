// Package hint helps with a mistyped name.
package hint

import (
	"fmt"
	"strings"
)

// Nearest returns the valid name that is most like name, and whether it is
// near enough to be the one that was meant. Of equals it takes the first.
func Nearest(name string, valid []string) (nearest string, near bool) {
	typed := strings.ToLower(name)
	const farthest = 1 << 30
	best := farthest
	for _, candidate := range valid {
		lower := strings.ToLower(candidate)
		d := distance([]rune(typed), []rune(lower))
		// A name cut short or run on, such as "flow" for "flow_vph", is one slip.
		if min(len(typed), len(lower)) >= 3 && (strings.HasPrefix(lower, typed) || strings.HasPrefix(typed, lower)) {
			d = min(d, 1)
		}
		if d < best {
			nearest, best = candidate, d
		}
	}
	return nearest, best <= (len(typed)+1)/3
}

// Cure returns the end of a message about an unknown name: either
// `did you mean "x"?` or `use one of x, y, z`.
func Cure(name string, valid []string) string {
	if nearest, near := Nearest(name, valid); near {
		return fmt.Sprintf("did you mean %q?", nearest)
	}
	return "use one of " + strings.Join(valid, ", ")
}

// distance counts the insertions, deletions, replacements and swaps of
// neighbours that turn a into b.
func distance(a, b []rune) int {
	before, previous, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		before, previous, row = previous, row, before
		row[0] = i + 1
		for j := range b {
			replace := previous[j]
			if a[i] != b[j] {
				replace++
			}
			row[j+1] = min(replace, previous[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], before[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
