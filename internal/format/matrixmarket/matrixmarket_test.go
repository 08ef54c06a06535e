package matrixmarket

import (
	"bytes"
	"compress/gzip"
	"math/cmplx"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/osmnet/osmnet/internal/format/textfile"
	"github.com/osmnet/osmnet/internal/testing/testenv"
	"github.com/osmnet/osmnet/solve"
)

// file turns "kind; line; line" into the text of a file.
func file(short string) string {
	return "%%MatrixMarket matrix " + strings.ReplaceAll(short, "; ", "\n") + "\n"
}

// parse reads a file with the given contents.
func parse(t *testing.T, contents string) (solve.Matrix, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "W.mtx")
	if err := os.WriteFile(path, []byte(contents), 0o600); err != nil {
		t.Fatal(err)
	}
	f, err := textfile.Open(t.Context(), path, textfile.Matrix)
	if err != nil {
		return solve.Matrix{}, err
	}
	defer f.Close()
	return Parse(f)
}

func parseDense(t *testing.T, text string) [][]complex128 {
	t.Helper()
	m, err := parse(t, text)
	if err != nil {
		t.Fatal(err)
	}
	if err := m.Validate(); err != nil {
		t.Fatal(err)
	}
	rows := make([][]complex128, m.Size)
	for i := range rows {
		rows[i] = make([]complex128, m.Size)
	}
	for _, e := range m.Entries {
		rows[e.Row][e.Col] += e.Value
		rows[e.Col][e.Row] = cmplx.Conj(rows[e.Row][e.Col])
	}
	return rows
}

var (
	realMatrix    = [][]complex128{{1, 2, 0}, {2, 0, -3}, {0, -3, 4}}
	complexMatrix = [][]complex128{{1, 2 - 5i}, {2 + 5i, -3}}
)

func TestEveryLayoutFieldAndSymmetry(t *testing.T) {
	for short, want := range map[string][][]complex128{
		"coordinate real symmetric; 3 3 4; 1 1 1; 2 1 2; 3 2 -3; 3 3 4":                 realMatrix,
		"coordinate integer symmetric; 3 3 4; 3 3 4; 1 2 2; 2 3 -3; 1 1 1":              realMatrix,
		"coordinate double hermitian; 3 3 5; 1 1 1; 2 1 .5; 2 1 1.5; 3 2 -3; 3 3 .4D+1": realMatrix,
		"coordinate real general; 3 3 6; 1 1 1; 2 1 2; 1 2 2; 3 2 -3; 2 3 -3; 3 3 4":    realMatrix,
		"array real symmetric; 3 3; 1; 2; 0; 0; -3; 4":                                  realMatrix,
		"array integer general; 3 3; 1; 2; 0; 2; 0; -3; 0; -3; 4":                       realMatrix,
		"coordinate complex hermitian; 2 2 3; 1 1 1 0; 2 1 2 5; 2 2 -3 0":               complexMatrix,
		"coordinate complex hermitian; 2 2 3; 1 1 1 1e-17; 1 2 2 -5; 2 2 -3 0":          complexMatrix,
		"array complex hermitian; 2 2; 1 0; 2 5; -3 0":                                  complexMatrix,
		"array complex general; 2 2; 1 0; 2 5; 2 -5; -3 0":                              complexMatrix,
		"array complex skew-symmetric; 2 2; 0 1":                                        {{0, -1i}, {1i, 0}},
		"coordinate complex symmetric; 2 2 1; 2 1 7 0":                                  {{0, 7}, {7, 0}},
		"coordinate pattern symmetric; 2 2 2; 2 1; 2 2":                                 {{0, 1}, {1, 1}},
		"coordinate real general; 2 2 2; 2 1 1.00000000000001; 1 2 0.99999999999999":    {{0, 1}, {1, 0}},
		"coordinate real general; 1 1 0":                                                {{0}},
	} {
		t.Run(short, func(t *testing.T) {
			if diff := cmp.Diff(want, parseDense(t, file(short))); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func gzipped(t *testing.T, text string) string {
	t.Helper()
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	if _, err := w.Write([]byte(text)); err != nil || w.Close() != nil {
		t.Fatal("cannot compress")
	}
	return out.String()
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	plain := file("coordinate complex hermitian; % a comment; 2 2 3; 1 1 1 0; 2 1 2 5; 2 2 -3 0")
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(plain)
	if err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{
		"byte-order mark":  "\ufeff" + plain,
		"UTF-16":           utf16,
		"CRLF":             strings.ReplaceAll(plain, "\n", "\r\n"),
		"CR":               strings.ReplaceAll(plain, "\n", "\r"),
		"blank lines":      "\n" + strings.ReplaceAll(plain, "\n", " \n\n "),
		"tabs":             strings.ReplaceAll(plain, " ", "\t"),
		"capitals":         strings.ToUpper(plain),
		"Latin-1 comment":  strings.Replace(plain, "a comment", "L\xf6fberg", 1),
		"comment at end":   plain + "% done",
		"no last newline":  strings.TrimSpace(plain),
		"one percent sign": plain[1:],
		"gzip":             gzipped(t, plain),
	} {
		t.Run(name, func(t *testing.T) {
			if diff := cmp.Diff(complexMatrix, parseDense(t, text)); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestErrorsNameThePlaceAndTheCause(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{"", "the file is empty"},
		{"\x00\x00\x00\x0d\n\x09OSMHeader", "binary file"},
		{gzipped(t, file("array real general; 1 1; 1"))[:30], "is truncated"},
		{file(strings.Repeat("0", longestLine)), "line 1 is longer than the limit"},
		{"2 2 1\n1 1 1\n", `line 1: found "2 2 1", but a Matrix Market file starts with`},
		{file("coordinate quaternion general"), `line 1: found "quaternion" in place of real or`},
		{file("array pattern general"), "line 1: an array cannot be a pattern"},
		{file("array real general"), "ends before the line that gives the matrix's size"},
		{file("coordinate real general; 2 2"), `line 2: found "2 2", but the size line must be "rows columns entries"`},
		{file("coordinate real general; 2 2 -1"), "in whole numbers"},
		{file("coordinate real general; 2 3 0"), "line 2: the matrix has 2 rows and 3 columns"},
		{file("coordinate real general; 0 0 0"), "has 0 rows"},
		{file("array real general; 2000000000 2000000000; 1"), "ends after 1 of 4000000000000000000 entries"},
		{file("coordinate real general; 2 2 1; 1 1 1; 2 2 1"), "line 4: there are more entries than the 1"},
		{file("coordinate real general; 2 2 1; 0 0 1"), `line 3: the row is "0"; it must be a whole number from 1 to 2`},
		{file("coordinate real general; 2 2 1; 1 3 1"), `line 3: the column is "3"`},
		{file("coordinate real general; 2 2 1; 1 1 1 2"), `is "row column value"`},
		{file("coordinate complex general; 2 2 1; 1 1 1"), `is "row column real imaginary"`},
		{file("coordinate real general; 2 2 1; 1 1 1,5"), `line 3: "1,5" is not a finite number`},
		{file("coordinate real general; 2 2 1; 1 1 nan"), "not a finite number"},
		{file("coordinate real general; 2 2 1; 1 1 1e999"), "not a finite number"},
		{file("coordinate real symmetric; 2 2 1; 2 1 1e308"), "too large"},
		{file("coordinate integer general; 2 2 1; 1 1 1.5"), "1.5 is no integer"},
		{file("coordinate real symmetric; 2 2 2; 2 1 1; 1 2 1"), "lines 3 and 4 give both (2, 1) and (1, 2)"},
		{file("coordinate real general; 2 2 2; 2 1 1; 1 2 1.001"), "line 4: the matrix is not Hermitian: entry (2, 1) is 1 but (1, 2) is 1.001; save"},
		{file("coordinate real general; 2 2 1; 2 1 1e-30"), `write "hermitian" for "general"`},
		{file("coordinate complex symmetric; 2 2 1; 2 1 1 2"), "(2, 1) is 1+2i but (1, 2) is 1+2i"},
		{file("coordinate complex hermitian; 2 2 1; 2 2 1 2"), "diagonal entry (2, 2) is 1+2i"},
		{file("coordinate real skew-symmetric; 2 2 1; 2 1 1"), "(2, 1) is 1 but (1, 2) is -1"},
		{file("coordinate real skew-symmetric; 2 2 1; 1 1 1"), "no entries on the diagonal"},
		{strings.ReplaceAll(file("array real general; ; 1 1; x"), "\n", "\r\n"), "line 4:"},
	} {
		if _, err := parse(t, c.text); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.200q: got error %v, want one with %q", c.text, err, c.want)
		}
	}
}

func TestWriteKeepsEveryDigit(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		number := rapid.Float64Range(-1e100, 1e100)
		m := solve.Matrix{Size: rapid.IntRange(1, 6).Draw(t, "size")}
		for row := range m.Size {
			for col := range row + 1 {
				value := complex(number.Draw(t, "real"), float64(row-col)*number.Draw(t, "imaginary"))
				if value != 0 {
					m.Entries = append(m.Entries, solve.Entry{Row: row, Col: col, Value: value})
				}
			}
		}
		var out bytes.Buffer
		if err := Write(&out, m, []string{"a comment"}); err != nil {
			t.Fatal(err)
		}
		got, err := Parse(&out)
		if diff := cmp.Diff(m, got); err != nil || diff != "" {
			t.Fatal(err, diff)
		}
	})
}

func TestSciPyAgreesBothWays(t *testing.T) {
	testenv.PythonModule(t, "scipy", "python3-scipy")
	const script = `
import numpy, scipy.io, scipy.sparse
w = scipy.io.mmread("ours.mtx").toarray()
assert (w == numpy.array([[1, 2-5j], [2+5j, -3]])).all(), w
scipy.io.mmwrite("array.mtx", w)
scipy.io.mmwrite("general.mtx", w, symmetry="general")
scipy.io.mmwrite("coordinate.mtx", scipy.sparse.coo_matrix(w))
`
	var ours bytes.Buffer
	m := solve.Matrix{Size: 2, Entries: []solve.Entry{{Value: 1}, {Row: 1, Value: 2 + 5i}, {Row: 1, Col: 1, Value: -3}}}
	if err := Write(&ours, m, []string{"a comment"}); err != nil {
		t.Fatal(err)
	}
	python := exec.CommandContext(t.Context(), testenv.Python, "-c", script)
	python.Dir = t.TempDir()
	if err := os.WriteFile(filepath.Join(python.Dir, "ours.mtx"), ours.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	if out, err := python.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	for _, name := range []string{"array.mtx", "general.mtx", "coordinate.mtx"} {
		text, err := os.ReadFile(filepath.Join(python.Dir, name))
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(complexMatrix, parseDense(t, string(text))); diff != "" {
			t.Error(name, diff)
		}
	}
}
