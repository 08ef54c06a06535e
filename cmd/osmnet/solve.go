package main

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/osmnet/osmnet"
	"github.com/osmnet/osmnet/internal/format/atomicfile"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/solve"
)

func solveCommand() *cli.Command {
	return &cli.Command{
		Name:      "solve",
		Usage:     "find the offsets of a network, with a proven lower bound",
		ArgsUsage: "NETWORK.json",
		Description: describe(`Finds offsets that make the queue cost (the sum of the squared mean queues) small,
and proves a cost that no offsets can beat. At the time limit or on Ctrl-C it writes
its best offsets so far, with a bound that is still valid.

With --matrix in place of a network, it maximises zᴴWz over complex z with |z_j| = 1,
for any real symmetric or complex Hermitian W.`,
			"osmnet solve network.json -o solution.json",
			"osmnet solve network.json --no-polish --time-limit 30s -o solution.json",
			"osmnet solve network.json --cycle 50:120:10 --refine -o solution.json",
			"osmnet solve --matrix W.mtx -o solution.json"),
		Flags: append([]cli.Flag{
			outputFlag("write the solution to `FILE`", "solution.json"),
			&cli.StringFlag{Name: "cycle", Usage: "try these cycle `SECONDS`, such as 50:120:10 or 60,90, and keep the one with the least delay"},
			matrixFlag("solve for the matrix in this Matrix Market `FILE`, not for a network"),
		}, solverFlags()...),
		Action: runSolve,
	}
}

func runSolve(c *cli.Context) error {
	settings, err := solverSettings(c)
	if err != nil {
		return err
	}
	if wantsMatrix(c) {
		return solveMatrix(c, settings)
	}
	if err := wantArgs(c, 1, 1); err != nil {
		return err
	}
	return solveFile(c,
		func(n *model.Network) (*model.Solution, error) { return solveNetwork(c, n, settings) },
		func(w io.Writer, n *model.Network, s *model.Solution) { summarizeSolution(n, s, "").print(w) })
}

// solveFile reads the network that the command names, and writes and describes the solution that find gives it.
func solveFile(c *cli.Context, find func(*model.Network) (*model.Solution, error), show func(io.Writer, *model.Network, *model.Solution)) error {
	output, err := outputFile(c)
	if err != nil {
		return err
	}
	network, err := readToSolve(c, c.Args().First())
	if err != nil {
		return err
	}
	solution, err := find(network)
	if err != nil {
		return fmt.Errorf("%s: %w", c.Args().First(), err)
	}
	if len(solution.Provenance.Inputs) == 0 {
		solution.Provenance.Inputs = fingerprint(c.Args().First())
	}
	if err := atomicfile.Write(output, solution.Write); err != nil {
		return err
	}
	return ui(c).Result(summarizeSolution(network, solution, output), func(w io.Writer) {
		show(w, network, solution)
		fmt.Fprintln(w, "Wrote", output)
	})
}

func readNetwork(c *cli.Context, path string) (*model.Network, error) {
	return awaitRead(c, path, model.ReadNetwork)
}

// awaitRead runs a reader that takes no context, so that Ctrl-C can leave it.
func awaitRead[T any](c *cli.Context, path string, read func(path string) (*T, error)) (*T, error) {
	var content *T
	err := await(c, "reading "+path, func() (err error) {
		content, err = read(path)
		return err
	})
	if err != nil {
		return nil, err
	}
	return content, nil
}

// readToSolve reads a file to its end even after Ctrl-C, so that an early one
// gives offsets too. It gives up on a pipe, which may never end.
func readToSolve(c *cli.Context, path string) (*model.Network, error) {
	if !isRegularFile(path) {
		return readNetwork(c, path)
	}
	bar := ui(c).Progress("reading " + path)
	defer bar.Close()
	return model.ReadNetwork(path)
}

func isRegularFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// fingerprint names a hand-made network as the input of its solution. A pipe
// cannot be read again, and gets none.
func fingerprint(path string) []model.Input {
	if !isRegularFile(path) {
		return nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer file.Close() //nolint:errcheck // It was only read.
	hash := sha256.New()
	if _, err := io.Copy(hash, file); err != nil {
		return nil
	}
	return []model.Input{{Name: filepath.Base(path), SHA256: hex.EncodeToString(hash.Sum(nil))}}
}

// solveNetwork solves with a progress bar, and warns of a result that falls short.
func solveNetwork(c *cli.Context, n *model.Network, settings osmnet.Settings) (*model.Solution, error) {
	defer showSolveProgress(c, &settings)()
	s, err := osmnet.Solve(c.Context, n, settings)
	if err != nil {
		return nil, err
	}
	if len(settings.Cycles) > 0 && len(s.Delay.Cycles) < len(settings.Cycles) && s.Status == string(solve.Certified) {
		ui(c).Notef("%d of the cycles are too short for the phases, and were skipped", len(settings.Cycles)-len(s.Delay.Cycles))
	}
	warnIfUnfinished(c, solve.Status(s.Status), s.Gap)
	switch {
	case len(s.Offsets) == 0:
		ui(c).Warnf("the network has no signal, so there is no offset to choose")
	case !slices.ContainsFunc(n.Links, func(l model.Link) bool { return l.Flow > 0 }):
		ui(c).Warnf("the network carries no traffic, so all offsets are equally good")
	}
	return s, nil
}

func warnIfUnfinished(c *cli.Context, status solve.Status, gap float64) {
	const stillValid = "the offsets are the best so far and the bound is valid, but both could be better"
	switch status {
	case solve.TimeLimit:
		ui(c).Warnf("stopped at the time limit: %s", stillValid)
	case solve.Interrupted:
		ui(c).Warnf("interrupted: %s", stillValid)
	case solve.Stalled:
		ui(c).Warnf("the relaxation stalled at a gap of %.1e, short of --tol; the bound is valid", gap)
	}
}

// showSolveProgress makes settings report to a bar, and returns what closes it.
func showSolveProgress(c *cli.Context, settings *osmnet.Settings) (closeBar func()) {
	bar := ui(c).Progress("solving")
	settings.Progress = func(p solve.Progress) {
		label := p.Stage
		if p.Iteration > 0 {
			label += fmt.Sprintf(", step %d", p.Iteration)
		}
		if p.Gap < 1 {
			label += fmt.Sprintf(", gap %.1e", p.Gap)
		}
		bar.Describe(label)
	}
	return bar.Close
}
