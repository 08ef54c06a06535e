package sumo

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/osmnet/osmnet/internal/format/sumoxml"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/netimport/internal/notice"
)

// Options complete a scenario. The zero value reads it as it is.
type Options struct {
	// Routes and Additional are files to load after those of a configuration.
	Routes, Additional []string
	// Begin and End bound the departures that count, in seconds. Nil means the
	// time in the configuration, or else no bound.
	Begin, End *float64
}

// A scenario is what the files say, and what follows from it.
type scenario struct {
	config *sumoxml.Config
	roads
	programs
	demand
	inputs []model.Input
	// open lists the files that are being read, each included by the one before.
	open    []string
	notices notice.Tally
}

// Read imports a configuration or a network file. The notices count and name
// what it did not understand, or simplified.
func Read(ctx context.Context, path string, o Options) (n *model.Network, notices []string, err error) {
	s, err := load(ctx, path, o)
	if err != nil {
		return nil, nil, err
	}
	if n, err = s.network(ctx); err != nil {
		return nil, nil, fmt.Errorf("%s: %w", path, err)
	}
	n.Imported.Format = "sumo"
	n.Imported.Begin, n.Imported.End = s.span()
	files := slices.Concat([]string{path}, o.Routes, o.Additional)
	for i := range files {
		if files[i], err = filepath.Abs(files[i]); err != nil {
			return nil, nil, err
		}
	}
	n.Imported.File, n.Imported.Routes, n.Imported.Additional = files[0], files[1:1+len(o.Routes)], files[1+len(o.Routes):]
	n.Provenance.Inputs = s.inputs
	return n, s.notices.Lines(), nil
}

// load reads the files in SUMO's order.
func load(ctx context.Context, path string, o Options) (*scenario, error) {
	config, err := sumoxml.ReadConfig(ctx, path)
	if err != nil {
		return nil, err
	}
	s := &scenario{config: config, programs: newPrograms(), demand: newDemand(config, o)}
	if s.end <= s.begin {
		return nil, fmt.Errorf("%s: the scenario would begin at %g s and end at %g s; set --begin and --end", path, s.begin, s.end)
	}
	if config.File != nil {
		s.inputs = append(s.inputs, *config.File)
	}
	for _, option := range config.Others {
		s.notices.Add("options that only SUMO's own runs heed", option)
	}
	if err := s.readNet(ctx); err != nil {
		return nil, err
	}
	for _, file := range slices.Concat(config.Additional, o.Additional, config.Routes, o.Routes) {
		if err := s.readFile(ctx, file, s.readAdditional); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// readFile hands on the elements of a file, and of those that it includes.
func (s *scenario) readFile(ctx context.Context, path string, read func(*sumoxml.Element)) error {
	const deepest, mostFiles = 16, 10000
	if len(s.open) == deepest || slices.Contains(s.open, path) || len(s.inputs) > mostFiles {
		return fmt.Errorf("%s is included without end; remove the include that leads back to it", path)
	}
	s.open = append(s.open, path)
	input, err := sumoxml.Read(ctx, path, func(e *sumoxml.Element) error {
		if e.Name == "include" {
			return s.readFile(ctx, sumoxml.Resolve(e.Text("href"), filepath.Dir(path)), read)
		}
		read(e)
		return nil
	})
	s.open, s.inputs = s.open[:len(s.open)-1], append(s.inputs, input)
	return err
}

// readAdditional takes an element of an additional file or a route file.
func (s *scenario) readAdditional(e *sumoxml.Element) {
	switch e.Name {
	case "tlLogic":
		s.readProgram(e)
	case "WAUT":
		s.readTimetable(e)
	case "wautJunction":
		s.followTimetable(e)
	case "vType", "vTypeDistribution":
		s.readType(e)
	case "route", "routeDistribution":
		s.routes[e.Text("id")] = s.readRoutes(e)
	case "vehicle", "trip", "flow":
		s.readVehicles(e, s.config.Begin, s.config.End)
	case "interval":
		for _, flow := range e.Children {
			s.readVehicles(flow, e.Time("begin", s.config.Begin), e.Time("end", s.config.End))
		}
	case "busStop", "trainStop", "containerStop", "parkingArea", "chargingStation":
		s.stoppingPlaces[place{e.Name, e.Text("id")}.canonical()] = s.lanes[e.Text("lane")]
	case "taz":
		s.readZone(e)
	case "poly", "poi", "location", "param", "e1Detector", "inductionLoop", "instantInductionLoop", "e2Detector",
		"laneAreaDetector", "e3Detector", "entryExitDetector", "edgeData", "laneData", "routeProbe", "vTypeProbe", "timedEvent":
		// These draw or measure, and move no vehicle.
	default:
		s.skip(e)
	}
}

func (s *scenario) skip(e *sumoxml.Element) {
	s.notices.Add(fmt.Sprintf("<%s> elements, which the model leaves out", e.Name), e.Text("id"))
}
