// Package gain states a network's problem as the paper does: maximise zᴴWz
// over vectors z whose entries have modulus 1.
package gain

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
	"strconv"
	"strings"

	"github.com/osmnet/osmnet/export/internal/text"
	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/solve"
)

// A Problem has the queue cost ΣQ² = (Constant − zᴴWz)/4π², for z = exp(2πi·offset).
type Problem struct {
	// W is positive semidefinite. It has a row for each of Signals and a last
	// one for the source, and lists each place at most once.
	W solve.Matrix
	// Constant is the paper's Σ(|A|+|D|)².
	Constant float64
	Signals  []model.IntersectionID

	attribution string
	// refs holds the imported id of each signal, if any.
	refs []string
}

// New returns the problem of a network, under the timing of s unless s is nil.
func New(n *model.Network, s *model.Solution) (*Problem, error) {
	t, err := signal.Join(n, s)
	if err != nil {
		return nil, err
	}
	b := t.Queues
	const scale = 4 * math.Pi * math.Pi
	p := &Problem{W: solve.Matrix{Size: b.Size()}, Signals: b.Signals(), attribution: n.Provenance.Attribution}
	for i := range n.Intersections {
		if x := &n.Intersections[i]; x.Signal {
			p.refs = append(p.refs, cmp.Or(x.SignalRef, x.Ref))
		}
	}
	ceiling := b.Ceiling()
	for e := range b.Gram() {
		if e.Row == e.Col {
			e.Value = complex(scale*(ceiling[e.Row]-real(e.Value)), 0)
			p.Constant += scale * ceiling[e.Row]
		} else {
			e.Value = -scale * cmplx.Conj(e.Value)
		}
		p.W.Entries = append(p.W.Entries, solve.Entry(e))
	}
	return p, nil
}

// Comments returns short lines of ASCII that tell a file's reader how to get
// from the value of the problem, and from z, back to the network.
func (p *Problem) Comments() []string {
	comments := []string{
		"Signal offsets, from osmnet: maximise value = z^H W z subject to |z_j| = 1.",
		"Sum of squared queues, in vehicles^2 = (constant - value) / (4 pi^2)",
		fmt.Sprint("constant = ", p.Constant),
		fmt.Sprintf("Offset j, in cycles = arg(z_j / z_%d) / (2 pi); row %[1]d is the source.", p.W.Size),
	}
	if p.attribution != "" {
		comments = append(comments, ascii(p.attribution))
	}
	for j, id := range p.Signals {
		comments = append(comments, fmt.Sprintf("row %d = intersection %d%s", j+1, id, text.If(p.refs[j] != "", " ("+ascii(p.refs[j])+")")))
	}
	return comments
}

// ascii keeps a comment to one line, and within the 1024 characters that Matrix Market allows.
func ascii(s string) string {
	const longest = 950
	quoted := strconv.QuoteToASCII(strings.ReplaceAll(s, "©", "(c)"))
	return quoted[1:min(len(quoted)-1, longest)]
}
