package table

import (
	"bufio"
	"fmt"
	"io"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// WriteText writes the table in aligned columns, for a terminal.
func (t *Table) WriteText(w io.Writer) error {
	out := bufio.NewWriter(w)
	if t.Caption != "" {
		fmt.Fprintf(out, "%s\n\n", oneLine(t.Caption))
	}
	lines := t.grid(func(s string) string { return s })
	pad(lines, t.rightAligned(), 0)
	for _, line := range lines {
		fmt.Fprintln(out, strings.TrimRight(strings.Join(line, "  "), " "))
	}
	if len(t.Notes) > 0 {
		fmt.Fprintln(out)
	}
	for _, note := range t.Notes {
		fmt.Fprintln(out, oneLine(note))
	}
	return out.Flush()
}

// WriteMarkdown writes the table in GitHub's Markdown, aligned so that its
// source reads well too.
func (t *Table) WriteMarkdown(w io.Writer) error {
	out := bufio.NewWriter(w)
	if t.Caption != "" {
		fmt.Fprintf(out, "%s\n\n", markdownParagraph(t.Caption))
	}
	lines, right := t.grid(markdownEscaper.Replace), t.rightAligned()
	rule := make([]string, len(t.Columns))
	for j, n := range pad(lines, right, len("---")) {
		rule[j] = strings.Repeat("-", n)
		if right[j] {
			rule[j] = rule[j][1:] + ":"
		}
	}
	for _, line := range append([][]string{lines[0], rule}, lines[1:]...) {
		fmt.Fprintf(out, "| %s |\n", strings.Join(line, " | "))
	}
	for _, note := range t.Notes {
		fmt.Fprintf(out, "\n%s\n", markdownParagraph(note))
	}
	return out.Flush()
}

var markdownEscaper = strings.NewReplacer(
	`\`, `\\`, "`", "\\`", `*`, `\*`, `_`, `\_`, `[`, `\[`, `]`, `\]`, `|`, `\|`,
	`~`, `\~`, `$`, `\$`, `#`, `\#`, `&`, `&amp;`, `<`, `&lt;`, `>`, `&gt;`,
)

// markdownParagraph also escapes what would start a list or a rule.
func markdownParagraph(s string) string {
	s = markdownEscaper.Replace(strings.TrimSpace(oneLine(s)))
	rest := strings.TrimLeft(s, "0123456789")
	digits := s[:len(s)-len(rest)]
	if digits == "" && strings.IndexAny(rest, "-+=") == 0 || digits != "" && strings.IndexAny(rest, ".)") == 0 {
		return digits + `\` + rest
	}
	return s
}

// pad gives the cells of each column one width, and returns those widths.
func pad(lines [][]string, right []bool, least int) []int {
	widths := make([]int, len(right))
	for j := range widths {
		widths[j] = least
		for _, line := range lines {
			widths[j] = max(widths[j], displayWidth(line[j]))
		}
		for _, line := range lines {
			space := strings.Repeat(" ", widths[j]-displayWidth(line[j]))
			if right[j] {
				line[j] = space + line[j]
			} else {
				line[j] += space
			}
		}
	}
	return widths
}

// displayWidth counts the terminal columns that s takes.
func displayWidth(s string) int {
	n := 0
	for _, r := range s {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			n += 2
		default:
			n++
		}
	}
	return n
}
