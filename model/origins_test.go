package model_test

import (
	"strings"
	"testing"

	"github.com/osmnet/osmnet/model"
)

func TestOriginsAreWrittenOnlyIfUnusual(t *testing.T) {
	n := &model.Network{Cycle: 90, Intersections: []model.Intersection{{ID: 1, Signal: true}, {ID: 2}}}
	file := func() string {
		var text strings.Builder
		if err := n.Write(&text); err != nil {
			t.Fatal(err)
		}
		return text.String()
	}
	before := file()
	if n.SetOrigins(model.Origins{Signals: model.Mapped, Flows: model.Synthetic}); file() != before {
		t.Errorf("the usual origins change the file:\n%s", file())
	}
	n.SetOrigins(model.Origins{Signals: model.Mapped, Flows: model.Fitted})
	if text := file(); !strings.Contains(text, `"version": 2`) || !strings.Contains(text, `"fitted"`) || strings.Contains(text, "mapped") {
		t.Errorf("want version 2 and the flows alone:\n%s", text)
	}
	want := model.Origins{Signals: model.Mapped, Flows: model.Fitted, Turns: model.Synthetic, Greens: model.Synthetic, Offsets: model.Synthetic}
	if got := n.Origins(); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
	if n.Imported = new(model.Imported); n.Origins().Greens != model.FromImport {
		t.Errorf("an import has the origins %v", n.Origins())
	}
	if n.StatedOrigins.Turns = "dreamt"; n.Validate() == nil {
		t.Error("an unknown origin is valid")
	}
}
