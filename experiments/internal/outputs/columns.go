package outputs

import (
	"fmt"
	"strings"

	"github.com/osmnet/osmnet/internal/present/table"
)

// A Column makes one cell from each row of type R.
type Column[R any] struct {
	// Name heads the column in CSV. Title heads it for people; a column that has
	// none is for CSV alone, and one that has no Name is for people alone.
	Name, Title string
	Cell        func(*R) table.Cell
}

// Tables returns the table for programs and the one for people.
func Tables[R any](columns []Column[R], rows []R) (data, shown *table.Table) {
	build := func(head func(Column[R]) string) *table.Table {
		t := &table.Table{Rows: make([][]table.Cell, len(rows))}
		for _, column := range columns {
			if head(column) == "" {
				continue
			}
			t.Columns = append(t.Columns, table.Column{Name: head(column)})
			for i := range rows {
				t.Rows[i] = append(t.Rows[i], column.Cell(&rows[i]))
			}
		}
		return t
	}
	return build(func(c Column[R]) string { return c.Name }), build(func(c Column[R]) string { return c.Title })
}

// If returns the cell if its value is known, and else an empty one.
func If(known bool, cell table.Cell) table.Cell {
	if known {
		return cell
	}
	return table.Cell{}
}

// Remarks returns each distinct remark on some rows once, after the names of
// the rows that share it. An empty remark is none.
func Remarks[R any](rows []R, say func(*R) (name, remark string)) []string {
	const mostNames = 9
	var list []string
	names := map[string][]string{}
	for i := range rows {
		name, remark := say(&rows[i])
		if remark != "" && names[remark] == nil {
			list = append(list, remark)
		}
		names[remark] = append(names[remark], name)
	}
	for i, remark := range list {
		who := strings.Join(names[remark], ", ")
		if count := len(names[remark]); count > mostNames {
			who = fmt.Sprintf("%s and %d more", names[remark][0], count-1)
		}
		list[i] = who + ": " + remark
	}
	return list
}
