package mtx_test

import (
	"bytes"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/osmnet/osmnet/export/mtx"
	"github.com/osmnet/osmnet/internal/format/matrixmarket"
	"github.com/osmnet/osmnet/internal/testing/testnet"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/solve"
)

// export returns the matrix and the constant in a network's file.
func export(t *testing.T, n *model.Network, s *model.Solution) (solve.Matrix, float64) {
	t.Helper()
	var file bytes.Buffer
	if err := mtx.Write(&file, n, s); err != nil {
		t.Fatal(err)
	}
	w, err := matrixmarket.Parse(bytes.NewReader(file.Bytes()))
	if err != nil {
		t.Fatal(err)
	}
	constant, err := strconv.ParseFloat(regexp.MustCompile(`% constant = (.*)`).FindStringSubmatch(file.String())[1], 64)
	if err != nil {
		t.Fatal(err)
	}
	return w, constant
}

func TestTheValueGivesTheQueueCost(t *testing.T) {
	n := testnet.Arterial(11, 23, 7)
	n.Links[0].ArrivalAmplitude, n.Links[0].ArrivalPhase = 150, 0.3
	n.Links[3].To = n.Links[3].From // a loop, and a signal without links
	w, constant := export(t, n, nil)
	if err := solve.CheckBound(w, make([]float64, w.Size)); err != nil {
		t.Errorf("W is not positive semidefinite: %v", err)
	}
	b, err := model.NewQueueMatrix(n)
	if err != nil {
		t.Fatal(err)
	}
	rng := rand.New(rand.NewPCG(1, 1))
	for range 10 {
		var offsets []float64
		var z []complex128
		for j := range b.Signals() {
			offsets = append(offsets, rng.Float64())
			z = append(z, cmplx.Rect(1, 2*math.Pi*offsets[j]))
		}
		got := (constant - w.Value(append(z, 1))) / (4 * math.Pi * math.Pi)
		if want := b.Cost(offsets); math.Abs(got-want) > 1e-12*want {
			t.Errorf("offsets %v: the file gives the cost %v, want %v", offsets, got, want)
		}
	}
}

func TestASolutionsCycleCounts(t *testing.T) {
	n := testnet.Arterial(11)
	_, constant := export(t, n, nil)
	// Amplitudes are in vehicles a cycle.
	s := testnet.Solution(n, []float64{0, 0})
	s.Timing = &model.Timing{Cycle: 2 * n.Cycle}
	if _, doubled := export(t, n, s); math.Abs(doubled/constant-4) > 1e-12 {
		t.Errorf("twice the cycle took the constant from %v to %v", constant, doubled)
	}
}

func TestAnAttributionStaysAComment(t *testing.T) {
	n := testnet.Arterial(11)
	n.Provenance.Attribution = "© someone\n1 1 1\r" + strings.Repeat("é", 2000)
	var file strings.Builder
	if err := mtx.Write(&file, n, nil); err != nil {
		t.Fatal(err)
	}
	if !regexp.MustCompile(`\n% \(c\) someone\\n1 1 1\\r[ -~]{0,1000}\n% row 1`).MatchString(file.String()) {
		t.Errorf("the attribution is not one line of ASCII:\n%s", &file)
	}
}
