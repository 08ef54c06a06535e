package sumo_test

import (
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/osmnet/osmnet/netimport/internal/sumo"
)

// samples returns files to load after the street's network.
func samples(tb testing.TB) []string {
	tb.Helper()
	all := []string{text(tb, "testdata/street.rou.xml"), "<a>" + nema + "</a>", `<a><tlLogic id="b">` + shortPhases + "</tlLogic></a>"}
	for _, name := range slices.Sorted(maps.Keys(demands)) {
		all = append(all, "<a>"+demands[name].elements+"</a>")
	}
	return all
}

// checkRead requires an error, or numbers that are sound and flows that balance.
func checkRead(t *testing.T, dir, net, more string) {
	t.Helper()
	n, _, err := sumo.Read(t.Context(), write(t, dir, "net.xml", net), sumo.Options{Routes: []string{write(t, dir, "more.xml", more)}})
	if err != nil {
		return
	}
	if err := n.Validate(); err != nil && (strings.Contains(err.Error(), "NaN") || strings.Contains(err.Error(), "balance")) {
		t.Fatalf("%v\n%s", err, more)
	}
}

func TestMistypedAttributes(t *testing.T) {
	attribute := regexp.MustCompile(`"[^"]*"`)
	random, dir := rand.New(rand.NewPCG(1, 2)), t.TempDir()
	mistype := func(file string, count int) string {
		values := slices.Concat(attribute.FindAllString(file, -1), slices.Repeat([]string{`""`, `"0"`, `"-1"`, `"7"`, `"1e9"`, `"1e-300"`, `" "`}, 20))
		return attribute.ReplaceAllStringFunc(file, func(value string) string {
			if random.IntN(strings.Count(file, `"`)/2) < count {
				return values[random.IntN(len(values))]
			}
			return value
		})
	}
	net, more := text(t, streetNet), samples(t)
	for i := range 200 {
		checkRead(t, dir, mistype(net, i%2*3), mistype(more[i/2%len(more)], 1-i%2))
	}
}

func FuzzRead(f *testing.F) {
	for _, more := range samples(f) {
		f.Add(text(f, streetNet), more)
	}
	f.Fuzz(func(t *testing.T, net, more string) {
		if strings.Contains(net+more, "include") || !strings.Contains(net, "<net ") {
			t.Skip("it could name other files")
		}
		checkRead(t, t.TempDir(), net, more)
	})
}
