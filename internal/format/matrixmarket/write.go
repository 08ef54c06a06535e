package matrixmarket

import (
	"bufio"
	"fmt"
	"io"

	"github.com/osmnet/osmnet/solve"
)

// Write writes m as a complex Hermitian matrix in coordinate layout, with the
// digits to read it back exactly. Each comment must be one line.
func Write(w io.Writer, m solve.Matrix, comments []string) error {
	out := bufio.NewWriter(w)
	fmt.Fprintln(out, banner, "matrix", coordinate, complexField, selfAdjoint)
	for _, comment := range comments {
		fmt.Fprintln(out, "%", comment)
	}
	fmt.Fprintln(out, m.Size, m.Size, len(m.Entries))
	for _, e := range m.Entries {
		fmt.Fprintln(out, e.Row+1, e.Col+1, real(e.Value), imag(e.Value))
	}
	return out.Flush()
}
