package sumofile

import (
	"bufio"
	"cmp"
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// WriteNetwork writes the roads and the signal programs, in version 1.9 of SUMO's network format.
func (s *Scenario) WriteNetwork(w io.Writer, offsets []float64) error {
	out := bufio.NewWriter(w)
	out.WriteString(xml.Header)
	if credit := s.network.Provenance.Attribution; credit != "" {
		fmt.Fprintf(out, "<!-- %s -->\n", strings.ReplaceAll(escape(credit), "--", "–"))
	}
	fmt.Fprintf(out, "<net version=\"1.9\" lefthand=\"%t\">\n", s.network.DriveOnLeft)
	s.writeLocation(out)
	for _, e := range s.edges {
		s.writeEdge(out, e)
	}
	for i, p := range s.programs {
		if p.isUsed() {
			s.writeProgram(out, p, offsets[i])
		}
	}
	for _, j := range s.junctions {
		s.writeJunction(out, j)
	}
	for _, j := range s.junctions {
		s.writeConnections(out, j)
	}
	out.WriteString("</net>\n")
	return out.Flush()
}

func (s *Scenario) writeLocation(out *bufio.Writer) {
	var metres orb.Bound
	for _, e := range s.edges {
		metres = metres.Union(e.shape.Bound())
	}
	degrees := s.plane.origin.Bound()
	for _, node := range s.network.Intersections {
		degrees = degrees.Extend(orb.Point{node.Lon, node.Lat})
	}
	fmt.Fprintf(out, "    <location netOffset=\"0,0\" convBoundary=\"%s,%s\" origBoundary=\"%f,%f,%f,%f\" projParameter=\"%s\"/>\n",
		points(metres.Min), points(metres.Max), degrees.Left(), degrees.Bottom(), degrees.Right(), degrees.Top(), s.plane.proj())
}

func (s *Scenario) writeEdge(out *bufio.Writer, e *edge) {
	fmt.Fprintf(out, "    <edge id=\"%s\" from=\"%s\" to=\"%s\" priority=\"%d\"", e.id, e.from.id, e.to.id, e.priority())
	if e.road.Name != "" {
		fmt.Fprintf(out, " name=\"%s\"", escape(e.road.Name))
	}
	fmt.Fprintf(out, " shape=\"%s\">\n", points(e.shape...))
	drawn := e.drawn()
	for lane := range e.lanes {
		shape := beside(drawn, s.plane.side*laneWidth*(float64(e.lanes-lane)-0.5))
		fmt.Fprintf(out, "        <lane id=\"%s_%d\" index=\"%[2]d\" speed=\"%s\" length=\"%s\" shape=\"%s\"/>\n",
			e.id, lane, number(max(e.speed, 0.01)), number(e.length), points(shape...))
	}
	out.WriteString("    </edge>\n")
}

// drawn returns the part of the edge's shape that lies between the outlines of its junctions.
func (e *edge) drawn() orb.LineString {
	length := planar.Length(e.shape)
	return section(e.shape, min(e.from.radius(), length/3), length-min(e.to.radius(), length/3))
}

func (j *junction) radius() float64 {
	if len(j.connections) == 0 {
		return 0
	}
	lanes := 0
	for _, c := range j.connections {
		lanes = max(lanes, c.from.lanes, c.to.lanes)
	}
	return laneWidth * float64(lanes+1)
}

// outline returns the corners of the edges that meet at a junction, in order around it.
func (s *Scenario) outline(j *junction) []orb.Point {
	var corners []orb.Point
	for k, e := range slices.Concat(j.in, j.out) {
		drawn, end := e.drawn(), 0
		if k < len(j.in) {
			end = len(drawn) - 1
		}
		corners = append(corners, drawn[end], beside(drawn, s.plane.side*laneWidth*float64(e.lanes))[end])
	}
	if len(corners) == 0 {
		return []orb.Point{j.at}
	}
	slices.SortStableFunc(corners, func(a, b orb.Point) int { return cmp.Compare(heading(j.at, a), heading(j.at, b)) })
	return corners
}

func (s *Scenario) writeProgram(out *bufio.Writer, p *program, offset float64) {
	fmt.Fprintf(out, "    <tlLogic id=\"%s\" type=\"static\" programID=\"%s\" offset=\"%s\">\n", p.junction.id, programID, number(s.start(p, offset)))
	for _, part := range s.intervals(p) {
		fmt.Fprintf(out, "        <phase duration=\"%s\" state=\"%s\"/>\n", number(part.duration), part.state)
	}
	out.WriteString("    </tlLogic>\n")
}

func (s *Scenario) writeJunction(out *bufio.Writer, j *junction) {
	kind := "priority"
	if len(j.connections) == 0 {
		kind = "dead_end"
	} else if j.program != nil {
		kind = "traffic_light"
	}
	var lanes []string
	for _, e := range j.in {
		for lane := range e.lanes {
			lanes = append(lanes, e.id+"_"+strconv.Itoa(lane))
		}
	}
	fmt.Fprintf(out, "    <junction id=\"%s\" type=\"%s\" x=\"%s\" y=\"%s\" incLanes=\"%s\" intLanes=\"\" shape=\"%s\">\n",
		j.id, kind, number(j.at.X()), number(j.at.Y()), strings.Join(lanes, " "), points(s.outline(j)...))
	for i := range j.connections {
		c := &j.connections[i]
		fmt.Fprintf(out, "        <request index=\"%d\" response=\"%s\" foes=\"%s\"/>\n", i, j.bits(c.yieldsTo), j.bits(c.conflicts))
	}
	out.WriteString("    </junction>\n")
}

// bits writes a set of connections as SUMO does, with the first on the right.
func (j *junction) bits(has func(*connection) bool) []byte {
	bits := make([]byte, len(j.connections))
	for i := range j.connections {
		bits[i] = '0'
		if has(&j.connections[i]) {
			bits[i] = '1'
		}
	}
	slices.Reverse(bits)
	return bits
}

func (s *Scenario) writeConnections(out *bufio.Writer, j *junction) {
	directions := [...]string{straight: "s", kerbTurn: "r", crossTurn: "l", uTurn: "t"}
	if s.network.DriveOnLeft {
		directions = [...]string{straight: "s", kerbTurn: "l", crossTurn: "r", uTurn: "T"}
	}
	for i := range j.connections {
		c := &j.connections[i]
		fmt.Fprintf(out, "    <connection from=\"%s\" to=\"%s\" fromLane=\"%d\" toLane=\"%d\"", c.from.id, c.to.id, c.fromLane, c.toLane)
		state := "M" // major, or at a signal O; in lower case, minor
		if j.program != nil {
			state = "O"
			fmt.Fprintf(out, " tl=\"%s\" linkIndex=\"%d\"", j.id, i)
		}
		if j.yields(c, func(*edge) bool { return true }) {
			state = strings.ToLower(state)
		}
		fmt.Fprintf(out, " dir=\"%s\" state=\"%s\"/>\n", directions[c.manoeuvre], state)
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
