package main

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"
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
