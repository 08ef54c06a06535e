package report

import (
	"html/template"
	"io"

	"github.com/osmnet/osmnet/export/internal/scene"
	"github.com/osmnet/osmnet/model"
)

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
	layouts, err := layOut(sc)
	if err != nil {
		return err
	}
	data, err := newPayload(sc, layouts).encode()
	if err != nil {
		return err
	}
	return a.page.Execute(w, struct {
		*assets
		summary
		// Data is base64, which needs no escaping.
		Data template.HTML
	}{a, newSummary(sc, layouts[len(layouts)-1]), template.HTML(data)})
}
