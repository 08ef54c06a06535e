package sdpa

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/osmnet/osmnet/export/internal/gain"
	"github.com/osmnet/osmnet/model"
)

// Write writes the relaxation of a valid network. The solution may be nil. It
// must be of this network, and only its timing is used.
func Write(w io.Writer, n *model.Network, s *model.Solution) error {
	p, err := gain.New(n, s)
	if err != nil {
		return err
	}
	size := p.W.Size
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "* The relaxation in real form: index j is Re z_j, and index %d + j is Im z_j.\n", size)
	for _, comment := range p.Comments() {
		fmt.Fprintln(out, "*", comment)
	}
	// The numbers of constraints and of blocks, the block's order, the right-hand sides.
	fmt.Fprintf(out, "%d\n1\n%d\n1%s\n", size, 2*size, strings.Repeat(" 1", size-1))

	// Matrix 0 is the objective. Only upper triangles are listed.
	put := func(matrix, row, col int, value float64) {
		if value != 0 {
			fmt.Fprintln(out, matrix, 1, row+1, col+1, value)
		}
	}
	for _, e := range p.W.Entries {
		put(0, e.Col, e.Row, real(e.Value))
		put(0, size+e.Col, size+e.Row, real(e.Value))
		put(0, e.Col, size+e.Row, imag(e.Value))
		put(0, e.Row, size+e.Col, -imag(e.Value))
	}
	for j := range size {
		put(j+1, j, j, 1)
		put(j+1, size+j, size+j, 1)
	}
	return out.Flush()
}
