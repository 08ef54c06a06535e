// Package slurm runs a sweep as a Slurm job array.
package slurm

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/osmnet/osmnet/experiments/sweep"
	"github.com/osmnet/osmnet/internal/format/atomicfile"
)

// A Plan says how to run a sweep as a job array.
type Plan struct {
	// Program is the path of osmnet, as the compute nodes see it.
	Program string
	// Shards is the number of parts into which the sweep is cut, each a task.
	Shards int
	// Flags go to "osmnet sweep" in every task.
	Flags []string
	// Sbatch holds options for sbatch, such as --time=1:00:00.
	Sbatch []string
}

// A JobArray is a written script that runs the shards with work left.
type JobArray struct {
	// Script is empty, and Tasks too, if no work is left.
	Script string `json:"script,omitempty"`
	Tasks  []int  `json:"tasks"`
	// Job and MergeJob are Slurm's ids, which [JobArray.Submit] sets.
	Job      string `json:"job,omitempty"`
	MergeJob string `json:"merge_job,omitempty"`
	// Cluster is the one that took them, if Slurm names it.
	Cluster string `json:"cluster,omitempty"`

	options options
}

// Prepare writes a job script into o.Dir, with a copy of the spec, so that
// editing the sweep file does not disturb tasks that wait in the queue.
func (p Plan) Prepare(spec *sweep.Spec, o sweep.Options) (*JobArray, error) {
	if p.Shards < 1 {
		return nil, errors.New("a job array needs at least one task")
	}
	if slices.ContainsFunc(p.Sbatch, func(option string) bool {
		return !strings.HasPrefix(option, "-") || strings.ContainsAny(option, "\r\n")
	}) {
		return nil, errors.New("an option for sbatch is one line that starts with a dash, such as --time=1:00:00")
	}
	options := splitOptions(p.Sbatch)
	wanted, throttle, err := parseArray(options.value("array", "a"), p.Shards)
	if err != nil {
		return nil, err
	}
	tasks, err := p.unfinished(spec, o)
	tasks = slices.DeleteFunc(tasks, func(task int) bool { return !wanted(task) })
	if err != nil || len(tasks) == 0 {
		return &JobArray{}, err
	}
	dir, err := filepath.Abs(o.Dir)
	if err != nil {
		return nil, err
	}
	var text bytes.Buffer
	if err := spec.Write(&text); err != nil {
		return nil, err
	}
	specPath := filepath.Join(dir, "slurm", fmt.Sprintf("sweep-%.6x.yaml", sha256.Sum256(text.Bytes())))
	if err := atomicfile.WriteBytes(specPath, text.Bytes()); err != nil {
		return nil, err
	}
	array := &JobArray{Script: filepath.Join(o.Dir, "slurm", "job.sh"), Tasks: tasks, options: options}
	return array, atomicfile.WriteBytes(array.Script, p.script(ranges(tasks)+throttle, specPath, dir))
}

// unfinished returns the shards that hold a case to be solved.
func (p Plan) unfinished(spec *sweep.Spec, o sweep.Options) ([]int, error) {
	cases, err := spec.Cases()
	if err != nil {
		return nil, err
	}
	rows, err := sweep.Load(cases, o)
	if err != nil {
		return nil, err
	}
	pending := map[string]bool{}
	for i := range rows {
		pending[rows[i].Name] = rows[i].Pending()
	}
	var tasks []int
	for i, shard := range sweep.Split(cases, p.Shards) {
		if slices.ContainsFunc(shard, func(c sweep.Case) bool { return pending[c.Name] }) {
			tasks = append(tasks, i+1)
		}
	}
	return tasks, nil
}

// script puts the array last, where it overrides the user's, from which it was made.
func (p Plan) script(array, specPath, dir string) []byte {
	var b bytes.Buffer
	fmt.Fprintln(&b, "#!/bin/sh")
	for _, option := range p.Sbatch {
		fmt.Fprintln(&b, "#SBATCH", option)
	}
	fmt.Fprintf(&b, "#SBATCH --array=%s\n", array)
	command := shellWords(p.Program, "sweep", specPath, "-o", dir)
	fmt.Fprintf(&b, "\n# With the argument \"merge\" this script gathers the results.\n")
	fmt.Fprintf(&b, "if [ \"$1\" = merge ]; then\n\texec %s --merge\nfi\n", command)
	fmt.Fprintf(&b, "exec %s --shard \"$SLURM_ARRAY_TASK_ID/%d\" %s\n", command, p.Shards, shellWords(p.Flags...))
	return b.Bytes()
}

// shellWords quotes words so that a POSIX shell reads each as it is.
func shellWords(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
	}
	return strings.Join(quoted, " ")
}
