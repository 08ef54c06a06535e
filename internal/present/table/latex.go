package table

import (
	"bufio"
	"fmt"
	"io"
	"strings"
)

// rowsPerPage is the most rows that a floating table is trusted to hold.
const rowsPerPage = 40

// WriteLaTeX writes the table for \input. One that fits a page is a float that
// shrinks to the line's width; a longer one is a longtable. Its first line, a
// comment, names the package that it needs.
func (t *Table) WriteLaTeX(w io.Writer) error {
	out := bufio.NewWriter(w)
	lines, right := t.grid(latexEscaper.Replace), t.rightAligned()
	pad(lines, right, 0)
	var align strings.Builder
	for _, r := range right {
		if r {
			align.WriteByte('r')
		} else {
			align.WriteByte('l')
		}
	}
	var caption, notes string
	if t.Caption != "" {
		caption = `\caption{` + latexEscaper.Replace(oneLine(t.Caption)) + "}"
	}
	for _, note := range t.Notes {
		notes += `\par\smallskip\noindent{\footnotesize ` + latexEscaper.Replace(oneLine(note)) + "\\par}\n"
	}
	head, body := latexRows(lines[:1]), latexRows(lines[1:])
	if len(t.Rows) <= rowsPerPage {
		fmt.Fprintf(out, latexFloat, caption, align.String(), head, body, notes)
		return out.Flush()
	}
	if caption != "" {
		caption += `\\`
	}
	fmt.Fprintf(out, latexLong, align.String(), caption, head, body, notes)
	return out.Flush()
}

const latexFloat = `%% Needs \usepackage{graphicx}
\begin{table*}[tp]
%s\smallskip
\centerline{\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%%
\begin{tabular}{%s}
\hline
%s\hline
%s\hline
\end{tabular}}}
%s\end{table*}
`

const latexLong = `%% Needs \usepackage{longtable}
{\scriptsize\setlength{\tabcolsep}{3pt}
\begin{longtable}{%s}
%s
\hline
%[3]s\hline
\endfirsthead
\hline
%[3]s\hline
\endhead
%[4]s\hline
\end{longtable}}
%[5]s`

func latexRows(lines [][]string) string {
	var rows strings.Builder
	for _, line := range lines {
		rows.WriteString(strings.Join(line, " & ") + " \\\\\n")
	}
	return rows.String()
}

// latexEscaper disarms TeX's special characters, those that \\ would take for
// its argument, and ligatures, and spells the symbols that pdfLaTeX lacks.
var latexEscaper = strings.NewReplacer(
	`\`, `\textbackslash{}`, `{`, `\{`, `}`, `\}`, `$`, `\$`, `&`, `\&`, `#`, `\#`, `%`, `\%`, `_`, `\_`,
	`^`, `\textasciicircum{}`, `~`, `\textasciitilde{}`, `<`, `\textless{}`, `>`, `\textgreater{}`, `|`, `\textbar{}`,
	`[`, `{[}`, `]`, `{]}`, `*`, `{*}`, "`", `\textasciigrave{}`, `--`, `-{}-{}`,
	"ω", `$\omega$`, "Σ", `$\Sigma$`, "²", `$^2$`, "ᴴ", `$^H$`, "±", `$\pm$`, "×", `$\times$`, "−", `$-$`,
	"≥", `$\geq$`, "≤", `$\leq$`, "†", `\dag{}`, "‡", `\ddag{}`, "©", `\copyright{}`,
)
