package main

import (
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/osmnet/osmnet/internal/present/hint"
)

// orderArguments puts a command line in the order that package cli needs:
// commands, flags, "--", file names. It reports unknown commands and flags, and what
// package cli would drop or misread in silence.
func orderArguments(app *cli.App, args []string) ([]string, error) {
	command := &cli.Command{Flags: app.Flags, Subcommands: app.Commands}
	var path, files []string
	var flags []setting
	help := false
	for i := 0; i < len(args); i++ {
		switch arg := args[i]; {
		case arg == "--":
			files, i = append(files, args[i+1:]...), len(args)
		case arg == "-h" || arg == "--help" || arg == "-help" || arg == "help" && len(path) == 0:
			help = true
		case len(arg) > 1 && arg[0] == '-':
			s, words, err := readSetting(command, path, args[i:])
			if err != nil {
				return nil, err
			}
			flags, i = append(flags, s), i+words-1
		case len(files) == 0 && command.Command(arg) != nil:
			command, path = command.Command(arg), append(path, arg)
		case len(path) == 0 && arg == "version":
			flags = append(flags, setting{findFlag(app.Flags, "--version"), "true"})
		case len(path) == 0:
			return nil, usagef("unknown command %q; %s", arg, hint.Cure(arg, commandNames(command.Subcommands)))
		default:
			files = append(files, arg)
		}
	}
	if help {
		return append(path, "--help"), nil
	}
	words, err := settingWords(flags)
	return slices.Concat(path, words, []string{"--"}, files), err
}

// A setting is one use of a flag.
type setting struct {
	flag  cli.Flag
	value string
}

func (s setting) name() string { return dashed(s.flag.Names()[0]) }

// readSetting reads the flag at args[0], and says how many words it takes up.
func readSetting(command *cli.Command, path, args []string) (s setting, words int, err error) {
	typed, value, hasValue := strings.Cut(args[0], "=")
	flag := findFlag(command.Flags, typed)
	switch {
	case flag == nil:
		if nearest, near := hint.Nearest(strings.TrimLeft(typed, "-"), flagNames(command.Flags)); near {
			return s, 0, usagef("unknown flag %s; did you mean %s?", typed, dashed(nearest))
		}
		return s, 0, usagef("unknown flag %s; see \"%s --help\"", typed, strings.Join(append([]string{"osmnet"}, path...), " "))
	case !takesValue(flag):
		on, err := readSwitch(args)
		return setting{flag, strconv.FormatBool(on)}, 1, err
	case hasValue:
		return setting{flag, value}, 1, nil
	case len(args) == 1 || findFlag(command.Flags, args[1]) != nil:
		return s, 0, usagef("%s needs a value", typed)
	}
	return setting{flag, args[1]}, 2, nil
}

// readSwitch reads the flag at args[0], which is on or off.
func readSwitch(args []string) (bool, error) {
	typed, value, hasValue := strings.Cut(args[0], "=")
	if hasValue {
		if on, ok := parseSwitch(value); ok {
			return on, nil
		}
		return false, usagef("%s is %q; write %[1]s=true or %[1]s=false", typed, value)
	}
	if len(args) > 1 {
		on, isValue := parseSwitch(args[1])
		if isValue && !exists(args[1]) {
			return false, usagef("%s takes no value after a space; write %[1]s=%t", typed, on)
		}
	}
	return true, nil
}

func parseSwitch(word string) (on, ok bool) {
	switch strings.ToLower(word) {
	case "true", "t", "1", "yes", "on":
		return true, true
	case "false", "f", "0", "no", "off":
		return false, true
	}
	return false, false
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// settingWords spells settings out. A flag that collects a list may be repeated;
// any other would keep only its last value, so it may not have two.
func settingWords(settings []setting) (words []string, err error) {
	values := map[string]string{}
	for _, s := range settings {
		list, ok := s.flag.(cli.DocGenerationSliceFlag)
		switch earlier, repeated := values[s.name()]; {
		case !repeated || ok && list.IsSliceFlag():
			values[s.name()], words = s.value, append(words, s.name()+"="+s.value)
		case earlier != s.value:
			return nil, usagef("%s is given twice, as %q and %q, but takes one value; give it once", s.name(), earlier, s.value)
		}
	}
	return words, nil
}

// findFlag returns the flag that a word such as "--seed" stands for, or nil.
func findFlag(flags []cli.Flag, word string) cli.Flag {
	name, ok := strings.CutPrefix(word, "-")
	for _, flag := range flags {
		if ok && slices.Contains(flag.Names(), strings.TrimPrefix(name, "-")) {
			return flag
		}
	}
	return nil
}

func takesValue(flag cli.Flag) bool {
	f, ok := flag.(cli.DocGenerationFlag)
	return ok && f.TakesValue()
}

func dashed(name string) string {
	if len(name) == 1 {
		return "-" + name
	}
	return "--" + name
}

func flagNames(flags []cli.Flag) []string {
	var names []string
	for _, flag := range flags {
		if f, ok := flag.(cli.VisibleFlag); !ok || f.IsVisible() {
			names = append(names, flag.Names()...)
		}
	}
	return append(names, "help")
}

func commandNames(commands []*cli.Command) []string {
	var names []string
	for _, command := range commands {
		if !command.Hidden {
			names = append(names, command.Name)
		}
	}
	return names
}
