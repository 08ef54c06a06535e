package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/urfave/cli/v2"

	"github.com/osmnet/osmnet/cmd/osmnet/internal/console"
	"github.com/osmnet/osmnet/internal/testing/testenv"
)

// eachCommand visits every command that the help lists, with the words that call it.
func eachCommand(path []string, commands []*cli.Command, visit func(path []string)) {
	for _, command := range commands {
		if command.Hidden {
			continue
		}
		path := append(slices.Clone(path), command.Name)
		visit(path)
		eachCommand(path, command.Subcommands, visit)
	}
}

// checkCommandLine reports an unknown command or flag in a line of shell.
func checkCommandLine(line string) error {
	_, rest, _ := strings.Cut(line, "osmnet ")
	if end := strings.IndexAny(rest, "|)#>"); end >= 0 {
		rest = rest[:end]
	}
	_, err := orderArguments(newApp(), strings.Fields(rest))
	return err
}

func TestEveryHelpHasAnExampleThatParses(t *testing.T) {
	eachCommand(nil, newApp().Commands, func(path []string) {
		var help strings.Builder
		if err := execute(t.Context(), &console.Console{Out: &help}, append(path, "file", "--help")); err != nil {
			t.Fatal(err)
		}
		name := "osmnet " + strings.Join(path, " ")
		_, examples, _ := strings.Cut(help.String(), "Example")
		examples, flags, _ := strings.Cut(examples, "OPTIONS:")
		if !strings.Contains(examples, name) || !strings.Contains(flags, "--json") || !strings.Contains(flags, "--quiet") {
			t.Errorf("%s lacks an example, --json or --quiet:\n%s", name, &help)
		}
		for line := range strings.Lines(examples) {
			if err := checkCommandLine(line); err != nil {
				t.Errorf("%s: %v", line, err)
			}
		}
	})
}

func TestManualListsEveryCommand(t *testing.T) {
	page, err := os.ReadFile(filepath.Join(testenv.Root(), "docs", "commands.md"))
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range commandNames(newApp().Commands) {
		if !strings.Contains(string(page), "| `osmnet "+name) {
			t.Errorf("docs/commands.md has no row for %s", name)
		}
	}
}
