package report

import (
	"fmt"
	"html"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/export/internal/fixture"
	"github.com/osmnet/osmnet/export/internal/scene"
	"github.com/osmnet/osmnet/internal/testing/testnet"
	"github.com/osmnet/osmnet/model"
)

func written(t *testing.T, n *model.Network, s *model.Solution) string {
	t.Helper()
	var b strings.Builder
	if err := Write(&b, n, s); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

// words returns what the summary of a page says.
func words(page string) string {
	summary := page[strings.Index(page, "<aside"):strings.Index(page, "</aside>")]
	plain := regexp.MustCompile(`</?(strong|code|em)>`).ReplaceAllString(summary, "")
	return strings.Join(strings.Fields(html.UnescapeString(regexp.MustCompile(`<[^>]*>`).ReplaceAllString(plain, " "))), " ")
}

func TestBoundsInWords(t *testing.T) {
	for want, change := range map[string]func(*model.Solution){
		"75% lower than with all offsets at zero. Before: all offsets zero 13.509 After: these offsets 3.3774 Proven lower bound 3.3605": func(*model.Solution) {},

		"would save at most 0.5% more.":                     func(*model.Solution) {},
		"would save at most 100% more.":                     func(s *model.Solution) { s.Lower = -1 },
		"No offsets are better":                             func(s *model.Solution) { s.Lower = s.Upper },
		"ran out of time; the bound holds":                  func(s *model.Solution) { s.Status = "time_limit" },
		"at 41.2 s, against 50 s at the least queue cost":   func(s *model.Solution) { s.Delay = &model.Delay{Before: 50, After: 41.23} },
		"After: these offsets 3.3774 No bound is shown":     func(s *model.Solution) { s.Lower = 4 },
		"After: these offsets 13.509 No bound is shown":     func(s *model.Solution) { s.Offsets = []model.Offset{{ID: 10}, {ID: 20}, {ID: 30}} },
		"The queue cost is 75% higher than with all offset": func(s *model.Solution) { s.Offsets[1] = model.Offset{ID: 20, Fraction: 0.75, Seconds: 45} },
	} {
		s := fixture.GreenWave()
		change(s)
		if got := words(written(t, fixture.Avenue(0), s)); !strings.Contains(got, want) {
			t.Errorf("no %q in %q", want, got)
		}
	}
	if got := words(written(t, fixture.Avenue(0), nil)); !strings.Contains(got, "not solved yet") || strings.Contains(got, "Proven") {
		t.Errorf("without a solution: %q", got)
	}
}

func TestFigures(t *testing.T) {
	for _, c := range [][2]string{
		{room(99.8201, 100), "0.18%"},
		{room(99.8199, 100), "0.19%"},
		{room(100-1e-9, 100), "0.001%"},
		{change(100, 0.3), "99.7% lower"},
		{change(100, 100.01), ""},
		{change(0, 0), ""},
		{figure(1234567.8), "1,234,568"},
		{figure(0.0123456), "0.012346"},
		{figure(0), "0"},
		{title(model.Provenance{Inputs: []model.Input{{Name: "st.louis.osm.bz2"}}}), "st.louis"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestProvenanceStaysText(t *testing.T) {
	n, markup := fixture.Renamed(), fixture.Names[0]
	n.Provenance = model.Provenance{Inputs: []model.Input{{Name: markup}}, Region: markup, Attribution: markup, Options: map[string]string{markup: markup}}
	n.Dropped[0].Reason = markup
	page := written(t, n, fixture.GreenWave())
	if strings.Contains(page, "<img") || strings.Count(page, "</script>") != 2 || strings.Count(words(page), markup) != 6 {
		t.Errorf("markup got through, or was lost, in %q", words(page))
	}
}

func TestSameBytesEveryTime(t *testing.T) {
	for _, c := range fixture.Cases(t) {
		if first := written(t, c.Network, c.Solution); first != written(t, c.Network, c.Solution) {
			t.Errorf("%s: two reports differ", c.Name)
		}
	}
}

func TestStreetsGoOn(t *testing.T) {
	const none = scene.None
	renamed := fixture.Avenue(0)
	renamed.Links[2].Name = "Short Avenue"
	// The second link sets off backwards, and so ends against the way it began.
	hairpin := fixture.Avenue(0)
	road := hairpin.Links[1].Geometry
	first, last := road[0], road[len(road)-1]
	hairpin.Links[1].Geometry = orb.LineString{first, {2*first[0] - last[0], 2*first[1] - last[1]}, last}
	for name, c := range map[string]struct {
		network *model.Network
		want    []int
	}{
		"by name":             {fixture.Avenue(0), []int{1, 2, 9, 6, 7, 8, none, none, none, none}},
		"to a new name":       {renamed, []int{1, none, none, 6, 7, 8, none, none, none, none}},
		"not round a hairpin": {hairpin, []int{none, none, 9, 6, 7, 8, none, none, none, none}},
		"with the traffic":    {fixture.Bare(), []int{1, 2, none, none, none, none}},
		"straight on":         {testnet.Crossing(), []int{6, 7, 4, 5, none, none, none, none}},
	} {
		sc, err := scene.NewDrawable(c.network, nil)
		if err != nil {
			t.Fatal(err)
		}
		if got := continuations(sc); !slices.Equal(got, c.want) {
			t.Errorf("%s: %v, want %v", name, got, c.want)
		}
	}
}

func TestTheExistingPlanIsTheBaseline(t *testing.T) {
	n := fixture.Avenue(0)
	n.Intersections[1].Offset, n.Intersections[2].Offset = new(15.0), new(15.0)
	// Only link 2 misses the wave, and adds 2·10² / 4π².
	if got, want := words(written(t, n, fixture.GreenWave())), "60% lower than with the existing plan. Before: the existing plan 8.4434"; !strings.Contains(got, want) {
		t.Errorf("no %q in %q", want, got)
	}
}

func TestAStreetShowsTheGreensOfItsOwnMovement(t *testing.T) {
	n := testnet.ProtectedLeft(t)
	n.Intersections[0].Phases[1].Permitted = nil
	sc, err := scene.NewDrawable(n, nil)
	if err != nil {
		t.Fatal(err)
	}
	layouts, err := layOut(sc)
	if err != nil {
		t.Fatal(err)
	}
	p := newPayload(sc, layouts)
	var got []string
	for _, light := range p.Timings[0].Lights[0] {
		got = append(got, fmt.Sprint(p.Words[int(light[0])], light[1:]))
	}
	if want := []string{"through[0 51]", "left[0 12]"}; !slices.Equal(got, want) {
		t.Errorf("lights %q, want %q", got, want)
	}
}
