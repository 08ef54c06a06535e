package simulate

import (
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strconv"

	"github.com/osmnet/osmnet/internal/format/sumoxml"
	"github.com/osmnet/osmnet/internal/machine/sumoprog"
	"github.com/osmnet/osmnet/internal/machine/sumorun"
	"github.com/osmnet/osmnet/model"
)

// RunsOwnFiles reports whether [Run] simulates the SUMO scenario that a network
// was imported from, and not an export of the network.
func RunsOwnFiles(n *model.Network) bool { return n.Imported != nil && n.Imported.Format == "sumo" }

// imported is the stage that runs the user's own files.
type imported struct {
	folder
	programs
	network  *model.Network
	scenario *sumorun.Scenario
	// coordinated serves every seed, since the scenario has one demand.
	coordinated []float64
}

func newImported(ctx context.Context, dir folder, p programs, n *model.Network) (stage, error) {
	scenario, err := sumorun.Open(ctx, n)
	return &imported{folder: dir, programs: p, network: n, scenario: scenario}, err
}

// prepare goes on if tlsCoordinator.py fails, as it does on some sound scenarios.
func (s *imported) prepare(ctx context.Context, _ uint64, _ int) ([]string, error) {
	notices := []string{"running the files of " + s.network.Imported.File}
	s.coordinated, _ = s.network.ExistingOffsets()
	if err := s.runCoordinator(ctx); err != nil {
		notices = append(notices, fmt.Sprintf("the plan %s has the existing offsets, since %v", Coordinator, err))
	}
	return notices, nil
}

// runCoordinator gives the tool the programs in force, and a route for every vehicle.
func (s *imported) runCoordinator(ctx context.Context) error {
	const routes, plan, output = "routed.rou.xml", "existing.add.xml", "coordinated.add.xml"
	router, err := sumoprog.Find(ctx, "duarouter")
	if err != nil {
		return err
	}
	err = router.Run(ctx, string(s.folder), append(s.scenario.Inputs(), "--end", strconv.FormatFloat(s.network.Imported.End, 'f', -1, 64),
		"--output-file", routes, "--ignore-errors", "--skip-new-routes", "--no-warnings", "--no-step-log")...)
	if err != nil {
		return err
	}
	if err := s.write(ctx, plan, func(w io.Writer) error { return sumoxml.WritePlan(w, s.network, s.network, s.coordinated) }); err != nil {
		return err
	}
	err = s.coordinator.Run(ctx, string(s.folder), "--net-file", s.scenario.Config.Net, "--route-file", routes, "--additional-file", plan, "--output-file", output)
	if err != nil {
		return err
	}
	return s.readOffsets(ctx, filepath.Join(string(s.folder), output))
}

// readOffsets changes those of the signals that the tool's output names.
func (s *imported) readOffsets(ctx context.Context, path string) error {
	seconds := make(map[string]float64)
	_, err := sumoxml.Read(ctx, path, func(e *sumoxml.Element) error {
		seconds[e.Text("id")] = e.Time("offset", 0)
		return nil
	})
	if err != nil {
		return err
	}
	k := 0
	for i := range s.network.Intersections {
		if x := &s.network.Intersections[i]; x.Signal {
			if offset, named := seconds[x.SignalRef]; named {
				cycles := offset / s.network.PlanOf(x).Cycle
				s.coordinated[k] = cycles - math.Floor(cycles)
			}
			k++
		}
	}
	return nil
}

func (s *imported) coordinate(context.Context, uint64) ([]float64, error) { return s.coordinated, nil }

func (s *imported) run(ctx context.Context, stem string, t timing, seed uint64) (sumorun.Outcome, error) {
	dir := filepath.Join(string(s.folder), stem)
	if err := os.Mkdir(dir, 0o700); err != nil {
		return sumorun.Outcome{}, err
	}
	defer os.RemoveAll(dir) //nolint:errcheck // The whole folder goes at the end.
	return s.scenario.Run(ctx, dir, t.network, t.offsets, seed)
}
