package osmimport_test

import (
	"path/filepath"
	"testing"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/internal/format/atomicfile"
	"github.com/osmnet/osmnet/internal/synth"
	"github.com/osmnet/osmnet/internal/testing/testenv"
	"github.com/osmnet/osmnet/osmimport"
)

func benchmarkWholeMap(b *testing.B, path string) {
	b.Helper()
	b.ReportAllocs()
	for b.Loop() {
		m, err := osmimport.Read(b.Context(), []string{path}, osmimport.Options{})
		if err != nil {
			b.Fatal(err)
		}
		if _, err := m.Graph(nil); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkPorto(b *testing.B) { benchmarkWholeMap(b, testenv.Shared(b, "osm/porto.osm.pbf")) }

func BenchmarkMillion(b *testing.B) {
	path := filepath.Join(b.TempDir(), "region.osm.pbf")
	if err := atomicfile.Write(path, synth.Region(1_000_000, 1).WritePBF); err != nil {
		b.Fatal(err)
	}
	benchmarkWholeMap(b, path)
}

func BenchmarkGrowAndCut(b *testing.B) {
	m, err := osmimport.Read(b.Context(), []string{testenv.Shared(b, "osm/porto.osm.pbf")}, osmimport.Options{})
	if err != nil {
		b.Fatal(err)
	}
	b.ReportAllocs()
	for b.Loop() {
		if _, err := m.Graph(osmimport.Around{Center: orb.Point{-8.61, 41.15}, Intersections: 2000}); err != nil {
			b.Fatal(err)
		}
	}
}
