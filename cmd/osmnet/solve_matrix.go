package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/osmnet/osmnet"
	"github.com/osmnet/osmnet/cmd/osmnet/internal/qcqp"
	"github.com/osmnet/osmnet/internal/format/atomicfile"
)

func matrixFlag(usage string) cli.Flag {
	return &cli.StringFlag{Name: "matrix", Usage: usage, TakesFile: true}
}

// wantsMatrix reports whether a command is to take a matrix in place of a
// network. That includes a matrix given without its flag, which is then refused.
func wantsMatrix(c *cli.Context) bool { return c.IsSet("matrix") || looksLikeMatrix(c.Args().First()) }

func looksLikeMatrix(path string) bool {
	return strings.HasSuffix(strings.TrimSuffix(strings.ToLower(path), ".gz"), ".mtx")
}

// matrixPath returns the value of --matrix, after it has checked that there are
// no other file names but those that the usage lists.
func matrixPath(c *cli.Context, others ...string) (string, error) {
	usage := strings.Join(append([]string{c.Command.HelpName, "--matrix W.mtx"}, others...), " ")
	switch {
	case c.String("matrix") == "":
		return "", usagef("name a matrix with --matrix; usage: %s", usage)
	case c.NArg() > len(others):
		return "", usagef("give a network or --matrix, not both; usage: %s", usage)
	case c.NArg() < len(others):
		return "", usagef("too few arguments; usage: %s", usage)
	}
	return c.String("matrix"), nil
}

func readMatrix(c *cli.Context, path string) (*qcqp.Problem, error) {
	return awaitRead(c, path, func(path string) (*qcqp.Problem, error) { return qcqp.Read(c.Context, path) })
}

type matrixResult struct {
	Output string `json:"output"`
	qcqp.Summary
}

func solveMatrix(c *cli.Context, settings osmnet.Settings) error {
	path, err := matrixPath(c)
	if err != nil {
		return err
	}
	if settings.Refine || len(settings.Cycles) > 0 {
		return usagef("--refine and --cycle need a network; leave them out with --matrix")
	}
	output, err := outputFile(c, path)
	if err != nil {
		return err
	}
	problem, err := readMatrix(c, path)
	if err != nil {
		return err
	}
	closeBar := showSolveProgress(c, &settings)
	s, err := problem.Maximize(c.Context, settings)
	closeBar()
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	warnIfUnfinished(c, s.Status, s.Gap)
	if err := atomicfile.Write(output, s.Write); err != nil {
		return err
	}
	return ui(c).Result(matrixResult{output, s.Summary}, func(w io.Writer) {
		fmt.Fprintf(w, "Maximised zᴴWz for n = %d in %.3g s: %s (%s, gap %.1e, ω %d)\n", s.Size, s.Seconds, s.Status, s.Method, s.Gap, s.Omega)
		fmt.Fprintf(w, "  value reached (lower) %15.8g\n", s.Lower)
		fmt.Fprintf(w, "  proven bound (upper)  %15.8g  no z reaches more\n", s.Upper)
		if s.Ratio > 0 {
			fmt.Fprintf(w, "  ratio                 %15s  lower / upper; 1 is optimal\n", ratioText(s.Ratio))
		}
		fmt.Fprintln(w, "Wrote", output)
	})
}

type verifyMatrixResult struct {
	Valid bool    `json:"valid"`
	Size  int     `json:"n"`
	Lower float64 `json:"lower"`
	Upper float64 `json:"upper"`
}

func verifyMatrix(c *cli.Context) error {
	path, err := matrixPath(c, "SOLUTION.json")
	if err != nil {
		return err
	}
	problem, err := readMatrix(c, path)
	if err != nil {
		return err
	}
	s, err := qcqp.ReadSolution(c.Context, c.Args().First())
	if err != nil {
		return err
	}
	if err := await(c, "checking the proof", func() error { return problem.Verify(s) }); err != nil {
		return fmt.Errorf("%s does not hold for %s: %w", c.Args().First(), path, err)
	}
	return ui(c).Result(verifyMatrixResult{true, s.Size, s.Lower, s.Upper}, func(w io.Writer) {
		fmt.Fprintf(w, "ok: z reaches %.8g, and no z reaches more than %.8g\n", s.Lower, s.Upper)
	})
}
