// Package survey reads measurements of a real street from CSV files and .xlsx
// workbooks, and writes templates for those files.
package survey

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/internal/measured"
	"github.com/osmnet/osmnet/internal/present/table"
	"github.com/osmnet/osmnet/model"
)

// A Kind is one of the files.
type Kind struct {
	// Name is that of its template, without ".csv".
	Name string
	// Holds says what is in it, for a flag's help.
	Holds string

	layout
	current  currentColumn
	read     func(*row, *measured.Data)
	template func(*places) *table.Table
}

// Kinds lists the files.
var Kinds = []Kind{
	{"signals", "signals to add or remove", layout{
		keys: [][]string{{"intersection"}, {"lon", "lat"}}, values: []string{"signal"},
		aliases: map[string]string{
			"id": "intersection", "node": "intersection", "node_id": "intersection", "osm_node": "intersection",
			"longitude": "lon", "latitude": "lat", "action": "signal",
		},
	}, currentColumn{"current_signal", "signal", 0}, readSignal, signalsTemplate},
	{"flows", "measured entry flows", layout{
		keys: [][]string{{"link"}}, values: []string{"flow_vph", "arrival_amplitude_vph", "arrival_phase"},
		aliases: map[string]string{"id": "link", "link_id": "link", "flow": "flow_vph", "flow_veh_h": "flow_vph"},
	}, currentColumn{"current_flow_vph", "flow_vph", 0.55}, readFlow, flowsTemplate},
	{"turns", "measured turn counts or ratios", layout{
		keys: [][]string{{"from_link", "to_link"}}, values: []string{"count", "ratio"},
		aliases: map[string]string{"from": "from_link", "to": "to_link"},
	}, currentColumn{"current_ratio", "ratio", 0.0051}, readTurn, turnsTemplate},
	{"splits", "measured green splits (the time of the middle of each green, as a share of the cycle; for lengths of green, use --greens-csv)", layout{
		keys: [][]string{{"link"}}, values: []string{"green_split"},
		aliases: map[string]string{"id": "link", "link_id": "link", "split": "green_split"},
	}, currentColumn{"current_green_split", "green_split", 0.0051}, readSplit, splitsTemplate},
	{"greens", "the start and length of measured greens, in seconds,", layout{
		keys: [][]string{{"link"}}, values: []string{"start_s", "green_s"},
		aliases: map[string]string{
			"id": "link", "link_id": "link", "start": "start_s", "green_start": "start_s", "green_start_s": "start_s",
			"green": "green_s", "length": "green_s", "length_s": "green_s", "green_length_s": "green_s", "duration": "green_s", "duration_s": "green_s",
		},
	}, currentColumn{"current_green_s", "green_s", 0.55}, readGreen, greensTemplate},
	{"offsets", "the offsets of the existing plan, in seconds,", layout{
		keys: [][]string{{"intersection"}}, values: []string{"offset_s"},
		aliases: map[string]string{
			"id": "intersection", "node": "intersection", "node_id": "intersection", "osm_node": "intersection", "offset": "offset_s",
		},
	}, currentColumn{"current_offset_s", "offset_s", 0.55}, readOffset, offsetsTemplate},
	{countsName, "traffic counts on any street, to fit the demand to,", countsLayout, currentColumn{"current_vph", "vph", 0.55}, readCount, countsTemplate},
}

// Flag returns the name of the file's flag, and of its key in a sweep.
func (k Kind) Flag() string {
	if k.Name == countsName {
		return k.Name
	}
	return k.Name + "-csv"
}

// Read adds the records of a file to m. Rows with nothing filled in do not count.
func (k Kind) Read(ctx context.Context, path string, m *measured.Data) (warnings []string, err error) {
	s, err := openSheet(ctx, path, k.layout)
	if err != nil {
		return nil, err
	}
	count, err := s.each(func(r *row) {
		if r.filled() > 0 {
			k.read(r, m)
		} else if value := r.text(k.current.name); value != "" {
			m.Shown = append(m.Shown, measured.Shown{Origin: r.origin, Column: k.current.name, Row: k.rowKey(r.text), Value: value})
		}
	})
	if err != nil {
		return nil, err
	}
	if warnings = s.unread(); count == 0 {
		warnings = append(warnings, fmt.Sprintf("%s changes nothing: no row has a value under %s", path, strings.Join(k.values, " or ")))
	}
	m.Inputs = append(m.Inputs, model.Input{Name: filepath.Base(path), SHA256: s.SHA256})
	return warnings, nil
}

func readSignal(r *row, m *measured.Data) {
	edit := measured.SignalEdit{Origin: r.origin, Signal: r.flag("signal")}
	if r.has("intersection") || !r.has("lon") && !r.has("lat") {
		edit.Node = r.id("intersection")
	} else {
		edit.Point = orb.Point{r.decimal("lon"), r.decimal("lat")}
	}
	m.Signals = append(m.Signals, edit)
}

func readLink(r *row, column string) measured.LinkRef {
	ref := measured.LinkRef{ID: model.LinkID(r.id(column))}
	if r.has("intersection") {
		ref.To = model.IntersectionID(r.id("intersection"))
	}
	return ref
}

func readFlow(r *row, m *measured.Data) {
	flow := measured.Flow{Origin: r.origin, Link: readLink(r, "link"), Flow: r.amount("flow_vph")}
	if r.has("arrival_amplitude_vph") {
		flow.Amplitude = new(r.amount("arrival_amplitude_vph"))
	}
	if r.has("arrival_phase") {
		flow.Phase = new(r.share("arrival_phase"))
	}
	m.Flows = append(m.Flows, flow)
}

// exitPrefix starts a to_link that names an exit.
const exitPrefix = "exit"

func readTurn(r *row, m *measured.Data) {
	turn := measured.Turn{Origin: r.origin, From: readLink(r, "from_link"), IsCount: r.has("count")}
	to, toExit := strings.CutPrefix(strings.ToLower(r.text("to_link")), exitPrefix)
	turn.To, turn.ToExit = r.parseID("to_link", strings.TrimSpace(to)), toExit
	switch {
	case r.filled() > 1:
		r.failf("the row has both a count and a ratio; keep one")
	case turn.IsCount:
		turn.Value = r.amount("count")
	default:
		turn.Value = r.share("ratio")
	}
	m.Turns = append(m.Turns, turn)
}

func readSplit(r *row, m *measured.Data) {
	m.Splits = append(m.Splits, measured.Split{Origin: r.origin, Link: readLink(r, "link"), Split: r.share("green_split")})
}
