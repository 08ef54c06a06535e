package report

import (
	"bytes"
	"encoding/base64"
	"math"
	"strconv"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
	"github.com/klauspost/compress/gzip"
	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/export/internal/corridor"
	"github.com/osmnet/osmnet/export/internal/palette"
	"github.com/osmnet/osmnet/export/internal/scene"
	"github.com/osmnet/osmnet/export/internal/study"
	"github.com/osmnet/osmnet/internal/geom"
)

const (
	// unitsPerMetre is the resolution of positions.
	unitsPerMetre = 10
	// smallestBend is the detail of geometry that is kept, in metres.
	smallestBend = 0.7
	// offsetColours is the number of colours round the wheel of offsets.
	offsetColours = 24
	// listedStreets is the most that the page lists. Any other is chosen by its ends.
	listedStreets = 300
)

// payload is what the page's script knows of the network; web/network.js reads
// it. It goes by columns, which compress far better than records do.
type payload struct {
	Solved      bool `json:"solved"`
	HasOffsets  bool `json:"hasOffsets"`
	Sketched    bool `json:"sketched"`
	DriveOnLeft bool `json:"driveOnLeft"`
	// Extent and Block, the typical length of a link, are in metres.
	Extent [4]float64 `json:"extent"`
	Block  float64    `json:"block"`

	FlowScale     scale    `json:"flowScale"`
	QueueScale    scale    `json:"queueScale"`
	OffsetColours []string `json:"offsetColours"`

	// Words holds each name, class and reason once.
	Words     []string        `json:"words"`
	Nodes     nodeColumns     `json:"nodes"`
	Edges     edgeColumns     `json:"edges"`
	Dropped   []droppedPart   `json:"dropped"`
	Movements movementColumns `json:"movements"`
	// Streets holds the first edge of each, and the number of its edges.
	Streets [][2]int `json:"streets"`
	// Plans and Timings hold that before, and then that of the solution if it differs.
	Plans   []plan   `json:"plans"`
	Timings []timing `json:"timings"`
	// Credits stand under a diagram: what is synthetic, and the attribution.
	Credits [2]string `json:"credits"`

	wordAt map[string]int
	plane  geom.Plane
}

type scale struct {
	Breaks  []float64 `json:"breaks"`
	Colours []string  `json:"colours"`
	Most    float64   `json:"most"`
}

type nodeColumns struct {
	// ID is text because JavaScript's numbers have only 53 bits. Boundary nodes have none.
	ID     []string `json:"id"`
	Places []int    `json:"places"`
	// SignalID is that of an imported controller.
	SignalID []string `json:"signalId"`
	Merged   []int    `json:"merged"`
}

type edgeColumns struct {
	ID []string `json:"id"`
	// From is counted from that of the edge before, and To from From.
	From []int `json:"from"`
	To   []int `json:"to"`
	// Twin and Next are counted from the edge itself; 0 means none.
	Twin []int `json:"twin"`
	Next []int `json:"next"`
	// Bends holds the points between the ends, counted from the first end. Of
	// two twins, only the first has them.
	Bends       [][]int   `json:"bends"`
	Name        []int     `json:"name"`
	Class       []int     `json:"class"`
	Lanes       []int     `json:"lanes"`
	Length      []float64 `json:"length"`
	Time        []float64 `json:"time"`
	Flow        []float64 `json:"flow"`
	Queue       []float64 `json:"queue"`
	QueueBefore []float64 `json:"queueBefore"`
}

type droppedPart struct {
	Reason int   `json:"reason"`
	Points []int `json:"points"`
}

// newPayload takes the outcomes of the study's plans, or none.
func newPayload(r *corridor.Roads, outcomes []study.Outcome) *payload {
	n, plane := r.Network, r.Plane()
	extent := r.Extent(plane)
	p := &payload{
		Solved: r.Solution != nil, HasOffsets: r.HasOffsets(), Sketched: r.Sketched, DriveOnLeft: n.DriveOnLeft,
		Extent:    [4]float64{math.Round(extent.Left()), math.Round(extent.Bottom()), math.Round(extent.Right()), math.Round(extent.Top())},
		Block:     significant(r.TypicalLength(plane), 3),
		FlowScale: newScale(r.FlowScale()), QueueScale: newScale(r.QueueScale()),
		Credits: [2]string{study.Caveat(r.Original), n.Provenance.Attribution},
		wordAt:  make(map[string]int), plane: plane,
	}
	for i := range offsetColours {
		p.OffsetColours = append(p.OffsetColours, palette.Hex(palette.Offset.At(float64(i)/offsetColours)))
	}
	p.addNodes(r.Scene)
	p.addEdges(r)
	p.addMovements(r.Study)
	p.addPlans(r.Study, outcomes)
	for _, street := range r.Streets(listedStreets) {
		p.Streets = append(p.Streets, [2]int{street.Edges[0], len(street.Edges)})
	}
	for _, d := range n.Dropped {
		if len(d.Geometry) > 0 {
			p.Dropped = append(p.Dropped, droppedPart{p.word(d.Reason), steps(orb.Point{}, p.trace(d.Geometry))})
		}
	}
	return p
}

func newScale(s palette.Scale) scale {
	colours := make([]string, len(s.Ramp))
	for i, c := range s.Ramp {
		colours[i] = palette.Hex(c)
	}
	return scale{s.Breaks, colours, amount(s.Most)}
}

func (p *payload) addNodes(sc *scene.Scene) {
	c := &p.Nodes
	places := make(orb.LineString, len(sc.Nodes))
	for i := range sc.Nodes {
		node := &sc.Nodes[i]
		places[i] = p.plane.Project(node.Point())
		c.ID, c.SignalID, c.Merged = append(c.ID, node.Label()), append(c.SignalID, node.SignalRef), append(c.Merged, len(node.Nodes))
	}
	c.Places = steps(orb.Point{}, places)
}

func (p *payload) addEdges(r *corridor.Roads) {
	c, from := &p.Edges, 0
	for i := range r.Edges {
		e := &r.Edges[i]
		var bends []int
		if e.Twin == scene.None || e.Twin > i {
			line := p.trace(e.Geometry)
			bends = steps(line[0], line[1:len(line)-1])
		}
		c.ID = append(c.ID, e.Label())
		c.From, c.To, from = append(c.From, e.From-from), append(c.To, e.To-e.From), e.From
		c.Twin, c.Next = append(c.Twin, relative(e.Twin, i)), append(c.Next, relative(r.Next[i], i))
		c.Bends = append(c.Bends, bends)
		c.Name, c.Class, c.Lanes = append(c.Name, p.word(e.Name)), append(c.Class, p.word(e.Class)), append(c.Lanes, e.Lanes)
		c.Length, c.Time = append(c.Length, math.Round(e.Length)), append(c.Time, r.Seconds(e.TravelTime))
		c.Flow = append(c.Flow, amount(e.Flow))
		c.Queue, c.QueueBefore = append(c.Queue, amount(e.Queue)), append(c.QueueBefore, amount(e.QueueBefore))
	}
}

func (p *payload) word(s string) int {
	at, known := p.wordAt[s]
	if !known {
		at = len(p.Words)
		p.wordAt[s], p.Words = at, append(p.Words, s)
	}
	return at
}

// trace projects and simplifies a line.
func (p *payload) trace(line orb.LineString) orb.LineString {
	return geom.Simplify(p.plane.Line(line), smallestBend)
}

// steps returns the differences in x and y from each point to the next.
func steps(start orb.Point, points orb.LineString) []int {
	units := func(metres float64) int { return int(math.Round(metres * unitsPerMetre)) }
	differences := make([]int, 0, 2*len(points))
	for _, at := range points {
		differences = append(differences, units(at.X())-units(start.X()), units(at.Y())-units(start.Y()))
		start = at
	}
	return differences
}

func relative(edge, to int) int {
	if edge == scene.None {
		return 0
	}
	return edge - to
}

// amount rounds a flow or a queue to the digits that the page shows. What is
// too small to show stays above zero, which means no traffic at all.
func amount(x float64) float64 {
	const least = 1e-4
	switch {
	case x < 1e-12:
		return 0
	case x < 1:
		return significant(max(x, least), 2)
	case x < 1000:
		return significant(x, 3)
	}
	return math.Round(x)
}

func significant(x float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64) // What was formatted parses.
	return rounded
}

// encode returns the payload as JSON in gzip in base64.
func (p *payload) encode() (string, error) {
	var packed bytes.Buffer
	zip := gzip.NewWriter(&packed)
	if err := json.MarshalWrite(zip, p, jsontext.AllowInvalidUTF8(true)); err != nil {
		return "", err
	}
	if err := zip.Close(); err != nil {
		return "", err
	}
	return base64.StdEncoding.EncodeToString(packed.Bytes()), nil
}
