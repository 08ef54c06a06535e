package qcqp

import (
	"context"
	"fmt"
	"io"

	"github.com/osmnet/osmnet/internal/format/jsonfile"
	"github.com/osmnet/osmnet/internal/format/textfile"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/solve"
)

var solutionFormat = jsonfile.Format{Name: "osmnet-matrix-solution", Version: 1}

// A Solution is a vector z, and the proof of how near to optimal it is.
type Solution struct {
	jsonfile.Format
	Summary
	Provenance model.Provenance `json:"provenance,omitzero"`
	Rows       []Row            `json:"offsets"`
}

// A Summary is a solution without its vectors.
type Summary struct {
	Method string       `json:"method"`
	Status solve.Status `json:"status"`
	Size   int          `json:"n"`
	// Lower is zᴴWz. No z reaches more than Upper, and nor does the relaxation.
	Lower float64 `json:"lower"`
	Upper float64 `json:"upper"`
	// Ratio is Lower over Upper, if both are positive.
	Ratio float64 `json:"ratio,omitzero"`
	// BestRounding and MeanRounding are values of zᴴWz before any polish.
	BestRounding float64 `json:"lower_rounded"`
	MeanRounding float64 `json:"mean_rounded"`
	// Gap is the proven relative gap to which the relaxation was solved.
	Gap     float64 `json:"gap"`
	Omega   int     `json:"omega"`
	Rank    int     `json:"rank,omitzero"`
	Seconds float64 `json:"seconds"`
}

// A Row holds z[ID] = exp(2πi·Offset), with rows counted from 1. The duals sum
// to the upper bound, and diag(Dual) − W is positive semidefinite.
type Row struct {
	ID     int     `json:"id"`
	Offset float64 `json:"offset"`
	Dual   float64 `json:"dual"`
}

// Write writes s as JSON, with one row a line.
func (s *Solution) Write(w io.Writer) error { return jsonfile.Marshal(w, s) }

// ReadSolution reads what [Solution.Write] wrote. Its errors name the file.
func ReadSolution(ctx context.Context, path string) (*Solution, error) {
	text, err := textfile.Read(ctx, path, textfile.Solution)
	if err != nil {
		return nil, err
	}
	var s Solution
	if err := jsonfile.Unmarshal(text, solutionFormat, &s); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return &s, nil
}
