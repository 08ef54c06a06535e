package report

import (
	"fmt"
	"html"
	"regexp"
	"strings"
	"testing"

	"github.com/osmnet/osmnet"
	"github.com/osmnet/osmnet/export/internal/fixture"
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
	summary := strings.Join(regexp.MustCompile(`(?s)<aside.*</aside>|<footer.*</footer>`).FindAllString(page, -1), "")
	plain := regexp.MustCompile(`</?(strong|code|em)>`).ReplaceAllString(summary, "")
	return strings.Join(strings.Fields(html.UnescapeString(regexp.MustCompile(`<[^>]*>`).ReplaceAllString(plain, " "))), " ")
}

func TestBoundsInWords(t *testing.T) {
	for want, change := range map[string]func(*model.Solution){
		"Queue cost: 75% lower Zero offsets 13.509 New plan 3.3774 Proven lower bound 3.3605": func(*model.Solution) {},

		"by at most 0.5%. The proof covers this cost, not delay.": func(*model.Solution) {},
		"by at most 100%.":                               func(s *model.Solution) { s.Lower = -1 },
		"Other offsets cannot cut the queue cost":        func(s *model.Solution) { s.Lower = s.Upper },
		"ran out of time; the bound holds":               func(s *model.Solution) { s.Status = "time_limit" },
		"chosen for low delay":                           func(s *model.Solution) { s.Delay = &model.Delay{Before: 50, After: 41.23} },
		"Under the new cycles and greens, other offsets": func(s *model.Solution) { s.Timing = &model.Timing{Cycle: 60} },
		"New plan 3.3774 No bound is shown":              func(s *model.Solution) { s.Lower = 4 },
		"New plan 13.509 No bound is shown":              func(s *model.Solution) { s.Offsets = []model.Offset{{ID: 10}, {ID: 20}, {ID: 30}} },
		"Queue cost: 75% higher":                         func(s *model.Solution) { s.Offsets[1] = model.Offset{ID: 20, Fraction: 0.75, Seconds: 45} },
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
		{mostSaving(99.8201, 100), "0.18%"},
		{mostSaving(99.8199, 100), "0.19%"},
		{mostSaving(100-1e-9, 100), "0.001%"},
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

func TestTheExistingPlanIsTheBaseline(t *testing.T) {
	n := fixture.Avenue(0)
	n.Intersections[1].Offset, n.Intersections[2].Offset = new(15.0), new(15.0)
	// Only link 2 misses the wave, and adds 2·10² / 4π².
	if got, want := words(written(t, n, fixture.GreenWave())), "Queue cost: 60% lower Existing plan 8.4434"; !strings.Contains(got, want) {
		t.Errorf("no %q in %q", want, got)
	}
}

func TestTripsAreThoseOfEvaluate(t *testing.T) {
	c, zeroed := retimedImport(), fixture.Imported()
	for i := range zeroed.Intersections {
		zeroed.Intersections[i].Offset = nil
	}
	var want string
	for _, row := range []fixture.Case{{Name: "Zero offsets", Network: zeroed}, {Name: "Existing plan", Network: c.Network}, {Name: "New plan", Network: c.Network, Solution: c.Solution}} {
		e, err := osmnet.Evaluate(t.Context(), row.Network, row.Solution, osmnet.Settings{})
		if err != nil {
			t.Fatal(err)
		}
		want += fmt.Sprintf(`%s %.1f s %.2f \d `, row.Name, e.Delay, e.Stops)
	}
	if got := words(written(t, c.Network, c.Solution)); !regexp.MustCompile(want + ".*no proof.*Queue cost").MatchString(got) {
		t.Errorf("no %q ahead of the queue cost in %q", want, got)
	}
}

func TestALargeNetworkGoesWithoutDelay(t *testing.T) {
	n := fixture.Avenue(0)
	for i := range mostSignalsForDelay {
		n.Intersections = append(n.Intersections, model.Intersection{ID: model.IntersectionID(100 + i), Signal: true})
	}
	if got := words(written(t, n, nil)); !strings.Contains(got, "run osmnet evaluate") || strings.Contains(got, "A mean trip") {
		t.Errorf("the page says %q", got)
	}
}

func TestInputsSayWhereTheyComeFrom(t *testing.T) {
	counted := fixture.Avenue(0)
	counted.StatedOrigins = model.Origins{Flows: model.Fitted, Greens: model.Measured}
	for want, n := range map[string]*model.Network{
		"Some inputs are synthetic signal locations synthetic flows fitted to counts turning shares synthetic greens measured": counted,
		"greens as imported existing offsets as imported Queue cost":                                                           fixture.Imported(),
	} {
		if got := words(written(t, n, nil)); !strings.Contains(got, want) {
			t.Errorf("no %q in %q", want, got)
		}
	}
}
