package scenario_test

import (
	"testing"

	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/scenario"
)

func BenchmarkBuild(b *testing.B) {
	g := sharedGraph(b, "porto", nil)
	for _, o := range []scenario.Options{scenario.PaperOptions(), scenario.CityOptions()} {
		b.Run(o.Preset, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				build(b, g, o)
			}
		})
	}
}

func BenchmarkPassThrough(b *testing.B) {
	n, _ := build(b, sharedGraph(b, "porto", nil), scenario.CityOptions())
	for b.Loop() {
		if _, err := model.NewQueueMatrix(n); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkLayout(b *testing.B) {
	n, _ := build(b, sharedGraph(b, "porto", nil), scenario.CityOptions())
	b.ReportAllocs()
	for b.Loop() {
		if _, err := signal.NewLayout(n); err != nil {
			b.Fatal(err)
		}
	}
}
