package report

import (
	"html/template"
	"io"

	"github.com/osmnet/osmnet/export/internal/corridor"
	"github.com/osmnet/osmnet/export/internal/scene"
	"github.com/osmnet/osmnet/export/internal/study"
	"github.com/osmnet/osmnet/model"
)

// mostSignalsForDelay keeps the report of a whole city quick to write: the delay
// model takes about twice as long for each plan as all the rest.
const mostSignalsForDelay = 3000

// Write writes the page. Without a solution, it shows the existing plan, or else
// all offsets at zero.
func Write(w io.Writer, n *model.Network, s *model.Solution) error {
	sc, err := scene.NewDrawable(n, s)
	if err != nil {
		return err
	}
	a, err := loadAssets()
	if err != nil {
		return err
	}
	st, err := study.New(sc)
	if err != nil {
		return err
	}
	var outcomes []study.Outcome
	if len(sc.Offsets) <= mostSignalsForDelay {
		if outcomes, err = st.Outcomes(); err != nil {
			return err
		}
	}
	data, err := newPayload(corridor.NewRoads(st), outcomes).encode()
	if err != nil {
		return err
	}
	return a.page.Execute(w, struct {
		*assets
		summary
		// Data is base64, which needs no escaping.
		Data template.HTML
	}{a, newSummary(st, outcomes), template.HTML(data)})
}
