package gmns

import (
	"encoding/csv"
	"io"
	"path/filepath"
	"slices"

	"github.com/osmnet/osmnet/export/internal/scene"
	"github.com/osmnet/osmnet/export/internal/text"
	"github.com/osmnet/osmnet/internal/format/atomicfile"
	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
)

// Write writes the tables into a folder, which it makes if need be. No earlier
// table is replaced until all are written. Without a solution,
// signal_coordination has the existing offsets, or no rows.
func Write(dir string, n *model.Network, s *model.Solution) error {
	sc, err := scene.New(n, s)
	if err != nil {
		return err
	}
	layout, err := signal.NewLayout(sc.Network)
	if err != nil {
		return err
	}
	d := source{sc, layout}
	signals, err := d.signalTables()
	if err != nil {
		return err
	}
	var files atomicfile.Set
	defer files.Discard()
	for _, t := range slices.Concat([]table{d.configTable(), d.nodeTable(), d.linkTable(), d.movementTable()}, signals) {
		if err := files.Write(filepath.Join(dir, t.name+".csv"), t.write); err != nil {
			return err
		}
	}
	return files.Commit()
}

// A source is what the tables are made of.
type source struct {
	*scene.Scene
	layout *signal.Layout
}

// id returns the id of the row at a position. Ids count from 1, since some
// readers refuse 0 and some hold only 32 bits.
func id(position int) string { return text.Int(position + 1) }

// A row is a record with its position.
type row[T any] struct {
	at int
	of *T
}

func rowsOf[T any](records []T) []row[T] {
	rows := make([]row[T], len(records))
	for i := range records {
		rows[i] = row[T]{i, &records[i]}
	}
	return rows
}

type table struct {
	name  string
	write func(io.Writer) error
}

// A column without a value is one that the schema has and the network lacks.
type column[T any] struct {
	name  string
	value func(T) string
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
					record[j] = c.value(rows[i])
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
func always[T any](value string) func(T) string { return func(T) string { return value } }
