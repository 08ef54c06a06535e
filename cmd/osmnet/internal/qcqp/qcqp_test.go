package qcqp

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/osmnet/osmnet"
	"github.com/osmnet/osmnet/internal/format/atomicfile"
)

func readRing(t *testing.T) *Problem {
	t.Helper()
	p, err := Read(t.Context(), "testdata/ring.mtx")
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestMaximizeARing(t *testing.T) {
	p, want := readRing(t), 8*math.Cos(math.Pi/8)-3
	for _, method := range osmnet.Methods() {
		s, err := p.Maximize(t.Context(), osmnet.Settings{Method: method})
		if err != nil {
			t.Fatal(err)
		}
		if !(want-1e-6 < s.Lower && s.Lower < want+1e-14 && want <= s.Upper && s.Upper < want*(1+1e-5)) {
			t.Errorf("%s: lower %v and upper %v; want them close around %v", method, s.Lower, s.Upper, want)
		}
		// W[4,1] = i puts z₄ ahead of z₁, by a quarter turn less its share of the twist.
		for j, offset := range []float64{13.0 / 16, 14.0 / 16, 15.0 / 16, 0} {
			if math.Abs(s.Rows[j].Offset-offset) > 1e-3 {
				t.Errorf("%s: got %+v, want the offset %v", method, s.Rows[j], offset)
			}
		}
		path := filepath.Join(t.TempDir(), "solution.json")
		if err := atomicfile.Write(path, s.Write); err != nil {
			t.Fatal(err)
		}
		stored, err := ReadSolution(t.Context(), path)
		if diff := cmp.Diff(s, stored); err != nil || diff != "" {
			t.Fatal(err, diff)
		}
		if err := p.Verify(stored); err != nil {
			t.Error(err)
		}
	}
}

func TestVerifyAStoredSolution(t *testing.T) {
	for want, tamper := range map[string]func(*Solution){
		"":                       func(*Solution) {},
		"its offsets reach":      func(s *Solution) { s.Rows[1].Offset += 0.01 },
		"its duals sum to":       func(s *Solution) { s.Upper -= 1e-6 },
		"its ratio is":           func(s *Solution) { s.Ratio = 1.01 },
		"list the rows in order": func(s *Solution) { s.Rows[0].ID = 2 },
		"the matrix has 4 rows":  func(s *Solution) { s.Rows = s.Rows[:3] },
		"do not prove the bound": func(s *Solution) { s.Rows[0].Dual++; s.Rows[1].Dual-- },
	} {
		s, err := ReadSolution(t.Context(), "testdata/solution-v1.json")
		if err != nil {
			t.Fatal(err)
		}
		tamper(s)
		if err := readRing(t).Verify(s); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want %q", err, want)
		}
	}
}

func TestANegativeMaximumHasNoRatio(t *testing.T) {
	path := filepath.Join(t.TempDir(), "negative.mtx")
	if err := os.WriteFile(path, []byte("%%MatrixMarket matrix array real symmetric\n2 2\n-3\n1\n-4\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	p, err := Read(t.Context(), path)
	if err != nil {
		t.Fatal(err)
	}
	s, err := p.Maximize(t.Context(), osmnet.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	if s.Lower != -5 || s.Upper < -5 || s.Upper > -5+1e-12 || s.Ratio != 0 {
		t.Errorf("got %+v, want the maximum -5", s.Summary)
	}
}
