package sumofile

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/internal/signal"
)

// writePlain writes the roads and the signal programs in version 1.9 of SUMO's
// network format, with junctions that take no time to cross.
func (s *Scenario) writePlain(w io.Writer, offsets []float64) error {
	out := s.startNetwork(w)
	fmt.Fprintf(out, "<net version=\"1.9\" lefthand=\"%t\">\n", s.network.DriveOnLeft)
	s.writeLocation(out)
	for _, e := range s.edges {
		s.writeEdge(out, e)
	}
	s.writePrograms(out, "osmnet", offsets)
	for _, j := range s.junctions {
		s.writeJunction(out, j)
	}
	for _, j := range s.junctions {
		s.writeConnections(out, j)
	}
	for _, j := range s.junctions {
		s.writeProhibitions(out, j)
	}
	out.WriteString("</net>\n")
	return out.Flush()
}

func (s *Scenario) startNetwork(w io.Writer) *bufio.Writer {
	out := bufio.NewWriter(w)
	out.WriteString(xml.Header)
	if credit := s.network.Provenance.Attribution; credit != "" {
		fmt.Fprintf(out, "<!-- %s -->\n", strings.ReplaceAll(escape(credit), "--", "–"))
	}
	return out
}

func (s *Scenario) writeLocation(out *bufio.Writer) {
	var metres orb.Bound
	for _, e := range s.edges {
		metres = metres.Union(e.shape.Bound())
	}
	degrees := s.plane.Origin.Bound()
	for _, node := range s.network.Intersections {
		degrees = degrees.Extend(orb.Point{node.Lon, node.Lat})
	}
	if s.isLocal() {
		degrees = metres
	}
	fmt.Fprintf(out, "    <location netOffset=\"0,0\" convBoundary=\"%s,%s\" origBoundary=\"%f,%f,%f,%f\" projParameter=\"%s\"/>\n",
		points(metres.Min), points(metres.Max), degrees.Left(), degrees.Bottom(), degrees.Right(), degrees.Top(), s.projection())
}

func (s *Scenario) writeEdge(out *bufio.Writer, e *edge) {
	fmt.Fprintf(out, "    <edge id=\"%s\" from=\"%s\" to=\"%s\" priority=\"%d\"", e.id, e.from.id, e.to.id, signal.Priority(e.road))
	if e.road.Name != "" {
		fmt.Fprintf(out, " name=\"%s\"", escape(e.road.Name))
	}
	fmt.Fprintf(out, " length=\"%s\" shape=\"%s\">\n", number(e.room(0)), points(e.shape...))
	drawn := e.drawn()
	for lane := range e.lanes {
		shape := beside(drawn, s.side*laneWidth*(float64(len(e.lanes)-lane)-0.5))
		fmt.Fprintf(out, "        <lane id=\"%s_%d\" index=\"%[2]d\" speed=\"%s\" length=\"%s\" shape=\"%s\"/>\n",
			e.id, lane, number(max(e.speed, 0.01)), number(e.room(0)), points(shape...))
	}
	out.WriteString("    </edge>\n")
}

func (s *Scenario) writeJunction(out *bufio.Writer, j *junction) {
	var lanes []string
	for _, e := range j.in {
		for lane := range e.lanes {
			lanes = append(lanes, e.laneID(lane))
		}
	}
	fmt.Fprintf(out, "    <junction id=\"%s\" type=\"%s\" x=\"%s\" y=\"%s\" incLanes=\"%s\" intLanes=\"\" shape=\"%s\">\n",
		j.id, s.kind(j), number(j.at.X()), number(j.at.Y()), strings.Join(lanes, " "), points(s.outline(j)...))
	for i := range j.connections {
		c := &j.connections[i]
		fmt.Fprintf(out, "        <request index=\"%d\" response=\"%s\" foes=\"%s\"/>\n", i, j.bits(c, s.yields), j.bits(c, s.conflicts))
	}
	out.WriteString("    </junction>\n")
}

// bits writes the connections that relate to c as SUMO does, with the first on the right.
func (j *junction) bits(c *connection, relates func(c, d *connection) bool) []byte {
	bits := make([]byte, len(j.connections))
	for i := range j.connections {
		bits[i] = '0'
		if relates(c, &j.connections[i]) {
			bits[i] = '1'
		}
	}
	slices.Reverse(bits)
	return bits
}

func (s *Scenario) writeConnections(out *bufio.Writer, j *junction) {
	for i := range j.connections {
		c := &j.connections[i]
		fmt.Fprintf(out, "    <connection from=\"%s\" to=\"%s\" fromLane=\"%d\" toLane=\"%d\"", c.from.id, c.to.id, c.fromLane, c.toLane)
		if c.program != nil {
			fmt.Fprintf(out, " tl=\"%s\" linkIndex=\"%d\"", c.program.id, c.index)
		}
		fmt.Fprintf(out, " dir=\"%s\" state=\"%s\"/>\n", s.direction(c), s.state(c))
	}
}

// writeProhibitions repeats the right of way in the form that netconvert keeps.
func (s *Scenario) writeProhibitions(out *bufio.Writer, j *junction) {
	written := make(map[[4]*edge]bool)
	for _, c := range j.connections {
		for _, d := range j.connections {
			if turns := [4]*edge{c.from, c.to, d.from, d.to}; !j.allWayStop && !written[turns] && s.yields(&c, &d) {
				written[turns] = true
				fmt.Fprintf(out, "    <prohibition prohibitor=\"%s->%s\" prohibited=\"%s->%s\"/>\n", d.from.id, d.to.id, c.from.id, c.to.id)
			}
		}
	}
}

// number writes a length, a speed or a time to a hundredth, and never as −0.
func number(x float64) string { return strconv.FormatFloat(math.Round(100*x)/100+0, 'f', -1, 64) }

func points(all ...orb.Point) string {
	words := make([]string, len(all))
	for i, at := range all {
		words[i] = number(at.X()) + "," + number(at.Y())
	}
	return strings.Join(words, " ")
}

func escape(text string) string {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(text)) // A Builder does not fail.
	return escaped.String()
}
