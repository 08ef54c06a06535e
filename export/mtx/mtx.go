package mtx

import (
	"io"

	"github.com/osmnet/osmnet/export/internal/gain"
	"github.com/osmnet/osmnet/internal/format/matrixmarket"
	"github.com/osmnet/osmnet/model"
)

// Write writes the matrix W of a valid network. The solution may be nil. It
// must be of this network, and only its timing is used.
func Write(w io.Writer, n *model.Network, s *model.Solution) error {
	p, err := gain.New(n, s)
	if err != nil {
		return err
	}
	return matrixmarket.Write(w, p.W, p.Comments())
}
