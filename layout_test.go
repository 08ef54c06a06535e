package osmnet_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/osmnet/osmnet"

// mayUse lists the packages that each top folder may depend on, directly or
// not, besides its own and those of internal/. The root is ".", and a pattern
// that ends in /... takes in subpackages. docs/architecture.md gives the reasons.
var mayUse = map[string][]string{
	"osmimport":   {},
	"scenario":    {"osmimport/...", "model"},
	"netimport":   {"model"},
	"model":       {},
	"solve":       {},
	".":           {"model", "solve/..."},
	"export":      {"model", "solve"},
	"internal":    {"model", "solve/..."},
	"experiments": stages,
	"cmd":         stages,
	"scripts":     stages,
}

var stages = []string{".", "osmimport/...", "scenario/...", "netimport/...", "model", "solve/...", "export/...", "experiments/..."}

// forTests are the packages that only tests and scripts may link.
var forTests = []string{"internal/testing/...", "export/internal/fixture", "github.com/chromedp/..."}

func TestImportsFollowTheLayout(t *testing.T) {
	imports := readImports(t)
	if !slices.Contains(imports["."], "model") {
		t.Fatalf("the root's imports are misread: %q", imports["."])
	}
	for pkg := range imports {
		folder, _, _ := strings.Cut(pkg, "/")
		allowed, known := mayUse[folder]
		if !known {
			t.Errorf("%s has no place in the layout", pkg)
		}
		if !known || pkg == "export/internal/fixture" { // It runs the whole pipeline, for tests.
			continue
		}
		allowed = append(slices.Clone(allowed), folder+"/...", "internal/...")
		for used, importer := range dependencies(imports, pkg) {
			// Only the first step out of bounds is reported.
			if _, ours := imports[used]; ours && !matches(used, allowed) && matches(importer, allowed) {
				t.Errorf("%q must not depend on %q, which %q imports", pkg, used, importer)
			}
			if matches(used, forTests) && !matches(pkg, forTests) && folder != "scripts" {
				t.Errorf("%s links %s, which is for tests; %s imports it", pkg, used, importer)
			}
		}
	}
}

func TestInternalHasADozenFoldersAtMost(t *testing.T) {
	folders, err := os.ReadDir("internal")
	if err != nil || len(folders) > 12 {
		t.Errorf("internal/ has %d folders (%v); group them by subject", len(folders), err)
	}
}

func matches(pkg string, patterns []string) bool {
	return slices.ContainsFunc(patterns, func(pattern string) bool {
		folder, wild := strings.CutSuffix(pattern, "/...")
		return pkg == folder || wild && strings.HasPrefix(pkg, folder+"/")
	})
}

// dependencies maps each package that pkg depends on to one that imports it.
func dependencies(imports map[string][]string, pkg string) map[string]string {
	importers := make(map[string]string)
	for queue := []string{pkg}; len(queue) > 0; queue = queue[1:] {
		for _, used := range imports[queue[0]] {
			if importers[used] == "" {
				importers[used], queue = queue[0], append(queue, used)
			}
		}
	}
	return importers
}

// readImports returns what each package imports on any system, its tests aside.
// The module's own packages are named by their folders.
func readImports(t *testing.T) map[string][]string {
	imports := make(map[string][]string)
	err := fs.WalkDir(os.DirFS("."), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && name != "." && (entry.Name() == "testdata" || entry.Name()[0] == '.'):
			return fs.SkipDir
		case path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go"):
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		used := imports[path.Dir(name)]
		for _, spec := range file.Imports {
			imported := strings.Trim(spec.Path.Value, `"`)
			if rest, ours := strings.CutPrefix(imported, module); ours {
				imported = path.Join(".", rest)
			}
			used = append(used, imported)
		}
		imports[path.Dir(name)] = used
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return imports
}
