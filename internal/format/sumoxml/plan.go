package sumoxml

import (
	"encoding/xml"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/osmnet/osmnet/model"
)

// ErrNotImported refuses a network that has no SUMO scenario behind it.
var ErrNotImported = errors.New(`the network was not imported from SUMO; "export --format sumo" writes a whole scenario for it`)

type planFile struct {
	XMLName  xml.Name      `xml:"additional"`
	Programs []planProgram `xml:"tlLogic"`
}

type planProgram struct {
	Signal string      `xml:"id,attr"`
	Kind   string      `xml:"type,attr"`
	ID     string      `xml:"programID,attr"`
	Offset string      `xml:"offset,attr"`
	Phases []planPhase `xml:"phase"`
}

type planPhase struct {
	Duration string `xml:"duration,attr"`
	State    string `xml:"state,attr"`
	// Minimum does nothing in a fixed-time program, but binds the next retiming.
	Minimum string `xml:"minDur,attr,omitempty"`
}

// WritePlan writes an additional file that puts a plan in force in the scenario
// that original was imported from. Timed is that network with the plan's phases,
// and offsets holds a fraction of its cycle for each signal.
func WritePlan(w io.Writer, original, timed *model.Network, offsets []float64) error {
	if original.Imported == nil || original.Imported.Format != "sumo" {
		return ErrNotImported
	}
	var file planFile
	existing, _ := original.ExistingOffsets()
	id, k := programID(original), -1
	for i := range timed.Intersections {
		x := &timed.Intersections[i]
		if !x.Signal {
			continue
		}
		k++
		program, err := newPlanProgram(timed, x, offsets[k], id)
		if err != nil {
			return err
		}
		if x.Actuated {
			before, _ := newPlanProgram(original, &original.Intersections[i], existing[k], id)
			if before.Offset == program.Offset && slices.Equal(before.Phases, program.Phases) {
				continue
			}
		}
		file.Programs = append(file.Programs, program)
	}
	text, err := xml.MarshalIndent(file, "", "    ")
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(w, "%s%s\n", xml.Header, text)
	return err
}

// programID depends on the scenario's files. SUMO refuses an id that it has
// met, and one of those files may be an earlier plan.
func programID(n *model.Network) string {
	var hashes []byte
	for _, input := range n.Provenance.Inputs {
		hashes = append(hashes, input.SHA256...)
	}
	return fmt.Sprintf("osmnet-%08x", crc32.ChecksumIEEE(hashes))
}

func newPlanProgram(n *model.Network, x *model.Intersection, offset float64, id string) (planProgram, error) {
	program := planProgram{Signal: x.SignalRef, Kind: "static", ID: id, Offset: formatMillis(millis(offset * n.PlanOf(x).Cycle))}
	if x.SignalRef == "" || len(x.Phases) == 0 || slices.ContainsFunc(x.Phases, func(p model.Phase) bool { return p.Ref == "" || p.Ring != 0 }) {
		return program, fmt.Errorf("intersection %d lacks SUMO's id or states for its signal; import the scenario again", x.ID)
	}
	// Rounding the switching times, not the durations, keeps the cycle exact.
	start := 0.0
	for i := range x.Phases {
		p := &x.Phases[i]
		phase := planPhase{Duration: formatMillis(millis(start+p.Duration()) - millis(start)), State: p.Ref}
		if p.MinGreen > 0 {
			phase.Minimum = formatMillis(millis(min(p.MinGreen, p.Duration())))
		}
		program.Phases, start = append(program.Phases, phase), start+p.Duration()
	}
	return program, nil
}

// millis returns a time in SUMO's own unit.
func millis(seconds float64) float64 { return math.Round(1000 * seconds) }

func formatMillis(ms float64) string { return strconv.FormatFloat(ms/1000, 'f', -1, 64) }
