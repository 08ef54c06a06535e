package main

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/urfave/cli/v2"
)

// eachFlag visits every flag of every command, with the words that lead up to its value.
func eachFlag(visit func(flag cli.Flag, line []string)) {
	app := newApp()
	eachCommand(nil, app.Commands, func(path []string) {
		command := &cli.Command{Subcommands: app.Commands}
		for _, name := range path {
			command = command.Command(name)
		}
		for _, flag := range command.Flags {
			visit(flag, append(slices.Clone(path), dashed(flag.Names()[0])))
		}
	})
}

func TestNoRepeatedFlagDropsAValue(t *testing.T) {
	app := newApp()
	eachFlag(func(flag cli.Flag, line []string) {
		name, last := line[len(line)-1], dashed(flag.Names()[len(flag.Names())-1])
		twice := func(second string) ([]string, error) {
			return orderArguments(app, slices.Concat(line[:len(line)-1], []string{name + "=true", last + "=" + second}))
		}
		if _, err := twice("true"); err != nil {
			t.Errorf("%v with one value twice: %v", line, err)
		}
		words, err := twice("false")
		if _, isList := flag.(*cli.StringSliceFlag); isList {
			if err != nil || !slices.Contains(words, name+"=true") || !slices.Contains(words, name+"=false") {
				t.Errorf("%v with two values gave %v and error %v", line, words, err)
			}
		} else if err == nil || !strings.Contains(err.Error(), name+" is given twice") {
			t.Errorf("%v with two values gave error %v", line, err)
		}
	})
}

func TestValueAfterASwitchNamesTheCure(t *testing.T) {
	app := newApp()
	t.Chdir(t.TempDir())
	if err := os.WriteFile("1", nil, 0o666); err != nil {
		t.Fatal(err)
	}
	eachFlag(func(flag cli.Flag, line []string) {
		if takesValue(flag) {
			return
		}
		for word, cure := range map[string]string{"false": "=false", "No": "=false", "true": "=true"} {
			if _, err := orderArguments(app, append(line, word)); err == nil || !strings.HasSuffix(err.Error(), line[len(line)-1]+cure) {
				t.Errorf("%v %s gave error %v", line, word, err)
			}
		}
		if words, err := orderArguments(app, append(line, "1")); err != nil || words[len(words)-1] != "1" {
			t.Errorf("%v before a file named 1 gave %v and error %v", line, words, err)
		}
	})
}
