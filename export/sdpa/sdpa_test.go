package sdpa_test

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/osmnet/osmnet/export/sdpa"
	"github.com/osmnet/osmnet/internal/testing/testnet"
	"github.com/osmnet/osmnet/model"
)

func TestOffsetsAreFeasibleAndKeepTheirCost(t *testing.T) {
	n, offsets := testnet.Arterial(11, 23), []float64{0.1, 0.75, 0.4}
	n.Links[0].ArrivalAmplitude, n.Links[0].ArrivalPhase = 150, 0.3
	var file strings.Builder
	if err := sdpa.Write(&file, n, nil); err != nil {
		t.Fatal(err)
	}
	comments, entries, found := strings.Cut(file.String(), "\n4\n1\n8\n1 1 1 1\n")
	if !found {
		t.Fatalf("the file does not declare four constraints on one block of order 8:\n%s", &file)
	}

	// Y = vvᵀ for v = [Re z; Im z], and traces[k] = tr(FₖY).
	var v [8]float64
	for j, offset := range append(offsets, 0) {
		v[4+j], v[j] = math.Sincos(2 * math.Pi * offset)
	}
	var traces [5]float64
	for line := range strings.Lines(entries) {
		var matrix, row, col int
		var value float64
		if _, err := fmt.Sscanf(line, "%d 1 %d %d %g", &matrix, &row, &col, &value); err != nil || row > col {
			t.Fatalf("%q is no entry of an upper triangle: %v", line, err)
		}
		if row < col {
			value *= 2
		}
		traces[matrix] += value * v[row-1] * v[col-1]
	}
	for k, trace := range traces[1:] {
		if math.Abs(trace-1) > 1e-15 {
			t.Errorf("constraint %d has the value %v, want 1", k+1, trace)
		}
	}

	constant, err := strconv.ParseFloat(regexp.MustCompile(`\* constant = (.*)`).FindStringSubmatch(comments)[1], 64)
	if err != nil {
		t.Fatal(err)
	}
	b, err := model.NewQueueMatrix(n)
	if err != nil {
		t.Fatal(err)
	}
	if got, want := (constant-traces[0])/(4*math.Pi*math.Pi), b.Cost(offsets); math.Abs(got-want) > 1e-12*want {
		t.Errorf("the file gives the cost %v, want %v", got, want)
	}
}
