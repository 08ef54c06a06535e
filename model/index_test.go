package model_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/osmnet/osmnet/internal/testing/testenv"
	"github.com/osmnet/osmnet/model"
)

func TestIndexAgreesWithAMap(t *testing.T) {
	anyID := rapid.OneOf(rapid.Int64Range(-3, 40), rapid.Int64(), rapid.SampledFrom([]int64{math.MinInt64, math.MaxInt64}))
	testenv.Property(t, func(t *rapid.T) {
		ids := rapid.SliceOf(anyID).Draw(t, "ids")
		n, want := new(model.Network), map[int64]int{}
		for i, id := range ids {
			n.Links, want[id] = append(n.Links, model.Link{ID: model.LinkID(id)}), i+1
		}
		index := model.NewIndex(n)
		for _, id := range append(ids, rapid.SliceOf(anyID).Draw(t, "others")...) {
			if got := index.Link(model.LinkID(id)); got != want[id]-1 {
				t.Fatalf("link %d is at %d, want %d", id, got, want[id]-1)
			}
		}
	})
}
