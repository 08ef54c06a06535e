package table

import (
	"io"
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/osmnet/osmnet/internal/testing/testenv"
)

func sample() *Table {
	t := &Table{
		Caption: "50% <b>",
		Columns: []Column{{Name: "case"}, {Name: "omega", Title: "ω"}, {Name: "ratio"}},
		Notes:   []string{"1. A_note"},
	}
	t.Add(Text("=a|b\n\x1b"), Int(-14), Float(0.99876, 3))
	t.Add(Text(`東京\x`), Float(math.NaN(), 1))
	return t
}

func render(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var out strings.Builder
	if err := write(&out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestFormats(t *testing.T) {
	for name, test := range map[string]struct {
		write func(io.Writer) error
		want  string
	}{
		"csv": {sample().WriteCSV, "case,omega,ratio\n\"'=a|b\n\x1b\",-14,0.99876\n東京\\x,,\n"},
		"text": {sample().WriteText, `50% <b>

case      ω  ratio
=a|b    -14  0.999
東京\x

1. A_note
`},
		"markdown": {sample().WriteMarkdown, `50% &lt;b&gt;

| case    |   ω | ratio |
| ------- | --: | ----: |
| =a\|b   | -14 | 0.999 |
| 東京\\x |     |       |

1\. A\_note
`},
	} {
		if diff := cmp.Diff(test.want, render(t, test.write)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}

func TestLaTeXKeepsTextAsText(t *testing.T) {
	got := render(t, sample().WriteLaTeX)
	for _, want := range []string{
		`\caption{50\% \textless{}b\textgreater{}}`, `{tabular}{lrr}`, `$\omega$`,
		`=a\textbar{}b`, `東京\textbackslash{}x`, `A\_note`,
	} {
		if !strings.Contains(got, want) {
			t.Errorf("no %s in\n%s", want, got)
		}
	}
}

func TestGuardCSV(t *testing.T) {
	for text, want := range map[string]string{
		"": "", "Main St": "Main St", "'t Zand": "'t Zand", "a=b": "a=b",
		"=1+1": "'=1+1", " @x": "' @x", "-x": "'-x", "+x": "'+x", "\tx": "'\tx", "'=x": "''=x",
		"a;b": "a;b", "a;=1": "a;'=1", "a\t+1": "a\t'+1", "a\n@x": "a\n'@x", `a;"=1"`: `a;'"=1"`,
	} {
		if got := GuardCSV(text); got != want {
			t.Errorf("GuardCSV(%q) = %q, want %q", text, got, want)
		}
	}
	testenv.Property(t, func(t *rapid.T) {
		text := rapid.StringOf(rapid.SampledFrom([]rune("'= \t\n;-a"))).Draw(t, "text")
		got := GuardCSV(text)
		if strings.HasPrefix(strings.TrimLeft(got, " "), "\t") || strings.ReplaceAll(got, "'", "") != strings.ReplaceAll(text, "'", "") {
			t.Fatalf("%q became %q", text, got)
		}
		for piece := range strings.FieldsFuncSeq(got, func(r rune) bool { return strings.ContainsRune(";\t\n", r) }) {
			if strings.IndexAny(strings.TrimLeft(piece, " "), "=-") == 0 {
				t.Fatalf("%q became %q, which holds the formula %q", text, got, piece)
			}
		}
	})
}
