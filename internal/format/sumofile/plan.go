package sumofile

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"io"

	"github.com/osmnet/osmnet/internal/signal"
)

// writePrograms writes a program for each signal. SUMO's offset is the time at
// which the first phase starts.
func (s *Scenario) writePrograms(out *bufio.Writer, programID string, offsets []float64) {
	for i, p := range s.programs {
		if len(p.connections) == 0 {
			continue
		}
		c := &s.layout.Controllers[i]
		start := signal.Wrap(s.round(signal.Wrap(offsets[i]*c.Cycle+c.Start, c.Cycle)), s.round(c.Cycle))
		fmt.Fprintf(out, "    <tlLogic id=\"%s\" type=\"static\" programID=\"%s\" offset=\"%s\">\n", p.id, programID, number(start))
		for _, part := range s.intervals(i) {
			fmt.Fprintf(out, "        <phase duration=\"%s\" state=\"%s\"/>\n", number(part.duration), part.state)
		}
		out.WriteString("    </tlLogic>\n")
	}
}

// WritePlan writes an additional file whose programs replace those of the network file.
func (s *Scenario) WritePlan(w io.Writer, offsets []float64) error {
	out := bufio.NewWriter(w)
	out.WriteString(xml.Header + "<additional>\n")
	s.writePrograms(out, "plan", offsets)
	out.WriteString("</additional>\n")
	return out.Flush()
}

// ReadOffsets reads the offsets of an additional file from any tool. Signals
// that the file does not name get the offset zero.
func (s *Scenario) ReadOffsets(r io.Reader) ([]float64, error) {
	var file struct {
		Programs []struct {
			ID     string  `xml:"id,attr"`
			Offset float64 `xml:"offset,attr"`
		} `xml:"tlLogic"`
	}
	if err := xml.NewDecoder(r).Decode(&file); err != nil {
		return nil, err
	}
	places := make(map[string]int, len(s.programs))
	for i, p := range s.programs {
		places[p.id] = i
	}
	offsets := make([]float64, len(s.programs))
	for _, named := range file.Programs {
		i, ok := places[named.ID]
		if !ok {
			return nil, fmt.Errorf("the network has no signal %q", named.ID)
		}
		c := &s.layout.Controllers[i]
		offsets[i] = signal.Wrap((named.Offset-c.Start)/c.Cycle, 1)
	}
	return offsets, nil
}
