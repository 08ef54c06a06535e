package main

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/osmnet/osmnet/internal/present/hint"
)

var shells = map[string]func(w io.Writer, app *cli.App){
	"bash": writeBashCompletion,
	"fish": writeFishCompletion,
	"zsh":  writeZshCompletion,
}

func completionCommand() *cli.Command {
	return &cli.Command{
		Name:      "completion",
		Usage:     "print a script that completes commands and flags in a shell",
		ArgsUsage: "bash|zsh|fish",
		Description: describe("Put the line for your shell in its start-up file; in zsh, after compinit.",
			"source <(osmnet completion bash)",
			"source <(osmnet completion zsh)",
			"osmnet completion fish | source"),
		Action: func(c *cli.Context) error {
			if err := wantArgs(c, 1, 1); err != nil {
				return err
			}
			shell := c.Args().First()
			write, ok := shells[shell]
			if !ok {
				return usagef("unknown shell %q; %s", shell, hint.Cure(shell, slices.Sorted(maps.Keys(shells))))
			}
			var script strings.Builder
			write(&script, c.App)
			result := struct {
				Script string `json:"script"`
			}{script.String()}
			return ui(c).Answer(result, func(w io.Writer) { fmt.Fprint(w, result.Script) })
		},
	}
}

// completions returns the words that may follow a command, other than files.
func completions(flags []cli.Flag, subcommands []*cli.Command) string {
	words := commandNames(subcommands)
	for _, name := range flagNames(flags) {
		if len(name) > 1 && !slices.Contains(words, dashed(name)) {
			words = append(words, dashed(name))
		}
	}
	return strings.Join(words, " ")
}

func writeBashCompletion(w io.Writer, app *cli.App) {
	fmt.Fprintf(w, "_osmnet() {\n  local words='%s'\n  ((COMP_CWORD > 1)) && case ${COMP_WORDS[1]} in\n", completions(app.Flags, app.Commands))
	for _, command := range app.VisibleCommands() {
		fmt.Fprintf(w, "    %s) words='%s' ;;\n", command.Name, completions(command.Flags, command.Subcommands))
	}
	fmt.Fprint(w, `  esac
  local word=${COMP_WORDS[COMP_CWORD]}
  COMPREPLY=()
  # With no reply, the shell offers file names.
  if ((COMP_CWORD == 1)) || [[ $word == -* ]]; then
    COMPREPLY=($(compgen -W "$words" -- "$word"))
  fi
}
complete -o default -F _osmnet osmnet
`)
}

func writeZshCompletion(w io.Writer, app *cli.App) {
	fmt.Fprintf(w, "#compdef osmnet\n_osmnet() {\n  local -a offers=(%s)\n  ((CURRENT > 2)) && case $words[2] in\n", completions(app.Flags, app.Commands))
	for _, command := range app.VisibleCommands() {
		fmt.Fprintf(w, "    %s) offers=(%s) ;;\n", command.Name, completions(command.Flags, command.Subcommands))
	}
	fmt.Fprint(w, `  esac
  if ((CURRENT == 2)) || [[ $PREFIX == -* ]]; then
    compadd -a offers
  else
    _files
  fi
}
if [[ $funcstack[1] == _osmnet ]]; then _osmnet; else compdef _osmnet osmnet; fi
`)
}

func writeFishCompletion(w io.Writer, app *cli.App) {
	quote := strings.NewReplacer(`\`, `\\`, `'`, `\'`, "`", "", "\n", " ").Replace
	for _, command := range app.VisibleCommands() {
		fmt.Fprintf(w, "complete -c osmnet -f -n __fish_use_subcommand -a %s -d '%s'\n", command.Name, quote(command.Usage))
		for _, flag := range command.VisibleFlags() {
			fmt.Fprintf(w, "complete -c osmnet -n '__fish_seen_subcommand_from %s' -l %s", command.Name, flag.Names()[0])
			if takesValue(flag) {
				fmt.Fprint(w, " -r")
			}
			if f, ok := flag.(cli.DocGenerationFlag); ok {
				fmt.Fprintf(w, " -d '%s'", quote(f.GetUsage()))
			}
			fmt.Fprintln(w)
		}
	}
}
