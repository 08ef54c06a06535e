package main

import (
	"cmp"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/osmnet/osmnet/internal/testing/testenv"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"osmnet": main})
}

// TestScripts runs testdata/script/*.txtar. Besides testscript's own words, a
// script has:
//
//	exits CODE PROGRAM ARG...  run a program and require its exit code
//	$SHARED                    the folder of reference data
//	[shared:NAME]              whether that folder holds the file NAME
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:                 filepath.Join("testdata", "script"),
		RequireExplicitExec: true,
		Cmds:                map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
		Setup: func(env *testscript.Env) error {
			env.Setenv("SHARED", sharedDir())
			return nil
		},
		Condition: func(condition string) (bool, error) {
			name, ok := strings.CutPrefix(condition, "shared:")
			if !ok {
				return false, errors.New("unknown condition")
			}
			_, err := os.Stat(filepath.Join(sharedDir(), name))
			return err == nil, nil
		},
	})
}

func sharedDir() string {
	return cmp.Or(os.Getenv("OSMNET_SHARED"), filepath.Join(testenv.Root(), "..", "shared"))
}

func exits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: exits CODE PROGRAM ARG...")
	}
	code := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}
