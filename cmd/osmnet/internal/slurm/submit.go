package slurm

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A TooLargeError says that the cluster takes no array of so many shards.
type TooLargeError struct{ MostShards int }

func (e *TooLargeError) Error() string {
	return fmt.Sprintf("this cluster's job arrays end at task %d", e.MostShards)
}

// Submit queues the array, and a job that merges its results once every task
// has ended, however it ended.
func (a *JobArray) Submit(ctx context.Context) (err error) {
	a.Job, a.Cluster, err = a.sbatch(ctx, append(a.defaults("osmnet-sweep", "task-%A-%a.log"), "job.sh"))
	if err != nil {
		if strings.Contains(err.Error(), "Invalid job array specification") {
			if most, known := a.mostShards(ctx); known && most < slices.Max(a.Tasks) {
				return &TooLargeError{most}
			}
		}
		return err
	}
	// The user's log may have one name for all jobs, and the merge must not empty it.
	merge := append(a.defaults("osmnet-merge", "merge-%A.log"), "--open-mode=append", "--array=1")
	if a.Cluster != "" {
		merge = append(merge, "--clusters="+a.Cluster) // A job's id holds only there.
	}
	a.MergeJob, _, err = a.sbatch(ctx, append(merge, "--dependency=afterany:"+a.Job, "job.sh", "merge"))
	if err != nil {
		return fmt.Errorf("job %s is queued, but not its merge, so run --merge when it has ended: %w", a.Job, err)
	}
	return nil
}

// defaults names a job and its log, unless the user has: the command line would
// override both the script and the environment.
func (a *JobArray) defaults(name, log string) (args []string) {
	if cmp.Or(a.options.value("job-name", "J"), os.Getenv("SBATCH_JOB_NAME")) == "" {
		args = append(args, "--job-name="+name)
	}
	if cmp.Or(a.options.value("output", "o"), os.Getenv("SBATCH_OUTPUT")) == "" {
		return append(args, "--output="+log)
	}
	// sbatch runs beside the script, but the user's path starts where the user is.
	if here, err := os.Getwd(); err == nil && a.options.value("chdir", "D") == "" {
		args = append(args, "--chdir="+here)
	}
	return args
}

// sbatch returns the id of the job that it submits, and its cluster if that is named.
func (a *JobArray) sbatch(ctx context.Context, args []string) (id, cluster string, err error) {
	command := exec.CommandContext(ctx, "sbatch", append([]string{"--parsable"}, args...)...)
	command.Dir = filepath.Dir(a.Script)
	out, err := command.Output()
	if errors.Is(err, exec.ErrNotFound) {
		return "", "", fmt.Errorf("there is no sbatch here to submit %s; run this command on the cluster's login node", a.Script)
	} else if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return "", "", fmt.Errorf("sbatch refused %s: %s", a.Script, bytes.Join(bytes.Fields(exit.Stderr), []byte(" ")))
	} else if err != nil {
		return "", "", err
	}
	// The last line is "ID" or "ID;CLUSTER"; a site's plugins may print more before it.
	text := strings.TrimSpace(string(out))
	id, cluster, _ = strings.Cut(text[strings.LastIndexByte(text, '\n')+1:], ";")
	if _, err := strconv.ParseUint(id, 10, 64); err != nil {
		return "", "", fmt.Errorf("sbatch answered %q, which is no job id", text)
	}
	return id, cluster, nil
}

var arrayLimit = regexp.MustCompile(`\b(MaxArraySize|max_array_tasks) *= *(\d{1,9})`)

// mostShards asks the cluster how long an array that counts from 1 may be.
func (a *JobArray) mostShards(ctx context.Context) (most int, known bool) {
	args := []string{"show", "config"}
	if cluster := cmp.Or(os.Getenv("SBATCH_CLUSTERS"), a.options.value("clusters", "M")); cluster != "" {
		args = append([]string{"--clusters=" + cluster}, args...)
	}
	// With no answer, sbatch's own refusal stands.
	config, _ := exec.CommandContext(ctx, "scontrol", args...).Output()
	for _, match := range arrayLimit.FindAllStringSubmatch(string(config), -1) {
		limit, _ := strconv.Atoi(match[2])
		if match[1] == "MaxArraySize" {
			limit-- // It counts the index 0.
		}
		if !known || limit < most {
			most, known = limit, true
		}
	}
	return most, most > 0
}
