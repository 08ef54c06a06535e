package spreadsheet

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func open(ctx context.Context, t *testing.T, data string) (*Sheet, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "in")
	if err := os.WriteFile(path, []byte(data), 0o600); err != nil {
		t.Fatal(err)
	}
	return Open(ctx, path, func(cells []string) bool { return slices.Contains(cells, "flow") })
}

func rowsOf(t *testing.T, data string) (s *Sheet, rows []Row) {
	t.Helper()
	s, err := open(t.Context(), t, data)
	if err != nil {
		t.Fatal(err)
	}
	for row, err := range s.Rows() {
		if err != nil {
			t.Fatal(err)
		}
		rows = append(rows, row)
	}
	return s, rows
}

func TestSeparatorsAndLineEnds(t *testing.T) {
	want := []Row{{1, []string{"Counts"}}, {3, []string{"id", "flow"}}, {4, []string{"ß", "2"}}}
	for _, separator := range []string{",", ";", "\t", "|"} {
		for _, end := range []string{"\n", "\r", "\r\n", "\r\r\n"} {
			_, got := rowsOf(t, strings.NewReplacer(",", separator, "\n", end).Replace("Counts\n\nid,flow\n\xdf,2\n"))
			if diff := cmp.Diff(want, got); diff != "" {
				t.Errorf("%q, %q: %s", separator, end, diff)
			}
		}
	}
}

func TestALoneMarkIsReadOnlyWhereTheSheetSettlesIt(t *testing.T) {
	const refused = 0
	for _, c := range []struct {
		separator, beside, text string
		want                    float64
	}{
		{",", "4", "1.200", 1.2},
		{",", "4", "1,200", refused},
		{",", "400.5", "1,200", 1200},
		{",", "400,5", "1.200", refused},
		{";", "4", "1,200", 1.2},
		{";", "400,5", "1.200", 1200},
		{";", "400.5", "1,200", refused},
		{";", "400.5", "1.200", refused},
		{";", "1,000.5", "1,200", refused},
		{"\t", "4", "1.200", refused},
		{"\t", "0.5", "1.200", 1.2},
		{"\t", "0.5", "1,200", 1200},
		{";", "4", "1'234'567,5", 1234567.5},
		{",", "4", "0x1p3", refused},
	} {
		s, _ := rowsOf(t, "id"+c.separator+"flow\n1"+c.separator+`"`+c.beside+`"`)
		if got, err := s.Number(c.text); got != c.want || (err != nil) != (c.want == refused) {
			t.Errorf("%+v: got %v, %v", c, got, err)
		}
	}
}

// workbook returns one that Gnumeric saved, with an edit to the text of its parts.
func workbook(t *testing.T, old, edited string) string {
	t.Helper()
	r, err := zip.OpenReader("testdata/gnumeric.xlsx")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = r.Close() }()
	var data bytes.Buffer
	w := zip.NewWriter(&data)
	for _, part := range r.File {
		text, _ := fs.ReadFile(r, part.Name)
		out, _ := w.Create(part.Name)
		_, _ = out.Write(bytes.ReplaceAll(text, []byte(old), []byte(edited)))
	}
	_ = w.Close()
	return data.String()
}

func TestWorkbook(t *testing.T) {
	s, got := rowsOf(t, workbook(t, "", ""))
	want := []Row{{2, []string{"", "flow", "share", "time"}}, {4, []string{"", "1234.625", "0.125", "1899-12-30T07:30:00Z"}}}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	if place := s.Place(got[1]); !strings.HasSuffix(place, `sheet "Monday", row 4`) || !slices.Equal(s.Others, []string{"Tuesday"}) {
		t.Errorf("got %s, and the others %q", place, s.Others)
	}
	for text, want := range map[string]float64{"1.234": 1.234, "1.200": 0, "1,200": 0} {
		if got, _ := s.Number(text); got != want {
			t.Errorf("%s is read as %v", text, got)
		}
	}
}

func archive(size uint64) string {
	var data bytes.Buffer
	w := zip.NewWriter(&data)
	_, _ = w.CreateRaw(&zip.FileHeader{Name: "content.xml", UncompressedSize64: size})
	_ = w.Close()
	return data.String()
}

func TestRefusals(t *testing.T) {
	for _, c := range [][2]string{
		{"id,count\n", "no header row"},
		{"flow\n" + strings.Repeat(",", longestLine+1), "line 2 is longer than the limit of 1 MiB"},
		{"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\x00\x00>", "save the sheet as CSV or .xlsx"},
		{"PK\x03\x04", "no sound .xlsx workbook"},
		{workbook(t, "</row>", ""), "no sound .xlsx workbook"},
		{workbook(t, `<c r="B2"`, `<c r="A2" t="s"><v>-1</v></c><c r="B2"`), "a cell's text is missing"},
		{workbook(t, `count="`, `count="9000000000`), "it declares"},
		{archive(0), "no sound .xlsx workbook"},
		{archive(WorkbookLimit + 1), "unpacks to more than the limit of 1 GiB"},
	} {
		if _, err := open(t.Context(), t, c[0]); err == nil || !strings.Contains(err.Error(), c[1]) {
			t.Errorf("got %v, want %q", err, c[1])
		}
	}
}

func TestRowsStopWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	s, err := open(ctx, t, "flow\n1\n2\n")
	if err != nil {
		t.Fatal(err)
	}
	for _, err = range s.Rows() {
		cancel()
	}
	if !errors.Is(err, context.Canceled) {
		t.Errorf("the rows end in %v", err)
	}
}
