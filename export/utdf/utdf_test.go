package utdf_test

import (
	"bytes"
	"context"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"pgregory.net/rapid"

	"github.com/osmnet/osmnet/export/utdf"
	"github.com/osmnet/osmnet/internal/testing/testenv"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/netimport"
)

const mainStreet = "../../internal/format/utdffile/testdata/main-street.csv"

func eachFile(t *testing.T, test func(t *testing.T, path string)) {
	t.Run("main-street", func(t *testing.T) { test(t, mainStreet) })
	for _, name := range []string{"bullhead", "grand-avenue", "tempe"} {
		t.Run(name, func(t *testing.T) { test(t, testenv.Shared(t, "utdf/"+name+".csv")) })
	}
}

func readFile(t failer, path string) []byte {
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatalf("%v", err)
	}
	return data
}

func save(t failer, dir string, data []byte) string {
	path := filepath.Join(dir, "saved.csv")
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatalf("%v", err)
	}
	return path
}

func importFile(t failer, path string) (*model.Network, *netimport.Summary) {
	n, summary, err := netimport.Read(context.Background(), path, netimport.Options{})
	if err != nil {
		t.Fatalf("%v", err)
	}
	return n, summary
}

func export(t failer, base string, n *model.Network, s *model.Solution) []byte {
	var out bytes.Buffer
	if _, err := utdf.Write(context.Background(), &out, base, n, s); err != nil {
		t.Fatalf("%v", err)
	}
	return out.Bytes()
}

// retimed returns a lawful timing in tenths of a second. Each signal keeps its
// plan, or gets the common cycle, half of it or its own. draw returns 0 to most.
func retimed(n *model.Network, draw func(most int) int) *model.Solution {
	s := &model.Solution{Timing: &model.Timing{Cycle: float64(60 + 2*draw(70))}}
	for i := range n.Intersections {
		x := &n.Intersections[i]
		if !x.Signal {
			continue
		}
		plan := n.PlanOf(x)
		if kind := draw(3); kind < 3 {
			plan = resplit(plan, []float64{s.Timing.Cycle, s.Timing.Cycle / 2, 0}[kind], draw)
		}
		seconds := float64(draw(int(math.Round(10*plan.Cycle))-1)) / 10
		s.Offsets = append(s.Offsets, model.Offset{ID: x.ID, Fraction: seconds / plan.Cycle, Seconds: seconds})
		s.Timing.Plans = append(s.Timing.Plans, plan)
	}
	return s
}

// resplit gives the phases their minimum and some more, and a cycle of at least the one asked for.
func resplit(plan model.Plan, cycle float64, draw func(int) int) model.Plan {
	plan.Phases = slices.Clone(plan.Phases)
	for i := range plan.Phases {
		plan.Phases[i].Green = plan.Phases[i].MinGreen + float64(draw(60))/10
	}
	_, end := plan.Starts()
	plan.Cycle = max(cycle, math.Ceil(end))
	for i := range plan.Phases {
		p := &plan.Phases[i]
		if i+1 < len(plan.Phases) && plan.Phases[i+1].Barrier == p.Barrier && plan.Phases[i+1].Ring == p.Ring {
			continue
		}
		starts, _ := plan.Starts()
		barrier := plan.Cycle
		if next := slices.IndexFunc(plan.Phases, func(o model.Phase) bool { return o.Barrier > p.Barrier }); next >= 0 {
			barrier = starts[next]
		}
		p.Green = barrier - starts[i] - p.Yellow - p.AllRed
	}
	return plan
}

// counter stands in for chance where one fixed timing will do.
func counter() func(int) int {
	state := 0
	return func(most int) int {
		state = (state*31 + 17) % 10007
		return state % (most + 1)
	}
}

func checkSamePlans(t failer, got, n *model.Network, s *model.Solution) {
	want, err := n.WithTiming(s.Timing)
	if err != nil {
		t.Fatalf("%v", err)
	}
	offsets := s.Offsets
	for i := range got.Intersections {
		if x := &got.Intersections[i]; x.Signal {
			diff := cmp.Diff(want.PlanOf(&want.Intersections[i]), got.PlanOf(x), cmpopts.EquateApprox(0, 1e-5), cmpopts.IgnoreFields(model.Phase{}, "MinGreen"))
			if diff != "" || math.Abs(*x.Offset-offsets[0].Seconds) > 1e-5 {
				t.Fatalf("node %d has the offset %v for %v, and:\n%s", x.ID, *x.Offset, offsets[0].Seconds, diff)
			}
			offsets = offsets[1:]
		}
	}
}

var timingRow = regexp.MustCompile(`^(Cycle Length|Offset|Master|MaxGreen|End|(Local)?(Start|Yield|Yield170)),`)

func checkRoundTrip(t failer, dir, base string, n *model.Network, s *model.Solution) {
	before, after := readFile(t, base), export(t, base, n, s)
	got, summary := importFile(t, save(t, dir, after))
	checkSamePlans(t, got, n, s)
	readRecords(t, after).check(t, got, readRecords(t, before))
	if notices := strings.Join(summary.Notices, "\n"); strings.Contains(notices, "controllers whose") {
		t.Fatalf("the records contradict each other:\n%s", notices)
	}
	old, lines := strings.Split(string(before), "\n"), strings.Split(string(after), "\n")
	timing := slices.IndexFunc(old, func(line string) bool { return strings.HasPrefix(line, "[Timeplans]") })
	for i := range max(len(old), len(lines)) {
		if old[i] != lines[i] && (i < timing || !timingRow.MatchString(old[i]) || strings.Count(old[i], ",") != strings.Count(lines[i], ",")) {
			t.Fatalf("line %d changed from %q to %q", i+1, old[i], lines[i])
		}
	}
}

func TestEveryFileComesBack(t *testing.T) {
	eachFile(t, func(t *testing.T, path string) {
		n, _ := importFile(t, path)
		if !bytes.Equal(export(t, path, n, nil), readFile(t, path)) {
			t.Error("the file changed without a solution")
		}
		checkRoundTrip(t, t.TempDir(), path, n, retimed(n, counter()))
	})
}

func TestImportingTheResultGivesTheSolution(t *testing.T) {
	for point := range 5 {
		text := regexp.MustCompile(`(Referenced To,\d),\d`).ReplaceAllString(string(readFile(t, mainStreet)), "$1,"+string(rune('0'+point)))
		base, dir := save(t, t.TempDir(), []byte(text)), t.TempDir()
		n, _ := importFile(t, base)
		testenv.Property(t, func(t *rapid.T) {
			s := retimed(n, func(most int) int { return rapid.IntRange(0, most).Draw(t, "") })
			for i, o := range s.Offsets { // A controller that is left alone keeps the records of the old reference point.
				if o.Seconds == *n.Intersections[2*i].Offset {
					t.Skip()
				}
			}
			checkRoundTrip(t, dir, base, n, s)
		})
	}
}

func TestTheFileKeepsItsForm(t *testing.T) {
	encoded := func(e encoding.Encoding) func(string) string {
		return func(text string) string {
			text, _ = e.NewEncoder().String(text)
			return text
		}
	}
	clean := readFile(t, mainStreet)
	n, _ := importFile(t, mainStreet)
	s := retimed(n, counter())
	want := string(export(t, mainStreet, n, s))
	for name, form := range map[string]func(string) string{
		"CRLF":           strings.NewReplacer("\n", "\r\n").Replace,
		"CR":             strings.NewReplacer("\n", "\r").Replace,
		"padded":         strings.NewReplacer("\n", ",,,\n").Replace,
		"spaced":         strings.NewReplacer(",", " , ").Replace,
		"tabs":           strings.NewReplacer(",", "\t").Replace,
		"semicolons":     strings.NewReplacer(",", ";").Replace,
		"decimal commas": strings.NewReplacer(",", ";", ".", ",").Replace,
		"quoted":         func(text string) string { return regexp.MustCompile(`[^,\n]+`).ReplaceAllString(text, `"$0"`) },
		"quoted commas":  func(text string) string { return regexp.MustCompile(`(\d+)\.(\d+)`).ReplaceAllString(text, `"$1,$2"`) },
		"titled":         func(text string) string { return "\"Morning\npeak\"\n\n" + strings.TrimSpace(text) },
		"UTF-8 marked":   encoded(unicode.UTF8BOM),
		"Windows-1252":   encoded(charmap.Windows1252),
		"UTF-16 LE":      encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16 BE":      encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"UTF-32":         encoded(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
	} {
		t.Run(name, func(t *testing.T) {
			base := save(t, t.TempDir(), []byte(form(string(clean))))
			same, _ := importFile(t, base)
			if diff := cmp.Diff(n, same, cmpopts.IgnoreFields(model.Network{}, "Imported", "Provenance")); diff != "" {
				t.Error(diff)
			}
			if diff := cmp.Diff(form(want), string(export(t, base, same, s))); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestClearancesStayTheFiles(t *testing.T) {
	n, _ := importFile(t, mainStreet)
	s := &model.Solution{Timing: &model.Timing{Cycle: 180}, Offsets: []model.Offset{{ID: 1}, {ID: 4}}} // stretches all
	var out bytes.Buffer
	changes, err := utdf.Write(t.Context(), &out, mainStreet, n, s)
	if err != nil || len(changes.KeptClearances) != 2 || !strings.Contains(out.String(), "MaxGreen,4,95,45,27,,,,,\nYellow,4,4,4,2,") {
		t.Errorf("%+v, %v:\n%s", changes, err, &out)
	}
}

func TestWhatCannotBeHandedBackIsRefused(t *testing.T) {
	other := save(t, t.TempDir(), bytes.Replace(readFile(t, mainStreet), []byte("Volume,1,20"), []byte("Volume,1,25"), 1))
	for want, spoil := range map[string]func(n *model.Network, s *model.Solution, base *string){
		"is not the file that the network was imported from": func(_ *model.Network, _ *model.Solution, base *string) { *base = other },
		"was not imported from a UTDF file":                  func(n *model.Network, _ *model.Solution, _ *string) { n.Imported = nil },
		"node 4 has other phases":                            func(n *model.Network, _ *model.Solution, _ *string) { n.Intersections[2].Phases[0].Ref = "9" },
		"phase 2 of node 1 would get 17 s of green, under its minimum of 19 s": func(_ *model.Network, s *model.Solution, _ *string) {
			s.Timing = &model.Timing{Cycle: 45}
		},
	} {
		n, _ := importFile(t, mainStreet)
		s, base := &model.Solution{Offsets: []model.Offset{{ID: 1}, {ID: 4}}}, mainStreet
		n.Intersections[0].Phases[0].MinGreen = 1
		spoil(n, s, &base)
		var out bytes.Buffer
		if _, err := utdf.Write(t.Context(), &out, base, n, s); err == nil || !strings.Contains(err.Error(), want) || out.Len() > 0 {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// Whatever can be imported comes back unchanged, and can take a new timing.
func FuzzRoundTrip(f *testing.F) {
	f.Add(readFile(f, mainStreet))
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, data []byte) {
		base := save(t, dir, data)
		n, _, err := netimport.Read(t.Context(), base, netimport.Options{})
		if err != nil || !bytes.HasPrefix(data, []byte("[")) {
			return
		}
		if !bytes.Equal(export(t, base, n, nil), data) {
			t.Fatal("the file changed without a solution")
		}
		s := &model.Solution{}
		for i := range n.Intersections {
			if x := &n.Intersections[i]; x.Signal {
				s.Offsets = append(s.Offsets, model.Offset{ID: x.ID, Fraction: 0.5 / n.PlanOf(x).Cycle, Seconds: 0.5})
			}
		}
		got, _ := importFile(t, save(t, dir, export(t, base, n, s)))
		for _, x := range got.Intersections {
			if x.Signal && math.Abs(*x.Offset-0.5) > 0.05 {
				t.Fatalf("node %d has the offset %v", x.ID, *x.Offset)
			}
		}
	})
}
