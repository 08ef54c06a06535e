// Package slurm runs a sweep as a Slurm job array.
package slurm

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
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
	tasks, err := p.unfinished(spec, o)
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
	array := &JobArray{Script: filepath.Join(o.Dir, "slurm", "job.sh"), Tasks: tasks}
	return array, atomicfile.WriteBytes(array.Script, p.script(tasks, specPath, dir))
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

func (p Plan) script(tasks []int, specPath, dir string) []byte {
	var b bytes.Buffer
	fmt.Fprintln(&b, "#!/bin/sh")
	for _, option := range p.Sbatch {
		fmt.Fprintln(&b, "#SBATCH", option)
	}
	fmt.Fprintf(&b, "#SBATCH --array=%s\n", ranges(tasks))
	command := shellWords(p.Program, "sweep", specPath, "-o", dir)
	fmt.Fprintf(&b, "\n# With the argument \"merge\" this script gathers the results.\n")
	fmt.Fprintf(&b, "if [ \"$1\" = merge ]; then\n\texec %s --merge\nfi\n", command)
	fmt.Fprintf(&b, "exec %s --shard \"$SLURM_ARRAY_TASK_ID/%d\" %s\n", command, p.Shards, shellWords(p.Flags...))
	return b.Bytes()
}

// Submit queues the array, and a job that merges its results once every task
// has ended, however it ended. Logs go beside the script.
func (a *JobArray) Submit(ctx context.Context) (err error) {
	if a.Job, err = a.sbatch(ctx, "--job-name=osmnet-sweep", "--output=task-%A-%a.log", "job.sh"); err != nil {
		return err
	}
	a.MergeJob, err = a.sbatch(ctx, "--job-name=osmnet-merge", "--output=merge-%A.log", "--array=1",
		"--dependency=afterany:"+a.Job, "job.sh", "merge")
	if err != nil {
		return fmt.Errorf("job %s is queued, but not its merge, so run --merge when it has ended: %w", a.Job, err)
	}
	return nil
}

// sbatch returns the id of the job that it submits.
func (a *JobArray) sbatch(ctx context.Context, args ...string) (string, error) {
	command := exec.CommandContext(ctx, "sbatch", append([]string{"--parsable"}, args...)...)
	command.Dir = filepath.Dir(a.Script)
	out, err := command.Output()
	if errors.Is(err, exec.ErrNotFound) {
		return "", fmt.Errorf("there is no sbatch here to submit %s; run this command on the cluster's login node", a.Script)
	} else if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return "", fmt.Errorf("sbatch refused %s: %s", a.Script, bytes.TrimSpace(exit.Stderr))
	} else if err != nil {
		return "", err
	}
	// The last line is "ID" or "ID;CLUSTER"; a site's plugins may print more before it.
	text := strings.TrimSpace(string(out))
	id, _, _ := strings.Cut(text[strings.LastIndexByte(text, '\n')+1:], ";")
	if _, err := strconv.ParseUint(id, 10, 64); err != nil {
		return "", fmt.Errorf("sbatch answered %q, which is no job id", text)
	}
	return id, nil
}

// ranges writes ascending numbers as Slurm does: 1-3,7.
func ranges(numbers []int) string {
	var parts []string
	for len(numbers) > 0 {
		n := 1
		for n < len(numbers) && numbers[n] == numbers[0]+n {
			n++
		}
		part := strconv.Itoa(numbers[0])
		if n > 1 {
			part += "-" + strconv.Itoa(numbers[n-1])
		}
		parts, numbers = append(parts, part), numbers[n:]
	}
	return strings.Join(parts, ",")
}

// shellWords quotes words so that a POSIX shell reads each as it is.
func shellWords(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
	}
	return strings.Join(quoted, " ")
}
