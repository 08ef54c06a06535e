package main

import (
	"fmt"
	"io"

	"github.com/urfave/cli/v2"

	"github.com/osmnet/osmnet"
	"github.com/osmnet/osmnet/model"
)

func verifyCommand() *cli.Command {
	return &cli.Command{
		Name:      "verify",
		Usage:     "check a solution's cost and proof again, from the network alone",
		ArgsUsage: "NETWORK.json SOLUTION.json",
		Description: describe(`Computes the cost of the stored offsets, and checks by one Cholesky factorisation
that the stored duals prove the lower bound. It exits with 1 if a claim is false.`,
			"osmnet verify network.json solution.json",
			"osmnet verify --matrix W.mtx solution.json"),
		Flags:  []cli.Flag{matrixFlag("check against the matrix in this Matrix Market `FILE`, not against a network")},
		Action: runVerify,
	}
}

type verifyResult struct {
	Valid   bool    `json:"valid"`
	Signals int     `json:"signals"`
	Cycle   float64 `json:"cycle_s"`
	Lower   float64 `json:"lower"`
	Upper   float64 `json:"upper"`
	Ratio   float64 `json:"ratio"`
}

func runVerify(c *cli.Context) error {
	if wantsMatrix(c) {
		return verifyMatrix(c)
	}
	if err := wantArgs(c, 2, 2); err != nil {
		return err
	}
	networkPath, solutionPath := c.Args().Get(0), c.Args().Get(1)
	n, err := readNetwork(c, networkPath)
	if err != nil {
		return err
	}
	s, err := awaitRead(c, solutionPath, model.ReadSolution)
	if err != nil {
		return err
	}
	if err := await(c, "checking the proof", func() error { return osmnet.Verify(n, s) }); err != nil {
		return fmt.Errorf("%s does not hold for %s: %w", solutionPath, networkPath, err)
	}
	result := verifyResult{true, len(s.Offsets), cycleOf(n, s), s.Lower, s.Upper, s.Ratio}
	return ui(c).Result(result, func(w io.Writer) {
		cost := costFormat(s.Upper)
		fmt.Fprintf(w, "ok: the %d offsets cost %s, and no offsets cost less than %s (ratio %s)\n",
			result.Signals, cost(s.Upper), cost(s.Lower), ratioText(s.Ratio))
		if s.Timing != nil {
			fmt.Fprintf(w, "This holds for the solution's own timing, with a cycle of %v s.\n", result.Cycle)
		}
	})
}
