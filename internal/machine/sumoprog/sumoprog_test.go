//go:build unix

package sumoprog

import (
	"bufio"
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/osmnet/osmnet/internal/testing/testenv"
)

// lingering stands for a script that starts the simulator. The pipe "alive" stays
// open for as long as either runs.
var lingering = Program{name: "sumo", command: []string{"/bin/sh", "-c", "exec >alive; sleep 300 & echo started; wait"}}

func TestMain(m *testing.M) {
	if append(os.Args, "")[1] == "parent" {
		_ = lingering.Run(context.Background(), os.Args[2])
		return
	}
	m.Run()
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestNothingOutlivesItsCaller(t *testing.T) {
	for name, start := range map[string]func(ctx context.Context, dir string){
		"cancelled": func(ctx context.Context, dir string) { _ = lingering.Run(ctx, dir) },
		"killed":    func(ctx context.Context, dir string) { _ = exec.CommandContext(ctx, os.Args[0], "parent", dir).Run() },
	} {
		dir := t.TempDir()
		must(t, syscall.Mkfifo(filepath.Join(dir, "alive"), 0o600))
		ctx, stop := context.WithCancel(t.Context())
		go start(ctx, dir)
		alive, err := os.Open(filepath.Join(dir, "alive"))
		must(t, err)
		_, err = bufio.NewReader(alive).ReadString('\n')
		must(t, err)
		stop()
		_ = alive.SetDeadline(time.Now().Add(time.Minute))
		if _, err := io.ReadAll(alive); err != nil {
			t.Errorf("%s: the program runs on: %v", name, err)
		}
		must(t, alive.Close())
	}
}

// install writes shell scripts under a new folder, whose bin is the whole PATH.
func install(t *testing.T, scripts map[string]string) string {
	t.Helper()
	root, err := filepath.EvalSymlinks(t.TempDir())
	must(t, err)
	for name, script := range scripts {
		path := filepath.Join(root, name)
		must(t, os.MkdirAll(filepath.Dir(path), 0o700))
		must(t, os.WriteFile(path, []byte("#!/bin/sh\n"+script), 0o700))
	}
	t.Setenv("PATH", filepath.Join(root, "bin"))
	t.Setenv("SUMO_HOME", "")
	return root
}

func wantCommand(t *testing.T, root, name, want string) {
	t.Helper()
	p, err := Find(t.Context(), name)
	if got := strings.ReplaceAll(strings.Join(p.command, " "), root+"/", ""); err != nil || got != want {
		t.Errorf("%s: got %q, %v; want %q", name, got, err, want)
	}
}

func TestEveryLayoutIsFoundAndAStubOfPythonIsNot(t *testing.T) {
	for _, home := range []string{"lib/python3.12/site-packages/sumo/", "lib/python3/dist-packages/sumo/", "Lib/site-packages/sumo/", "share/sumo/", ""} {
		root := install(t, map[string]string{
			"bin/sumo": "", "bin/python3": "exit 49", "bin/python": "", home + "bin/sumo": "", home + "tools/tlsCoordinator.py": "",
		})
		wantCommand(t, root, "sumo", home+"bin/sumo")
		wantCommand(t, root, "tlsCoordinator.py", "bin/python "+home+"tools/tlsCoordinator.py")
		for _, absent := range []string{"absent", "absent.py"} {
			if _, err := Find(t.Context(), absent); !errors.Is(err, ErrMissing) {
				t.Errorf("%s: got %v", absent, err)
			}
		}
	}
}

func TestPythonKnowsOfAPackageOffThePath(t *testing.T) {
	root := install(t, map[string]string{
		"bin/python3":           "exec " + testenv.Program(t, testenv.Python, "python3") + ` "$@"`,
		"site/sumo/__init__.py": "", "site/sumo/bin/sumo": "", "site/sumo/tools/tlsCoordinator.py": "",
	})
	t.Setenv("PYTHONPATH", filepath.Join(root, "site"))
	wantCommand(t, root, "sumo", "site/sumo/bin/sumo")
}

func TestAFailureQuotesTheProgram(t *testing.T) {
	root := install(t, map[string]string{"bin/sumo": `echo "$1 in $SUMO_HOME" >&2; exit 3`, "tools/tlsCoordinator.py": ""})
	p, err := Find(t.Context(), "sumo")
	must(t, err)
	if err := p.Run(t.Context(), root, "--bad"); err == nil || err.Error() != "sumo failed (exit status 3): --bad in "+root {
		t.Errorf("got %v", err)
	}
}
