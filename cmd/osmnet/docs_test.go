package main

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/osmnet/osmnet/internal/testing/testenv"
)

var (
	fencedBlock  = regexp.MustCompile("(?ms)^ *```(\\w*)\n(.*?)^ *```$")
	relativeLink = regexp.MustCompile(`\]\(([^):#]*)(#[^)]*)?\)`)
	heading      = regexp.MustCompile(`(?m)^#+ (.*)`)
	punctuation  = regexp.MustCompile(`[^\pL\pN _-]`)
	osmnetLine   = regexp.MustCompile(`(?m)^(\$ )?(osmnet|go run \./cmd/osmnet) .*`)
)

// eachPage runs a test on the text of the README and of each page under docs.
func eachPage(t *testing.T, test func(t *testing.T, path, text string)) {
	pages, _ := filepath.Glob(filepath.Join(testenv.Root(), "docs", "*.md"))
	readme, _ := filepath.Glob(filepath.Join(testenv.Root(), "README.md"))
	for _, path := range append(pages, readme...) {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		t.Run(filepath.Base(path), func(t *testing.T) { test(t, path, string(text)) })
	}
}

// The blocks marked sh of each page run in order, in a folder that is empty but
// for a tutorial's stand-ins. There
// "go run ./cmd/osmnet" stands for the program under test. A block marked console
// needs downloads, a cluster or minutes, so only its commands and flags are checked.
func TestDocsCommandsRun(t *testing.T) {
	bash := testenv.Program(t, "bash", "bash")
	eachPage(t, func(t *testing.T, path, text string) {
		t.Parallel()
		var script string
		for _, block := range fencedBlock.FindAllStringSubmatch(text, -1) {
			switch language, body := block[1], block[2]; language {
			case "sh":
				script += strings.ReplaceAll(body, "go run ./cmd/osmnet", "osmnet")
			case "console":
				for _, line := range osmnetLine.FindAllString(strings.ReplaceAll(body, "\\\n", " "), -1) {
					if err := checkCommandLine(line); err != nil {
						t.Errorf("%s: %v", line, err)
					}
				}
			}
		}
		if script == "" {
			return
		}
		if strings.Contains(script, "osmnet simulate") {
			testenv.Program(t, "sumo", "sumo")
		}
		prepare := standIns[filepath.Base(path)]
		command := exec.CommandContext(t.Context(), bash, "-euxo", "pipefail", "-c", script)
		command.Dir = t.TempDir()
		if prepare != nil {
			prepare(t, command)
		}
		if output, err := command.CombinedOutput(); err != nil {
			t.Errorf("%v\n%s", err, output)
		}
	})
}

func TestDocsLinksLeadSomewhere(t *testing.T) {
	eachPage(t, func(t *testing.T, path, text string) {
		for _, link := range relativeLink.FindAllStringSubmatch(fencedBlock.ReplaceAllString(text, ""), -1) {
			target := filepath.Join(filepath.Dir(path), cmp.Or(link[1], filepath.Base(path)))
			if _, err := os.Stat(target); err != nil || link[2] != "" && !hasAnchor(target, link[2]) {
				t.Errorf("the link to %s%s is broken", link[1], link[2])
			}
		}
	})
}

// hasAnchor reports whether a page has a heading that GitHub gives this anchor.
func hasAnchor(path, anchor string) bool {
	text, _ := os.ReadFile(path) // A page that cannot be read has none.
	return slices.ContainsFunc(heading.FindAllStringSubmatch(string(text), -1), func(title []string) bool {
		return anchor == "#"+strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(title[1]), ""), " ", "-")
	})
}

func TestTheIndexListsEveryPage(t *testing.T) {
	index, err := os.ReadFile(filepath.Join(testenv.Root(), "README.md"))
	if err != nil {
		t.Fatal(err)
	}
	eachPage(t, func(t *testing.T, path, _ string) {
		if name := filepath.Base(path); name != "README.md" && !strings.Contains(string(index), "(docs/"+name+")") {
			t.Error("the README has no link to it")
		}
	})
}
