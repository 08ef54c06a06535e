// Package sumoprog finds the programs and the Python tools of the SUMO traffic
// simulator, and runs them so that none outlives this process.
package sumoprog

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
)

// ErrMissing means that SUMO or a part of it could not be found.
var ErrMissing = errors.New(`run "pip install eclipse-sumo" or, on Debian or Ubuntu, "sudo apt install sumo sumo-tools"; ` +
	"or install SUMO (https://eclipse.dev/sumo) and Python 3, and set SUMO_HOME to SUMO's folder")

// A Program is one of SUMO's, ready to run.
type Program struct {
	name string
	// command is an absolute path, and the script if that is Python's.
	command []string
	// home is SUMO's folder, if it is known.
	home string
}

// Run runs the program in a folder. An error quotes what the program said.
func (p Program) Run(ctx context.Context, dir string, args ...string) error {
	command := exec.CommandContext(ctx, p.command[0], slices.Concat(p.command[1:], args)...)
	var output bytes.Buffer
	command.Dir, command.Stdout, command.Stderr = dir, &output, &output
	if p.home != "" {
		command.Env = append(os.Environ(), "SUMO_HOME="+p.home)
	}
	err := run(ctx, command)
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if err != nil {
		return fmt.Errorf("%s failed (%w): %s", p.name, err, lastLines(output.String(), 3))
	}
	return nil
}

// run ends the command, and all that it starts, when ctx or this process ends.
func run(ctx context.Context, command *exec.Cmd) error {
	kill, err := startTied(command)
	if err != nil {
		return err
	}
	defer kill()
	defer context.AfterFunc(ctx, kill)()
	return command.Wait()
}

func lastLines(text string, count int) string {
	lines := strings.Split(strings.TrimSpace(text), "\n")
	return strings.Join(strings.Fields(strings.Join(lines[max(len(lines)-count, 0):], " ")), " ")
}
