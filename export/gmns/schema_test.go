package gmns

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/osmnet/osmnet/export/internal/fixture"
	"github.com/osmnet/osmnet/internal/testing/testenv"
)

// schema is the part of Frictionless Table Schema that GMNS uses.
type schema struct {
	Fields        []field
	MissingValues []string
	NumRows       int
	PrimaryKey    string
	ForeignKeys   []struct {
		Fields    string
		Reference struct{ Resource, Fields string }
	}
}

type field struct {
	Name, Type  string
	Categories  []json.RawMessage
	Constraints struct {
		Required         bool
		Minimum, Maximum *float64
		Enum             []string
	}
}

func readSchemas(t *testing.T) map[string]schema {
	t.Helper()
	schemas := make(map[string]schema)
	for _, name := range tableNames {
		data, err := os.ReadFile(testenv.Shared(t, "gmns/"+name+".schema.json"))
		var s schema
		if err == nil {
			err = json.Unmarshal(data, &s)
		}
		if err != nil {
			t.Fatal(err)
		}
		schemas[name] = s
	}
	return schemas
}

func (f *field) accepts(value string) bool {
	number, err := strconv.ParseFloat(value, 64)
	c := f.Constraints
	switch {
	case f.Type == "number" && (err != nil || math.IsInf(number, 0)),
		f.Type == "integer" && (err != nil || strings.ContainsAny(value, ".e")),
		f.Type == "boolean" && value != "true" && value != "false",
		c.Minimum != nil && number < *c.Minimum,
		c.Maximum != nil && number > *c.Maximum,
		c.Enum != nil && !slices.Contains(c.Enum, value):
		return false
	}
	return f.Categories == nil || slices.ContainsFunc(f.Categories, func(category json.RawMessage) bool {
		var labelled struct{ Value int }
		return string(category) == strconv.Quote(value) || json.Unmarshal(category, &labelled) == nil && strconv.Itoa(labelled.Value) == value
	})
}

// faults lists where a table breaks its schema.
func (s schema) faults(name string, all dataset) []string {
	var faults []string
	fault := func(format string, args ...any) { faults = append(faults, name+": "+fmt.Sprintf(format, args...)) }
	rows := all[name]
	for j, f := range s.Fields {
		if rows[0][j] != f.Name {
			fault("column %d is %s, not %s", j, rows[0][j], f.Name)
		}
		for _, value := range all.column(name, f.Name) {
			if missing := slices.Contains(s.MissingValues, value); missing && f.Constraints.Required || !missing && !f.accepts(value) {
				fault("%s is %q", f.Name, value)
			}
		}
	}
	if s.NumRows != 0 && len(rows) != 1+s.NumRows {
		fault("%d rows", len(rows)-1)
	}
	if keys := slices.Sorted(slices.Values(all.column(name, s.PrimaryKey))); len(slices.Compact(keys)) != len(keys) {
		fault("%s repeats", s.PrimaryKey)
	}
	for _, key := range s.ForeignKeys {
		target := key.Reference.Resource
		if target == "" {
			target = name
		}
		known := append(all.column(target, key.Reference.Fields), s.MissingValues...)
		for _, value := range all.column(name, key.Fields) {
			if !slices.Contains(known, value) {
				fault("%s %s is not in %s", key.Fields, value, target)
			}
		}
	}
	return faults
}

func allFaults(schemas map[string]schema, all dataset) []string {
	var faults []string
	for _, name := range slices.Sorted(maps.Keys(all)) {
		faults = append(faults, schemas[name].faults(name, all)...)
	}
	return faults
}

func TestMeetsTheSpecification(t *testing.T) {
	schemas := readSchemas(t)
	fast := fixture.Bare()
	fast.Links[0].TravelTime = 0.1
	for _, c := range append(fixture.Cases(t), fixture.Case{Name: "fast", Network: fast}) {
		for _, fault := range allFaults(schemas, export(t, c.Network, c.Solution)) {
			t.Errorf("%s: %s", c.Name, fault)
		}
	}
}

func TestSchemasCatchFaults(t *testing.T) {
	schemas := readSchemas(t)
	for _, c := range []struct{ table, column, value string }{
		{"link", "to_node_id", "99"},
		{"link", "length", "-1"},
		{"link", "dir_flag", "2"},
		{"link", "lanes", "1.5"},
		{"node", "x_coord", ""},
		{"movement", "type", "through"},
		{"signal_coordination", "coordination_id", "2"},
		{"signal_phase_mvmt", "timing_phase_id", "0"},
	} {
		all := export(t, fixture.Avenue(0), fixture.GreenWave())
		all[c.table][1][slices.Index(all[c.table][0], c.column)] = c.value
		if faults := allFaults(schemas, all); len(faults) != 1 {
			t.Errorf("%+v gives %q, want one fault", c, faults)
		}
	}
}
