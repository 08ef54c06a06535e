// Package testenv finds the data and the peer programs that some tests need,
// and skips those tests, saying why, where they are absent. It also seeds the
// tests of properties.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"
)

// Python is the interpreter that sees Debian's python3 packages.
const Python = "/usr/bin/python3"

// Root returns the top folder of the module.
func Root() string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(file), "..", "..", "..")
}

// Shared returns the path of a file in the folder of reference data, which is
// $OSMNET_SHARED or else "shared" beside the checkout.
func Shared(tb testing.TB, name string) string {
	tb.Helper()
	dir := os.Getenv("OSMNET_SHARED")
	if dir == "" {
		dir = filepath.Join(Root(), "..", "shared")
	}
	path := filepath.Join(dir, filepath.FromSlash(name))
	if _, err := os.Stat(path); err != nil {
		tb.Skipf("needs the reference file %s; set OSMNET_SHARED to the folder that holds it", name)
	}
	return path
}

// Program returns the path of a peer program, which the named Debian package installs.
func Program(tb testing.TB, name, debianPackage string) string {
	tb.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		tb.Skipf("needs %s, from the Debian package %s", name, debianPackage)
	}
	return path
}

// PythonModule skips the test unless [Python] can import the module, which the
// named Debian package installs.
func PythonModule(tb testing.TB, module, debianPackage string) {
	tb.Helper()
	const probe = "import importlib.util, sys; sys.exit(importlib.util.find_spec(sys.argv[1]) is None)"
	if exec.CommandContext(tb.Context(), Python, "-c", probe, module).Run() != nil {
		tb.Skipf("needs the Python module %s, from the Debian package %s", module, debianPackage)
	}
}
