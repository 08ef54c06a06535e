package chordal_test

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/osmnet/osmnet"
	"github.com/osmnet/osmnet/export/mtx"
	"github.com/osmnet/osmnet/export/sdpa"
	"github.com/osmnet/osmnet/internal/format/atomicfile"
	"github.com/osmnet/osmnet/internal/format/matrixmarket"
	"github.com/osmnet/osmnet/internal/synth"
	"github.com/osmnet/osmnet/internal/testing/testenv"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/osmimport"
	"github.com/osmnet/osmnet/scenario"
	"github.com/osmnet/osmnet/solve"
)

// These tests set both methods against each other, against CSDP and against the
// paper's guarantee.

const agreement = 2e-5

var bothMethods = []osmnet.Method{osmnet.LowRank, osmnet.Chordal}

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

// csdp returns CSDP's maximum for a file whose right-hand sides are all 1.
func csdp(t *testing.T, file []byte) float64 {
	t.Helper()
	command := exec.CommandContext(t.Context(), testenv.Program(t, "csdp", "coinor-csdp"), "problem.dat-s", "solution")
	command.Dir = t.TempDir()
	command.Env = append(os.Environ(), "OPENBLAS_NUM_THREADS=1", "OMP_NUM_THREADS=1")
	if err := os.WriteFile(filepath.Join(command.Dir, "problem.dat-s"), file, 0o600); err != nil {
		t.Fatal(err)
	}
	if out, err := command.CombinedOutput(); err != nil {
		t.Fatalf("csdp: %v\n%s", err, out)
	}
	// The duals on the first line have more digits than the printed value.
	duals, _, _ := strings.Cut(string(must(os.ReadFile(filepath.Join(command.Dir, "solution")))(t)), "\n")
	var sum float64
	for word := range strings.FieldsSeq(duals) {
		sum += must(strconv.ParseFloat(word, 64))(t)
	}
	return sum
}

// embedNegated states max tr(−MX) in real form. Unlike package sdpa, it puts the
// two parts of each entry of x side by side.
func embedNegated(m solve.Matrix) []byte {
	merged := map[[2]int]complex128{}
	for _, e := range m.Entries {
		merged[[2]int{2*e.Col + 1, 2*e.Row + 1}] -= e.Value
	}
	file := fmt.Appendf(nil, "%d\n1\n%d\n%s\n", m.Size, 2*m.Size, strings.Repeat("1 ", m.Size))
	for place, v := range merged {
		i, j := place[0], place[1]
		file = fmt.Appendf(file, "0 1 %d %d %g\n0 1 %d %d %[3]g\n", i, j, real(v), i+1, j+1)
		if i != j {
			file = fmt.Appendf(file, "0 1 %d %d %g\n0 1 %d %d %g\n", i, j+1, imag(v), i+1, j, -imag(v))
		}
	}
	for k := 1; k <= m.Size; k++ {
		file = fmt.Appendf(file, "%d 1 %d %[2]d 1\n%[1]d 1 %[3]d %[3]d 1\n", k, 2*k-1, 2*k)
	}
	return file
}

func checkAgreement(t *testing.T, who string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= agreement*math.Abs(want)) {
		t.Errorf("%s gives %.9g against %.9g", who, got, want)
	}
}

func TestMethodsAgreeOnRandomGraphs(t *testing.T) {
	for name, makeMatrix := range map[string]func(*rand.Rand) solve.Matrix{
		"max-cut": func(rng *rand.Rand) solve.Matrix { return withRowSums(couplings(randomGraph(rng, 60, 130), ones), -1) },
		"spin glass": func(rng *rand.Rand) solve.Matrix {
			return couplings(grid(8), func() complex128 { return complex(float64(2*rng.IntN(2)-1), 0) })
		},
		"indefinite": func(rng *rand.Rand) solve.Matrix { return couplings(randomGraph(rng, 60, 130), phases(rng, 1)) },
		"definite":   func(rng *rand.Rand) solve.Matrix { return withRowSums(couplings(grid(8), phases(rng, 1)), 1) },
		"dense":      func(rng *rand.Rand) solve.Matrix { return couplings(randomGraph(rng, 16, 400), phases(rng, 1)) },
		"in parts":   func(rng *rand.Rand) solve.Matrix { return couplings(randomGraph(rng, 70, 50), phases(rng, 1)) },
		"badly scaled": func(rng *rand.Rand) solve.Matrix {
			return couplings(randomGraph(rng, 60, 130), phases(rng, 12))
		},
	} {
		for seed := range uint64(3) {
			t.Run(fmt.Sprint(name, "/", seed), func(t *testing.T) {
				m := makeMatrix(rand.New(rand.NewPCG(seed, 0)))
				var bounds []float64
				for _, method := range bothMethods {
					r := must(osmnet.Minimize(t.Context(), m, osmnet.Settings{Method: method}))(t)
					checkClaims(t, m, r)
					if bounds = append(bounds, r.Bound); r.Status != solve.Certified {
						t.Errorf("%s: %s at a gap of %g", method, r.Status, r.Gap)
					}
				}
				compare(t, bounds, func(t *testing.T) float64 { return -csdp(t, embedNegated(m)) })
			})
		}
	}
}

// compare checks the bounds of both methods against each other and, where it is
// installed, against CSDP's.
func compare(t *testing.T, bounds []float64, peer func(*testing.T) float64) {
	t.Helper()
	checkAgreement(t, "the chordal method", bounds[1], bounds[0])
	t.Run("csdp", func(t *testing.T) {
		want := peer(t)
		for i, method := range bothMethods {
			checkAgreement(t, string(method), bounds[i], want)
		}
	})
}

func buildNetwork(t *testing.T, path string, region osmimport.Region, o scenario.Options) *model.Network {
	t.Helper()
	roads := must(osmimport.Read(t.Context(), []string{path}, osmimport.Options{Region: region}))(t)
	n, _, err := scenario.Build(t.Context(), must(roads.Graph(nil))(t), o)
	return must(n, err)(t)
}

func generatedMap(t *testing.T) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "region.osm.pbf")
	return must(path, atomicfile.Write(path, synth.Region(120, 1).WritePBF))(t)
}

func checkNetwork(t *testing.T, n *model.Network) {
	t.Helper()
	var bounds []float64
	for _, method := range bothMethods {
		s := must(osmnet.Solve(t.Context(), n, osmnet.Settings{Method: method}))(t)
		if err := osmnet.Verify(n, s); err != nil {
			t.Errorf("%s: %v", method, err)
		}
		bounds = append(bounds, s.Lower)
	}
	compare(t, bounds, func(t *testing.T) float64 {
		var file bytes.Buffer
		must(0, sdpa.Write(&file, n, nil))(t)
		constant := must(strconv.ParseFloat(regexp.MustCompile(`constant = (.*)`).FindStringSubmatch(file.String())[1], 64))(t)
		return (constant - csdp(t, file.Bytes())) / (4 * math.Pi * math.Pi)
	})
}

func TestMethodsAgreeOnAGeneratedMap(t *testing.T) {
	path := generatedMap(t)
	checkNetwork(t, buildNetwork(t, path, nil, scenario.PaperOptions()))
	checkNetwork(t, buildNetwork(t, path, nil, scenario.CityOptions()))
}

func TestMethodsAgreeOnRealBoxes(t *testing.T) {
	for file, box := range map[string]osmimport.Box{
		"berkeley-2017":    {West: -122.280, South: 37.864, East: -122.265, North: 37.876},
		"la-downtown-2025": {West: -118.258, South: 34.040, East: -118.242, North: 34.054},
		"nyc-lower-2025":   {West: -74.008, South: 40.714, East: -73.996, North: 40.724},
	} {
		t.Run(file, func(t *testing.T) {
			checkNetwork(t, buildNetwork(t, testenv.Shared(t, "osm/"+file+".osm.pbf"), box, scenario.PaperOptions()))
		})
	}
}

// For W ⪰ 0, the expected zᴴWz of a rounding is at least π/4 of the relaxation's value.
func TestMeanRoundingReachesAQuarterOfPi(t *testing.T) {
	var file bytes.Buffer
	must(0, mtx.Write(&file, buildNetwork(t, generatedMap(t), nil, scenario.PaperOptions()), nil))(t)
	traffic := must(matrixmarket.Parse(&file))(t)
	for k := range traffic.Entries {
		traffic.Entries[k].Value *= -1
	}
	rng := rand.New(rand.NewPCG(1, 1))
	for name, negated := range map[string]solve.Matrix{
		"traffic": traffic,
		"max-cut": withRowSums(couplings(randomGraph(rng, 60, 130), ones), -1),
		"phases":  withRowSums(couplings(grid(8), phases(rng, 1)), -1),
	} {
		// A random z would not do: its mean is the trace.
		var trace float64
		for _, e := range negated.Entries {
			if e.Row == e.Col {
				trace += real(e.Value)
			}
		}
		for _, method := range bothMethods {
			r := must(osmnet.Minimize(t.Context(), negated, osmnet.Settings{Method: method, Rounds: 2000, NoPolish: true}))(t)
			if share := r.MeanRounding / r.Bound; !(trace/r.Bound < math.Pi/4 && math.Pi/4 <= share && share <= 1) {
				t.Errorf("%s, %s: the mean rounding reaches %.4f of the bound, and a random z %.4f", name, method, share, trace/r.Bound)
			}
		}
	}
}
