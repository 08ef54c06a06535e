package sumofile

import (
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"

	"github.com/osmnet/osmnet/internal/format/atomicfile"
	"github.com/osmnet/osmnet/internal/machine/sumoprog"
)

// WriteNetwork writes the roads and the signal programs. Its notices say, for
// the user, where they depart from the model or the street.
func (s *Scenario) WriteNetwork(ctx context.Context, w io.Writer, offsets []float64) (notices []string, err error) {
	if deviation := s.layout.Deviation(); deviation.Signals > 0 {
		notices = append(notices, deviation.String())
	}
	netconvert, err := sumoprog.Find(ctx, "netconvert")
	if errors.Is(err, sumoprog.ErrMissing) {
		notices = append(notices, "junctions take no time to cross and cannot be blocked, which flatters every plan: "+err.Error())
		return append(notices, s.lengthened(nil)...), s.writePlain(w, offsets)
	} else if err != nil {
		return nil, err
	}
	net, err := s.convert(ctx, netconvert, offsets)
	if err != nil {
		return nil, err
	}
	inside, err := s.restore(net)
	if err != nil {
		return nil, err
	}
	out := s.startNetwork(w)
	net.write(out, "")
	return append(notices, s.lengthened(inside)...), out.Flush()
}

// convert has netconvert add the lanes inside the junctions.
func (s *Scenario) convert(ctx context.Context, netconvert sumoprog.Program, offsets []float64) (*element, error) {
	dir, err := os.MkdirTemp("", "osmnet-netconvert-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir) //nolint:errcheck // What is left is in the temporary folder.
	const plain, converted = "plain.net.xml", "converted.net.xml"
	if err := atomicfile.Write(filepath.Join(dir, plain), func(w io.Writer) error { return s.writePlain(w, offsets) }); err != nil {
		return nil, err
	}
	err = netconvert.Run(ctx, dir, "--sumo-net-file", plain, "--output-file", converted, "--no-internal-links=false",
		"--junctions.limit-turn-speed=5.5", "--junctions.corner-detail=5", // its defaults for a new network
		"--check-lane-foes.all", "--roundabouts.guess=false", "--no-turnarounds", "--offset.disable-normalization",
		"--xml-validation=never", "--no-warnings")
	if err != nil {
		return nil, err
	}
	file, err := os.Open(filepath.Join(dir, converted))
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // It is only read.
	var net element
	if err := xml.NewDecoder(file).Decode(&net); err != nil {
		return nil, fmt.Errorf("reading netconvert's output: %w", err)
	}
	return &net, nil
}

// restore puts back what netconvert cannot be told: which connections have
// signs, and that a link's length includes the way across the junction at its
// start. It returns that way for each edge, in metres, as a mean by flow.
func (s *Scenario) restore(net *element) (map[*edge]float64, error) {
	type way struct{ fromLane, toLane string }
	ways, onward, lengths := make(map[way]*element), make(map[string]string), make(map[string]float64)
	for _, c := range net.all("connection") {
		from := c.get("from") + "_" + c.get("fromLane")
		ways[way{from, c.get("to") + "_" + c.get("toLane")}], onward[from] = c, c.get("via")
	}
	edges := make(map[string]*element)
	for _, e := range net.all("edge") {
		edges[e.get("id")] = e
		for _, lane := range e.all("lane") {
			lengths[lane.get("id")], _ = strconv.ParseFloat(lane.get("length"), 64) // What is no number counts as nothing.
		}
	}
	inside, flows := make(map[*edge]float64), make(map[*edge]float64)
	for _, j := range s.junctions {
		for _, c := range j.connections {
			theirs := ways[way{c.from.laneID(c.fromLane), c.to.laneID(c.toLane)}]
			if theirs == nil {
				return nil, fmt.Errorf("netconvert dropped the turn from edge %s to edge %s; check their geometry", c.from.id, c.to.id)
			}
			// A connection that netconvert has give way stays so: its paths may meet where ours do not.
			if ours := s.state(&c); c.program == nil && ours != "M" {
				theirs.replace("state", ours)
			} else if theirs.get("state") == "s" {
				theirs.replace("state", "m")
			}
			flow := max(s.movement(&c).Flow, 1e-6)
			flows[c.to] += flow
			for lane := theirs.get("via"); lane != ""; lane = onward[lane] {
				inside[c.to] += flow * lengths[lane]
			}
		}
	}
	for e, flow := range flows {
		inside[e] /= flow
		for _, part := range append(edges[e.id].all("lane"), edges[e.id]) {
			part.replace("length", number(e.room(inside[e])))
		}
	}
	return inside, nil
}

func (e *edge) laneID(lane int) string { return e.id + "_" + strconv.Itoa(lane) }
