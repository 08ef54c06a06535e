package sumoprog

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
)

// Find finds a program such as "sumo" or "netconvert", or a tool such as
// "tlsCoordinator.py". Where it is not installed, the error wraps [ErrMissing].
func Find(ctx context.Context, name string) (Program, error) {
	python := sync.OnceValue(func() interpreter { return findPython(ctx) })
	p := Program{name: name, home: findHome(python)}
	if filepath.Ext(name) != ".py" {
		// What pip puts on the PATH only starts the program in SUMO's folder.
		path := cmp.Or(programIn(os.Getenv("SUMO_HOME"), name), programIn(p.home, name), program(name))
		if p.command = []string{path}; path == "" {
			return p, cmp.Or(ctx.Err(), fmt.Errorf("SUMO's program %s is not installed; %w", name, ErrMissing))
		}
		return p, nil
	}
	if !hasTool(p.home, name) {
		return p, cmp.Or(ctx.Err(), fmt.Errorf("SUMO's tool %s is not installed; %w", name, ErrMissing))
	}
	if p.command = []string{python().path, filepath.Join(p.home, "tools", name)}; python().path == "" {
		return p, cmp.Or(ctx.Err(), fmt.Errorf("%s needs Python 3, which is not installed; %w", name, ErrMissing))
	}
	return p, nil
}

// nearby are the places of SUMO's folder above that of the program sumo: pip's
// on Unix, and on Windows for all users and for one; a package's; an archive's.
var nearby = []string{"lib*/python3*/*-packages/sumo", "Lib/site-packages/sumo", "site-packages/sumo", "share/sumo", "."}

// findHome returns the folder that holds SUMO's tools, or "".
func findHome(python func() interpreter) string {
	const landmark = "tlsCoordinator.py"
	homes := []string{os.Getenv("SUMO_HOME")}
	sumo := program("sumo")
	if target, err := filepath.EvalSymlinks(sumo); sumo != "" && err == nil {
		prefix := filepath.Dir(filepath.Dir(target))
		for _, pattern := range nearby {
			matches, _ := fs.Glob(os.DirFS(prefix), pattern) // The patterns are sound.
			for _, match := range matches {
				homes = append(homes, filepath.Join(prefix, match))
			}
		}
	}
	for _, home := range homes {
		if hasTool(home, landmark) {
			return absolute(home)
		}
	}
	for _, home := range []string{python().sumo, "/usr/share/sumo"} {
		if hasTool(home, landmark) {
			return home
		}
	}
	return ""
}

// An interpreter is Python 3, with the folder of its package sumo if it has one.
type interpreter struct{ path, sumo string }

// probe prints that folder, without looking in the current one.
const probe = `import sys
sys.path[:] = [p for p in sys.path if p]
import importlib.util, os
spec = importlib.util.find_spec("sumo")
sys.stdout.buffer.write(os.fsencode(os.path.dirname(spec and spec.origin or "")))`

// findPython tries each name, since on Windows one may be a stub that only
// points to the Store.
func findPython(ctx context.Context) interpreter {
	for _, name := range []string{"python3", "python", "py"} {
		if path := program(name); path != "" {
			var folder strings.Builder
			command := exec.CommandContext(ctx, path, "-c", probe)
			if command.Stdout = &folder; run(ctx, command) == nil {
				return interpreter{path, folder.String()}
			}
		}
	}
	return interpreter{}
}

func hasTool(home, name string) bool {
	_, err := os.Stat(filepath.Join(home, "tools", name))
	return home != "" && err == nil
}

func programIn(home, name string) string {
	if home == "" {
		return ""
	}
	return program(filepath.Join(home, "bin", name))
}

func program(name string) string {
	path, err := exec.LookPath(name)
	if err != nil {
		return ""
	}
	return absolute(path)
}

func absolute(path string) string {
	if abs, err := filepath.Abs(path); err == nil {
		return abs
	}
	return path
}
