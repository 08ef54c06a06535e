package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/osmnet/osmnet/cmd/osmnet/internal/slurm"
	"github.com/osmnet/osmnet/experiments/sweep"
)

func clusterFlags() []cli.Flag {
	const topic = "Cluster:"
	return []cli.Flag{
		&cli.StringFlag{Category: topic, Name: "shard", Usage: "solve only part `I/N` of the cases, into a folder that all parts share"},
		&cli.BoolFlag{Category: topic, Name: "merge", Usage: "write the tables and plots from the stored cases, and name those that are missing"},
		&cli.IntFlag{Category: topic, Name: "slurm", DefaultText: "none", Usage: "submit the unfinished of `N` shards as a Slurm job array, and then their merge"},
		&cli.StringSliceFlag{Category: topic, Name: "sbatch", Usage: "put this `OPTION` for sbatch in the job script, as in --sbatch=--mem=4G; may be repeated"},
	}
}

// mostShards is beyond the size of any job array.
const mostShards = 1 << 22

// A shard is one of count parts of a sweep; index counts from 0.
type shard struct{ index, count int }

func (s shard) of(cases []sweep.Case) []sweep.Case { return sweep.Split(cases, s.count)[s.index] }

// chosenShard checks the flags of [clusterFlags], and returns that of --shard.
func chosenShard(c *cli.Context) (shard, error) {
	given := slices.DeleteFunc([]string{"shard", "merge", "slurm"}, func(name string) bool { return !c.IsSet(name) })
	switch tasks := c.Int("slurm"); {
	case len(given) > 1:
		return shard{}, usagef("--%s and --%s do not go together; give only one", given[0], given[1])
	case c.IsSet("sbatch") && !c.IsSet("slurm"):
		return shard{}, usagef("--sbatch needs --slurm, with the number of tasks")
	case c.IsSet("slurm") && (tasks < 1 || tasks > mostShards):
		return shard{}, usagef("--slurm is %d; give a number of tasks, such as 20", tasks)
	case !c.IsSet("shard"):
		return shard{0, 1}, nil
	}
	left, right, _ := strings.Cut(c.String("shard"), "/")
	number, numberErr := strconv.Atoi(left)
	count, countErr := strconv.Atoi(right)
	if numberErr != nil || countErr != nil || count < 1 || count > mostShards || number < 0 || number > count {
		return shard{}, usagef("--shard is %q; write I/N with I from 1 to N, such as 2/8", c.String("shard"))
	}
	// Shard 0 is shard N, so that a scheduler may count from either 0 or 1.
	return shard{(number + count - 1) % count, count}, nil
}

// mergeSweep writes what there is, and fails if that is not everything.
func mergeSweep(c *cli.Context, cases []sweep.Case, columns []string, options sweep.Options) error {
	rows, err := loadSweep(c, cases, options)
	if err != nil {
		return err
	}
	var missing []string
	for i := range rows {
		if rows[i].Status == sweep.Missing {
			missing = append(missing, rows[i].Name)
		}
	}
	if len(missing) == len(rows) {
		return fmt.Errorf("%s holds no case of this sweep; results count only for the same maps, options and osmnet program", options.Dir)
	}
	if err := finishSweep(c, rows, columns); err != nil {
		return err
	}
	if len(missing) > 0 {
		return fmt.Errorf("%d of %s missing: %s; run the sweep again, which does only those",
			len(missing), countCases(len(rows)), strings.Join(missing, ", "))
	}
	return reportFailures(c, rows)
}

func submitSweep(c *cli.Context, spec *sweep.Spec, options sweep.Options) error {
	program, err := os.Executable()
	if err != nil {
		return err
	}
	if strings.Contains(program, "go-build") {
		ui(c).Warnf("%s is a temporary file of \"go run\", which tasks may not find; build osmnet into a shared folder", program)
	}
	plan := slurm.Plan{Program: program, Shards: c.Int("slurm"), Sbatch: c.StringSlice("sbatch")}
	for _, name := range []string{"jobs", "memory-limit", "redo", "keep"} {
		if c.IsSet(name) {
			plan.Flags = append(plan.Flags, "--"+name+"="+c.String(name))
		}
	}
	submit := func() (*slurm.JobArray, error) {
		array, err := plan.Prepare(spec, options)
		if err != nil || len(array.Tasks) == 0 || c.Bool("dry-run") {
			return array, err
		}
		return array, array.Submit(c.Context)
	}
	array, err := submit()
	if tooLarge, ok := errors.AsType[*slurm.TooLargeError](err); ok {
		ui(c).Warnf("%v, so the sweep is cut into that many shards, each with more cases", err)
		plan.Shards = tooLarge.MostShards
		array, err = submit()
	}
	if err != nil {
		return err
	}
	return ui(c).Result(array, func(w io.Writer) {
		if len(array.Tasks) == 0 {
			fmt.Fprintln(w, "No case is left to run; --merge writes the tables and plots.")
			return
		}
		fmt.Fprintf(w, "Wrote %s, for %d of %d shards\n", array.Script, len(array.Tasks), plan.Shards)
		if array.Job != "" {
			fmt.Fprintf(w, "Submitted job %s, and job %s to merge its results into %s\n", array.Job, array.MergeJob, options.Dir)
		}
		if array.Cluster != "" {
			fmt.Fprintf(w, "Both are on the cluster %s, so give squeue and scancel --clusters=%[1]s\n", array.Cluster)
		}
	})
}
