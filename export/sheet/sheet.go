package sheet

import (
	"encoding/csv"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/osmnet/osmnet/export/internal/scene"
	"github.com/osmnet/osmnet/export/internal/study"
	"github.com/osmnet/osmnet/internal/delay"
	"github.com/osmnet/osmnet/model"
)

const byteOrderMark = "\uFEFF"

// Write writes the timing sheet. Without a solution it has the existing offsets.
// With neither they stay empty, and the phases start as they would at zero.
func Write(w io.Writer, n *model.Network, s *model.Solution) error {
	sc, err := scene.New(n, s)
	if err != nil {
		return err
	}
	m, err := delay.New(sc.Network)
	if err != nil {
		return err
	}
	layout, outcome := m.Layout, study.Judge(m, "", sc.Offsets)
	rows := make([][]string, 1+len(layout.Controllers))
	for _, col := range columns(sc, layout, &outcome) {
		cells := make([]string, len(layout.Controllers))
		for i := range cells {
			c := &layout.Controllers[i]
			cells[i] = col.value(c, &sc.Nodes[c.Intersection])
		}
		if col.optional && strings.Join(cells, "") == "" {
			continue
		}
		for i, cell := range slices.Insert(cells, 0, col.name) {
			rows[i] = append(rows[i], cell)
		}
	}
	if slices.ContainsFunc(rows, exceedsASCII) {
		if _, err := io.WriteString(w, byteOrderMark); err != nil {
			return err
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}

func exceedsASCII(row []string) bool {
	return slices.ContainsFunc(row, func(cell string) bool {
		return strings.ContainsFunc(cell, func(r rune) bool { return r > unicode.MaxASCII })
	})
}
