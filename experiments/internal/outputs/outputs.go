// Package outputs writes the tables and figures of an experiment into a
// folder, all of them or none.
package outputs

import (
	"bytes"
	"fmt"
	"io"
	"path/filepath"

	"github.com/osmnet/osmnet/internal/format/atomicfile"
	"github.com/osmnet/osmnet/internal/present/chart"
	"github.com/osmnet/osmnet/internal/present/table"
)

// A List holds files to be written. The zero value is ready to use.
type List struct {
	names  []string
	writes []func(io.Writer) error
}

// Add adds a file.
func (l *List) Add(name string, write func(io.Writer) error) {
	l.names, l.writes = append(l.names, name), append(l.writes, write)
}

// AddTable adds stem.csv from data, and stem.md and stem.tex from shown.
func (l *List) AddTable(stem string, data, shown *table.Table) {
	l.Add(stem+".csv", data.WriteCSV)
	l.Add(stem+".md", shown.WriteMarkdown)
	l.Add(stem+".tex", shown.WriteLaTeX)
}

// AddChart adds stem.svg and stem.png.
func (l *List) AddChart(stem string, drawing chart.Drawing) {
	figure := chart.Figure{Drawing: drawing}
	l.Add(stem+".svg", figure.WriteSVG)
	l.Add(stem+".png", figure.WritePNG)
}

// Write writes the files into dir, and returns their names.
func (l *List) Write(dir string) ([]string, error) {
	// Drawing is slow, and a kill during it should leave no temporary files.
	contents := make([]bytes.Buffer, len(l.names))
	for i, write := range l.writes {
		if err := write(&contents[i]); err != nil {
			return nil, fmt.Errorf("%s: %w", l.names[i], err)
		}
	}
	var files atomicfile.Set
	defer files.Discard()
	for i, name := range l.names {
		err := files.Write(filepath.Join(dir, name), func(w io.Writer) error {
			_, err := contents[i].WriteTo(w)
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return l.names, files.Commit()
}
