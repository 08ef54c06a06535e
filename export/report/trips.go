package report

import (
	"github.com/osmnet/osmnet/export/internal/study"
	"github.com/osmnet/osmnet/export/internal/text"
)

// trips compares the plans by what a mean trip goes through.
type trips struct {
	Rows []tripRow
	// Delay is that of the last plan, and Change its change from the one before, or empty.
	Delay, Change string
	Worse         bool
	// Overloaded tells that the last plan leaves some lane group over capacity.
	Overloaded bool
}

type tripRow struct{ Plan, Delay, Stops, Overloaded string }

func newTrips(outcomes []study.Outcome) *trips {
	if len(outcomes) == 0 {
		return nil
	}
	last, before := outcomes[len(outcomes)-1], outcomes[max(0, len(outcomes)-2)]
	t := &trips{Change: change(before.Delay, last.Delay), Worse: last.Delay > before.Delay, Overloaded: last.Overloaded > 0}
	for _, o := range outcomes {
		t.Delay = text.Fixed(o.Delay, 1) + " s"
		t.Rows = append(t.Rows, tripRow{o.Name, t.Delay, text.Fixed(o.Stops, 2), count(o.Overloaded)})
	}
	return t
}
