package sparse_test

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/osmnet/osmnet/internal/linalg/sparse"
)

func handWorked() *sparse.Hermitian {
	triplets := []struct {
		row, col int
		value    complex128
	}{{2, 0, 1 + 2i}, {1, 1, 4}, {0, 2, 1i}, {1, 0, 0}, {1, 1, 1}, {2, 2, 7}, {2, 0, 2}}
	return sparse.NewHermitian(4, len(triplets), func(k int) (int, int, complex128) {
		return triplets[k].row, triplets[k].col, triplets[k].value
	})
}

func TestNewHermitianAddsMirrorsAndSorts(t *testing.T) {
	want := &sparse.Hermitian{
		Graph:    sparse.Graph{Start: []int32{0, 2, 3, 4, 4}, Index: []int32{1, 2, 0, 0}},
		Value:    []complex128{0, 3 - 1i, 0, 3 + 1i},
		Diagonal: []float64{0, 5, 7, 0},
	}
	if diff := cmp.Diff(want, handWorked()); diff != "" {
		t.Error(diff)
	}
}

func TestPermute(t *testing.T) {
	want := &sparse.Hermitian{
		Graph:    sparse.Graph{Start: []int32{0, 1, 1, 2, 4}, Index: []int32{3, 3, 0, 2}},
		Value:    []complex128{3 + 1i, 0, 3 - 1i, 0},
		Diagonal: []float64{7, 0, 5, 0},
	}
	if diff := cmp.Diff(want, handWorked().Permute([]int32{2, 3, 1, 0})); diff != "" {
		t.Error(diff)
	}
}
