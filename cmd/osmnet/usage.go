package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/osmnet/osmnet/internal/present/hint"
)

// A usageError is a fault in the command line, as opposed to one in the files.
type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// wantArgs checks the number of file names. A negative most sets no limit.
func wantArgs(c *cli.Context, least, most int) error {
	usage := strings.TrimSpace(c.Command.HelpName + " " + c.Command.ArgsUsage)
	switch {
	case c.NArg() < least:
		return usagef("too few arguments; usage: %s", usage)
	case most >= 0 && c.NArg() > most:
		return usagef("unexpected argument %q; usage: %s", c.Args().Get(most), usage)
	}
	return nil
}

// flagError rewords a complaint of package flag about a value.
func flagError(c *cli.Context, err error, _ bool) error {
	message := strings.Replace(err.Error(), " for flag -", " for --", 1)
	message = strings.TrimSuffix(message, ": parse error")
	for _, flag := range c.Command.Flags {
		if strings.HasSuffix(message, " --"+flag.Names()[0]) {
			message += expectedValue(flag)
		}
	}
	return usagef("%s; see \"%s --help\"", message, c.Command.HelpName)
}

func expectedValue(flag cli.Flag) string {
	switch flag.(type) {
	case *cli.IntFlag, *cli.Int64Flag:
		return ": it takes a whole number"
	case *cli.UintFlag, *cli.Uint64Flag:
		return ": it takes a whole number, 0 or more"
	case *cli.Float64Flag:
		return ": it takes a number, such as 1.5"
	case *cli.DurationFlag:
		return ": it takes a duration, such as 30s or 5m"
	}
	return ""
}

// arrange puts a command line in the order that package cli needs: commands,
// flags, "--", file names. It reports unknown commands and flags.
func arrange(app *cli.App, args []string) ([]string, error) {
	command := &cli.Command{Flags: app.Flags, Subcommands: app.Commands}
	var path, flags, files []string
	help := false
	for i := 0; i < len(args); i++ {
		switch arg := args[i]; {
		case arg == "--":
			files, i = append(files, args[i+1:]...), len(args)
		case arg == "-h" || arg == "--help" || arg == "-help" || arg == "help" && len(path) == 0:
			help = true
		case len(arg) > 1 && arg[0] == '-':
			words, err := flagWords(command, path, args[i:])
			if err != nil {
				return nil, err
			}
			flags, i = append(flags, words...), i+len(words)-1
		case len(files) == 0 && command.Command(arg) != nil:
			command, path = command.Command(arg), append(path, arg)
		case len(path) == 0 && arg == "version":
			flags = append(flags, "--version")
		case len(path) == 0:
			return nil, usagef("unknown command %q; %s", arg, hint.Cure(arg, commandNames(command.Subcommands)))
		default:
			files = append(files, arg)
		}
	}
	if help {
		return append(path, "--help"), nil
	}
	return slices.Concat(path, flags, []string{"--"}, files), nil
}

// flagWords returns the one or two words that make up the flag at args[0].
func flagWords(command *cli.Command, path, args []string) ([]string, error) {
	typed, _, hasValue := strings.Cut(args[0], "=")
	flag := findFlag(command.Flags, typed)
	switch {
	case flag == nil:
		if nearest, near := hint.Nearest(strings.TrimLeft(typed, "-"), flagNames(command.Flags)); near {
			return nil, usagef("unknown flag %s; did you mean %s?", typed, dashed(nearest))
		}
		return nil, usagef("unknown flag %s; see \"%s --help\"", typed, strings.Join(append([]string{"osmnet"}, path...), " "))
	case hasValue || !takesValue(flag):
		return args[:1], nil
	case len(args) == 1 || findFlag(command.Flags, args[1]) != nil:
		return nil, usagef("%s needs a value", typed)
	}
	return args[:2], nil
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
