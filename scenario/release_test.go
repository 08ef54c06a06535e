package scenario_test

import (
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"reflect"
	"runtime"
	"testing"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/internal/format/atomicfile"
	"github.com/osmnet/osmnet/internal/synth"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/scenario"
)

// The digest is of the file that osmnet 0.1.0 writes, less its version and inputs.
func TestPaperPresetWritesTheReleasedBytes(t *testing.T) {
	if runtime.GOARCH != "amd64" {
		t.Skip("other processors round differently")
	}
	path := filepath.Join(t.TempDir(), "region.osm.pbf")
	if err := atomicfile.Write(path, synth.Region(600, 1).WritePBF); err != nil {
		t.Fatal(err)
	}
	n, _ := build(t, readGraph(t, path, nil), scenario.PaperOptions())
	n.Provenance.Version, n.Provenance.Inputs = "", nil
	digest := sha256.New()
	if err := n.Write(digest); err != nil {
		t.Fatal(err)
	}
	wantNear(t, "digest", fmt.Sprintf("%x", digest.Sum(nil)), "b546dd536278e44ac1aaf41fba69911fc0888ec9770a637b6f3e70b4d1a7c320")
}

// The records are aliases, into which apidiff does not look.
func TestReleasedRecordsKeepTheirFields(t *testing.T) {
	link := scenario.LinkRef{ID: model.LinkID(1), To: model.IntersectionID(2)}
	o := scenario.Options{Measured: scenario.Measured{
		Signals: []scenario.SignalEdit{{Origin: "a", Node: int64(1), Point: orb.Point{}, Signal: true}},
		Flows:   []scenario.MeasuredFlow{{Origin: "a", Link: link, Flow: float64(1), Amplitude: new(1.0), Phase: new(1.0)}},
		Turns:   []scenario.MeasuredTurn{{Origin: "a", From: link, To: int64(1), ToExit: true, Value: float64(1), IsCount: true}},
		Splits:  []scenario.MeasuredSplit{{Origin: "a", Link: link, Split: float64(1)}},
		Inputs:  []model.Input{},
	}}
	for _, record := range []any{link, o.Measured.Signals[0], o.Measured.Flows[0], o.Measured.Turns[0], o.Measured.Splits[0]} {
		if !reflect.TypeOf(record).Comparable() {
			t.Errorf("%T is no longer comparable", record)
		}
	}
}
