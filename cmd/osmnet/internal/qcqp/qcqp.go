// Package qcqp maximises zᴴWz over vectors z with entries of modulus 1, for a
// Hermitian matrix W from a file, and stores and checks the answer.
package qcqp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"path/filepath"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/osmnet/osmnet"
	"github.com/osmnet/osmnet/internal/format/matrixmarket"
	"github.com/osmnet/osmnet/internal/format/textfile"
	"github.com/osmnet/osmnet/internal/machine/memory"
	"github.com/osmnet/osmnet/internal/version"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/solve"
)

// A Problem is a matrix W and the file that it came from.
type Problem struct {
	// negated is −W, since the methods minimise.
	negated solve.Matrix
	input   model.Input
}

// Read reads a Matrix Market file. Its errors name the file.
func Read(ctx context.Context, path string) (*Problem, error) {
	f, err := textfile.Open(ctx, path, textfile.Matrix)
	if errors.Is(err, textfile.ErrBinary) {
		return nil, fmt.Errorf("%w; give a Matrix Market file (.mtx or .mtx.gz), unpacked from any archive", err)
	}
	if err != nil {
		return nil, err
	}
	defer f.Close()
	m, err := matrixmarket.Parse(f)
	if err != nil {
		return nil, f.Wrap(err)
	}
	hash, err := f.SHA256()
	if err != nil {
		return nil, err
	}
	// A file of two lines can declare any size.
	const leastBytesPerRow = 256
	if needed := leastBytesPerRow * float64(m.Size); needed > float64(memory.Available()) {
		return nil, fmt.Errorf("%s: a matrix of %d rows needs at least %s of memory, more than is available; check its size line",
			path, m.Size, memory.Format(needed))
	}
	for k := range m.Entries {
		m.Entries[k].Value = -m.Entries[k].Value
	}
	return &Problem{m, model.Input{Name: filepath.Base(path), SHA256: hash}}, nil
}

// Maximize is to a matrix what [osmnet.Solve] is to a network.
func (p *Problem) Maximize(ctx context.Context, settings osmnet.Settings) (*Solution, error) {
	start := time.Now()
	result, err := osmnet.Minimize(ctx, p.negated, settings)
	if err != nil {
		return nil, err
	}
	s := &Solution{Format: solutionFormat, Rows: make([]Row, p.negated.Size)}
	s.Provenance = model.Provenance{Version: version.Number, Inputs: []model.Input{p.input}, Options: options(settings)}
	last := result.X[len(s.Rows)-1]
	for j, z := range result.X {
		turns := cmplx.Phase(z*cmplx.Conj(last)) / (2 * math.Pi)
		s.Rows[j] = Row{ID: j + 1, Offset: math.Mod(1+turns, 1), Dual: negate(result.Dual[j])}
	}
	s.Summary = Summary{
		Method: s.Provenance.Options["method"], Status: result.Status, Size: len(s.Rows),
		// Rounding can lift the value over a tight bound.
		Lower: min(p.value(s.Rows), negate(result.Bound)), Upper: negate(result.Bound),
		BestRounding: negate(result.BestRounding), MeanRounding: negate(result.MeanRounding),
		Gap: result.Gap, Omega: result.Omega, Rank: result.Rank,
	}
	s.Ratio = ratio(s.Lower, s.Upper)
	s.Seconds = time.Since(start).Round(time.Microsecond).Seconds()
	return s, nil
}

// options returns, by the names of their flags, the settings that bear on a result.
func options(s osmnet.Settings) map[string]string {
	options := map[string]string{
		"method":    string(cmp.Or(s.Method, osmnet.LowRank)),
		"tol":       fmt.Sprint(cmp.Or(s.Tol, solve.DefaultTol)),
		"rounds":    fmt.Sprint(cmp.Or(s.Rounds, solve.DefaultRounds)),
		"no-polish": fmt.Sprint(s.NoPolish),
		"seed":      fmt.Sprint(s.Seed),
	}
	if s.TimeLimit > 0 {
		options["time-limit"] = s.TimeLimit.String()
	}
	return options
}

// value returns zᴴWz.
func (p *Problem) value(rows []Row) float64 {
	z := make([]complex128, len(rows))
	for j, row := range rows {
		z[j] = cmplx.Rect(1, 2*math.Pi*row.Offset)
	}
	return negate(p.negated.Value(z))
}

// ratio is lower/upper where that measures quality, and else zero.
func ratio(lower, upper float64) float64 {
	if lower <= 0 {
		return 0
	}
	return lower / upper
}

// negate returns −x, but never a negative zero, which would show in a file.
func negate(x float64) float64 { return 0 - x }

// Verify checks a solution's value and proof again, from the matrix alone.
func (p *Problem) Verify(s *Solution) error {
	if len(s.Rows) != p.negated.Size || s.Size != p.negated.Size {
		return fmt.Errorf("it has n = %d and %d offsets, but the matrix has %d rows; give the matrix that was solved", s.Size, len(s.Rows), p.negated.Size)
	}
	dual := make([]float64, len(s.Rows))
	for j, row := range s.Rows {
		if row.ID != j+1 {
			return fmt.Errorf("offset %d has the id %d; list the rows in order, from 1", j+1, row.ID)
		}
		dual[j] = -row.Dual
	}
	var mass float64
	for _, e := range p.negated.Entries {
		mass += cmplx.Abs(e.Value)
	}
	const roundoff = 1e-10
	if value := p.value(s.Rows); !(math.Abs(value-s.Lower) <= roundoff*mass) {
		return fmt.Errorf("its offsets reach %v, not the stated lower value %v", value, s.Lower)
	}
	if sum := negate(floats.SumCompensated(dual)); !(math.Abs(sum-s.Upper) <= roundoff*mass) {
		return fmt.Errorf("its duals sum to %v, not to the stated upper bound %v", sum, s.Upper)
	}
	if want := ratio(s.Lower, s.Upper); !(math.Abs(want-s.Ratio) <= roundoff) {
		return fmt.Errorf("its ratio is %v, not the stated %v", want, s.Ratio)
	}
	err := solve.CheckBound(p.negated, dual)
	if errors.Is(err, solve.ErrNotProven) {
		return fmt.Errorf("%w: diag(dual) − W is not positive semidefinite", solve.ErrNotProven)
	}
	return err
}
