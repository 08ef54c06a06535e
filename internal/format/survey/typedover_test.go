package survey

import (
	"bytes"
	"encoding/csv"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/osmnet/osmnet/internal/format/atomicfile"
	"github.com/osmnet/osmnet/internal/synth"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/osmimport"
	"github.com/osmnet/osmnet/scenario"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestAValueTypedOverACurrentOneIsNoticed(t *testing.T) {
	path := filepath.Join(t.TempDir(), "grid.osm.pbf")
	must(t, atomicfile.Write(path, synth.Grid(36, 1).WritePBF))
	roads, err := osmimport.Read(t.Context(), []string{path}, osmimport.Options{})
	must(t, err)
	g, err := roads.Graph(osmimport.Around{Center: [2]float64{-140, 35}, Intersections: 9})
	must(t, err)
	plain, _, err := scenario.Build(t.Context(), g, scenario.PaperOptions())
	must(t, err)
	// build returns the warnings about a template of n, with cells of its first two rows set.
	build := func(k Kind, n *model.Network, measured, typedOver string) (*model.Network, []string) {
		var file bytes.Buffer
		must(t, k.WriteTemplate(&file, n))
		rows, err := csv.NewReader(&file).ReadAll()
		must(t, err)
		rows[1][slices.Index(rows[0], k.current.measured)] = measured
		if typedOver != "" {
			rows[2][slices.Index(rows[0], k.current.name)] = typedOver
		}
		must(t, csv.NewWriter(&file).WriteAll(rows))
		o := scenario.PaperOptions()
		_, err = k.Read(t.Context(), save(t, file.String()), &o.Measured)
		must(t, err)
		n, _, err = scenario.Build(t.Context(), g, o)
		must(t, err)
		return n, TypedOver(o.Measured.Shown, n, func() (*model.Network, error) { return plain, nil })
	}
	for name, value := range map[string]string{"signals": "no", "flows": "500", "turns": "0.9", "splits": "0.77"} {
		k := kind(name)
		measured, before := build(k, plain, value, "")
		if _, after := build(k, measured, value, ""); len(before)+len(after) > 0 {
			t.Errorf("%s: sound files get %q and %q", name, before, after)
		}
		if _, got := build(k, plain, value, value); len(got) != 1 || !strings.Contains(got[0], "line 3: "+k.current.name) {
			t.Errorf("%s: got %q", name, got)
		}
	}
}

func TestASpreadsheetsSpellingIsNoChange(t *testing.T) {
	for _, c := range [][3]string{{"flows", "1,200", "1200"}, {"flows", "150,50", "150.5"}, {"turns", "33 %", "0.3333"}, {"signals", "Yes", "yes"}} {
		if !kind(c[0]).current.same(c[1], c[2]) {
			t.Errorf("%s differs from %s", c[1], c[2])
		}
	}
}
