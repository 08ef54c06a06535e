package sweep

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/osmnet/osmnet"
	"github.com/osmnet/osmnet/model"
)

// keptSolution returns a solution that holds for the network beside it.
func keptSolution(t *testing.T, dir, folder string) *model.Solution {
	t.Helper()
	network, err := model.ReadNetwork(store(dir).keptPath(folder, "network.json"))
	must(t, err)
	solution, err := model.ReadSolution(store(dir).keptPath(folder, "solution.json"))
	must(t, err)
	must(t, osmnet.Verify(network, solution))
	return solution
}

func TestKeptFilesAreThoseOfTheRow(t *testing.T) {
	dir := newFolder(t)
	const base = "regions: [{name: ../up, file: grid.osm.pbf}]\nno-polish: true\n"
	// The cases have one name, so each replaces the files of the last, even unasked.
	for i, text := range []string{base + "rounds: 1", base + "rounds: 99", base + "rounds: 1"} {
		row := run(t, expand(dir, text), Options{Dir: dir, Keep: i == 0, WorkerArgs: []string{"worker"}})[0]
		if kept := keptSolution(t, dir, "%2E.%2Fup"); kept.Upper != row.Upper {
			t.Errorf("the kept solution costs %v, and the row %v", kept.Upper, row.Upper)
		}
	}
}

func TestFilesOfFailedAndFormerCasesGo(t *testing.T) {
	dir := newFolder(t)
	sweep := func(regions string, want ...string) {
		t.Helper()
		_, err := Write(dir, run(t, expand(dir, "regions: "+strings.ReplaceAll(regions, "}", ", file: grid.osm.pbf}")), Options{Dir: dir, Keep: true}))
		must(t, err)
		files, err := filepath.Glob(store(dir).keptPath("*", "*.*"))
		must(t, err)
		for i, file := range files {
			files[i] = filepath.Base(filepath.Dir(file)) + "/" + filepath.Base(file)
		}
		if diff := cmp.Diff(want, files); diff != "" {
			t.Errorf("%s (-want +got):\n%s", regions, diff)
		}
	}
	sweep("[{name: a}, {name: b}]", "a/network.json", "a/solution.json", "b/network.json", "b/solution.json")
	must(t, os.WriteFile(store(dir).keptPath("b", "notes.txt"), nil, 0o666))
	sweep("[{name: a, bbox: [1, 1, 2, 2]}, {name: c}]", "b/notes.txt", "c/network.json", "c/solution.json")
}

// testdata/version1/out is what osmnet 0.1.0 wrote with --keep, less its plots and typeset tables.
func TestAFolderOfVersion1(t *testing.T) {
	root := t.TempDir()
	must(t, os.CopyFS(root, os.DirFS(filepath.Join("testdata", "version1"))))
	dir := filepath.Join(root, "out")
	stored, err := os.ReadDir(filepath.Join(dir, "cases"))
	must(t, err)
	for _, file := range stored {
		if _, ok := store(dir).load(strings.TrimSuffix(file.Name(), ".json")); !ok {
			t.Errorf("%s does not open", file.Name())
		}
	}
	keptSolution(t, dir, "street-c60")
	before := readResults(t, dir)
	spec, err := ReadSpec(filepath.Join(root, "sweep.yaml"))
	must(t, err)
	cases, err := spec.Cases()
	must(t, err)
	_, err = Write(dir, run(t, cases, Options{Dir: dir}))
	must(t, err)
	keptSolution(t, dir, "street-c90")

	after := readResults(t, dir)
	if len(stored) != 4 || len(after) != len(before) || !slices.Equal(before[0], after[0][:len(before[0])]) {
		t.Fatalf("%d stored cases; the table was %q, and is %q", len(stored), before, after)
	}
	for i := range before {
		for j, column := range before[0][:slices.Index(before[0], "seconds")] {
			was, _ := strconv.ParseFloat(before[i][j], 64)
			is, err := strconv.ParseFloat(after[i][j], 64)
			// Bounds agree to the solver's tolerance.
			if before[i][j] != after[i][j] && (err != nil || !cmp.Equal(was, is, cmpopts.EquateApprox(1e-5, 0))) {
				t.Errorf("%s of %s was %s, and is %s", column, before[i][0], before[i][j], after[i][j])
			}
		}
	}
}

func readResults(t *testing.T, dir string) [][]string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(dir, "results.csv"))
	must(t, err)
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	must(t, err)
	return rows
}
