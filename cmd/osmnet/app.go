package main

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/osmnet/osmnet/cmd/osmnet/internal/console"
	"github.com/osmnet/osmnet/cmd/osmnet/internal/quickstart"
	"github.com/osmnet/osmnet/internal/format/atomicfile"
	"github.com/osmnet/osmnet/internal/version"
)

// commands returns the subcommands in the order of the help: first use, the
// steps of the main job, the experiments, and then the aids.
func commands() []*cli.Command {
	return []*cli.Command{
		runCommand(),
		buildCommand(), importCommand(), evaluateCommand(), solveCommand(), retimeCommand(), verifyCommand(), reportCommand(), exportCommand(),
		paperCommand(), sweepCommand(), simulateCommand(),
		infoCommand(), fetchCommand(), completionCommand(), sweepWorkerCommand(),
	}
}

type consoleKey struct{}

// execute runs the command line args, which exclude the program's name.
func execute(ctx context.Context, out *console.Console, args []string) error {
	app := newApp()
	app.Writer, app.ErrWriter = out.Out, out.Err
	args, err := orderArguments(app, args)
	if err != nil {
		return err
	}
	return app.RunContext(context.WithValue(ctx, consoleKey{}, out), append([]string{app.Name}, args...))
}

func newApp() *cli.App {
	app := &cli.App{
		Name:      "osmnet",
		Usage:     "traffic signal timing for maps, SUMO scenarios and Synchro files, with a proof of how good the offsets are",
		UsageText: "osmnet COMMAND [FILE...] [flags]",
		Description: describe(`"osmnet COMMAND --help" explains a command. Flags may stand before or after the file names.`,
			"osmnet run -o town",
			"osmnet run city.osm.pbf --center -122.273,37.872 --intersections 400 -o city"),
		Flags: append(commonFlags(), &cli.BoolFlag{Name: "version", Aliases: []string{"v"}, Usage: "print the version"}),
		// A file name or a box may hold commas.
		DisableSliceFlagSeparator: true,
		HideHelpCommand:           true,
		Before:                    setUpConsole,
		Action:                    runBare,
		OnUsageError:              flagError,
		// main reports errors, and chooses the exit code.
		ExitErrHandler: func(*cli.Context, error) {},
	}
	hideZeroDefaults(app.Flags)
	for _, command := range commands() {
		app.Commands = append(app.Commands, complete(command))
	}
	return app
}

// complete adds to a command what all commands share.
func complete(command *cli.Command) *cli.Command {
	command.Flags = append(command.Flags, commonFlags()...)
	hideZeroDefaults(command.Flags)
	command.HideHelpCommand = true
	command.OnUsageError = flagError
	command.Before = setUpConsole
	if command.Action != nil {
		command.Action = asWork(command.Action)
	}
	for _, sub := range command.Subcommands {
		complete(sub)
	}
	return command
}

// asWork readies the heap for an action, and shows progress in every stretch of it
// that has no bar of its own.
func asWork(action cli.ActionFunc) cli.ActionFunc {
	return func(c *cli.Context) error {
		quickstart.PrepareHeap()
		defer ui(c).Progress("working").Close()
		return action(c)
	}
}

func commonFlags() []cli.Flag {
	return []cli.Flag{
		&cli.BoolFlag{Name: "json", Usage: "print the result as JSON"},
		&cli.BoolFlag{Name: "quiet", Aliases: []string{"q"}, Usage: "print only warnings and errors"},
	}
}

// hideZeroDefaults keeps "(default: false)" out of the help.
func hideZeroDefaults(flags []cli.Flag) {
	for _, flag := range flags {
		if f, ok := flag.(*cli.BoolFlag); ok && !f.Value {
			f.DisableDefaultText = true
		}
	}
}

func setUpConsole(c *cli.Context) error {
	out := ui(c)
	out.JSON, out.Quiet = c.Bool("json"), c.Bool("quiet")
	if atomicfile.IsStdout(c.String("output")) {
		out.Out = out.Err // The summary must not end up inside the output.
	}
	return nil
}

// runBare serves a command line that names no command.
func runBare(c *cli.Context) error {
	if !c.Bool("version") {
		c.App.Writer = c.App.ErrWriter
		if err := cli.ShowAppHelp(c); err != nil {
			return err
		}
		return usagef(`no command given; "osmnet run" solves a sample town`)
	}
	result := struct {
		Version string `json:"version"`
	}{version.Number}
	return ui(c).Answer(result, func(w io.Writer) { fmt.Fprintln(w, "osmnet", version.Number) })
}

// ui returns the console through which a command prints everything.
func ui(c *cli.Context) *console.Console { return c.Context.Value(consoleKey{}).(*console.Console) }

// await shows a spinner during work that takes no context. On Ctrl-C it
// returns at once and leaves the work behind, so the command must then end.
func await(c *cli.Context, label string, work func() error) error {
	bar := ui(c).Progress(label)
	defer bar.Close()
	done := make(chan error, 1)
	go func() { done <- work() }()
	select {
	case err := <-done:
		return err
	case <-c.Done():
		atomicfile.Abandon()
		return c.Err()
	}
}

// describe returns the Description of a command: some text, then examples.
func describe(text string, examples ...string) string {
	heading := "Example:"
	if len(examples) > 1 {
		heading = "Examples:"
	}
	return strings.Join(append([]string{text + "\n\n" + heading}, examples...), "\n  ")
}

// outputFlag returns -o, whose value is c.String("output").
func outputFlag(usage, defaultPath string) cli.Flag {
	return &cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: usage, Value: defaultPath, TakesFile: true}
}

// outputFile returns the value of -o, having checked that it can take a file
// and is none of the command's arguments or other inputs.
func outputFile(c *cli.Context, otherInputs ...string) (string, error) {
	path := c.String("output")
	if path == "" {
		return "", usagef("%s needs a file to write; name it with -o", c.Command.Name)
	}
	return path, atomicfile.Check(path, append(c.Args().Slice(), otherInputs...)...)
}
