package scenario_test

import (
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/osmnet/osmnet/internal/format/atomicfile"
	"github.com/osmnet/osmnet/internal/synth"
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
