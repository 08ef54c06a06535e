package gmns

import (
	"encoding/csv"
	"io"
	"path/filepath"
	"slices"

	"github.com/osmnet/osmnet/export/internal/scene"
	"github.com/osmnet/osmnet/internal/format/atomicfile"
	"github.com/osmnet/osmnet/model"
)

// Write writes the tables into a folder, which it makes if need be. No earlier
// table is replaced until all are written. Without a solution,
// signal_coordination has no rows.
func Write(dir string, n *model.Network, s *model.Solution) error {
	sc, err := scene.New(n, s)
	if err != nil {
		return err
	}
	moves := movements(sc)
	signals, err := signalTables(sc, moves)
	if err != nil {
		return err
	}
	var files atomicfile.Set
	defer files.Discard()
	for _, t := range slices.Concat([]table{configTable(sc), nodeTable(sc), linkTable(sc), movementTable(sc, moves)}, signals) {
		if err := files.Write(filepath.Join(dir, t.name+".csv"), t.write); err != nil {
			return err
		}
	}
	return files.Commit()
}

type table struct {
	name  string
	write func(io.Writer) error
}

// A column without a value is one that the schema has and the network lacks.
type column[T any] struct {
	name  string
	value func(*T) string
}

func newTable[T any](name string, rows []T, columns []column[T]) table {
	return table{name, func(w io.Writer) error {
		out := csv.NewWriter(w)
		record := make([]string, len(columns))
		for j, c := range columns {
			record[j] = c.name
		}
		if err := out.Write(record); err != nil {
			return err
		}
		for i := range rows {
			clear(record)
			for j, c := range columns {
				if c.value != nil {
					record[j] = c.value(&rows[i])
				}
			}
			if err := out.Write(record); err != nil {
				return err
			}
		}
		out.Flush()
		return out.Error()
	}}
}

// always returns the value of a column that is the same in every row.
func always[T any](value string) func(*T) string { return func(*T) string { return value } }
