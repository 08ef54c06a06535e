package sumorun

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/osmnet/osmnet/internal/format/sumoxml"
	"github.com/osmnet/osmnet/internal/machine/sumoprog"
	"github.com/osmnet/osmnet/model"
)

// A Scenario is the user's own files behind an imported network. Its methods
// may run concurrently.
type Scenario struct {
	// Config includes the files that were given beside it.
	Config  *sumoxml.Config
	network *model.Network
	sumo    sumoprog.Program
}

// Open finds SUMO, and the files that a network was imported from.
func Open(ctx context.Context, n *model.Network) (*Scenario, error) {
	if n.Imported == nil || n.Imported.Format != "sumo" {
		return nil, sumoxml.ErrNotImported
	}
	config, err := sumoxml.ReadConfig(ctx, n.Imported.File)
	if err != nil {
		return nil, fmt.Errorf("the scenario behind the network has moved or changed, so import it again: %w", err)
	}
	config.Routes, config.Additional = append(config.Routes, n.Imported.Routes...), append(config.Additional, n.Imported.Additional...)
	sumo, err := sumoprog.Find(ctx, "sumo")
	return &Scenario{config, n, sumo}, err
}

// Run simulates the scenario under a plan: timed is the network with its cycles
// and greens, and offsets holds a fraction of its cycle for each signal. Every
// output, whether the scenario or the further arguments ask for it, goes into
// dir, an absolute path that no other run may be using.
func (s *Scenario) Run(ctx context.Context, dir string, timed *model.Network, offsets []float64, seed uint64, arguments ...string) (Outcome, error) {
	const planFile = "plan.add.xml"
	var plan bytes.Buffer
	if err := sumoxml.WritePlan(&plan, s.network, timed, offsets); err != nil {
		return Outcome{}, err
	}
	if err := os.WriteFile(filepath.Join(dir, planFile), plan.Bytes(), 0o600); err != nil {
		return Outcome{}, err
	}
	job := Job{Dir: dir, Stem: "osmnet", Seed: seed, LastDeparture: s.network.Imported.End, prefix: s.prefixInto(dir)}
	job.Arguments = slices.Concat(s.Inputs(planFile), arguments, []string{
		"--output-prefix", job.prefix, "--random=false", "--remote-port", "0", "--human-readable-time=false", "--no-step-log",
	})
	if s.Config.File != nil {
		job.Arguments = append(job.Arguments, "--configuration-file", s.network.Imported.File)
	}
	return Measure(ctx, s.sumo, job)
}

// Inputs returns the arguments that give the scenario, and more additional
// files, to SUMO or its router.
func (s *Scenario) Inputs(additional ...string) []string {
	arguments := []string{
		"--net-file", s.Config.Net, "--begin", formatTime(s.network.Imported.Begin),
		// Validation would fetch schemas from the web.
		"--xml-validation", "never", "--xml-validation.net", "never", "--xml-validation.routes", "never",
	}
	if files := s.Config.Routes; len(files) > 0 {
		arguments = append(arguments, "--route-files", strings.Join(files, ","))
	}
	if files := slices.Concat(s.Config.Additional, additional); len(files) > 0 {
		arguments = append(arguments, "--additional-files", strings.Join(files, ","))
	}
	return arguments
}

// prefixInto keeps a run from overwriting the user's own outputs. SUMO puts the
// prefix between the folder and the name of each, so one that climbs to the
// root leads anywhere on the same drive.
func (s *Scenario) prefixInto(dir string) string {
	const deepest = 24
	drive := filepath.VolumeName(dir)
	if !strings.EqualFold(drive, filepath.VolumeName(s.network.Imported.File)) {
		return filepath.Base(dir) + "-"
	}
	return strings.Repeat("../", deepest) + strings.TrimPrefix(filepath.ToSlash(dir[len(drive):]), "/") + "/"
}
