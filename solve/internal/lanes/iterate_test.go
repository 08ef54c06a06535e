package lanes

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/cmplxs"

	"github.com/osmnet/osmnet/internal/linalg/sparse"
)

// A plainIterate spells the passes out with whole vectors in double precision.
type plainIterate struct {
	*Iterate
	a       *sparse.Hermitian
	columns int
}

// eachIterate runs a test on random iterates of several widths.
func eachIterate(t *testing.T, test func(t *testing.T, p plainIterate)) {
	eachKernelSet(t, func(t *testing.T, rng *rand.Rand) {
		for width := 1; width <= 3; width++ {
			values := numbers(randomBlocks(rng, 4))
			a := sparse.NewHermitian(n, n, func(k int) (int, int, complex128) { return k * k % n, (7*k + 1) % 20, values[k] })
			lower, upper := randomMatrix(rng, func(i, j int) bool { return j < i }), randomMatrix(rng, func(i, j int) bool { return j > i })
			p := plainIterate{NewIterate(a, *lower, *upper), a, width * Count}
			p.Widen(width)
			p.Direction = randomBlocks(rng, n*width)
			inTwoSpans(func(rows Span) { p.Move(1, rows) })
			p.Direction, p.Work = randomBlocks(rng, n*width), randomBlocks(rng, n*width)
			for i := range p.Multipliers {
				p.Multipliers[i] = rng.NormFloat64()
			}
			test(t, p)
		}
	})
}

func inTwoSpans(pass func(Span)) {
	for _, rows := range []Span{{0, 11}, {11, 11}, {11, n}} {
		pass(rows)
	}
}

func (p plainIterate) y() (y []complex128) {
	for _, w := range p.Y {
		for l := range Count {
			y = append(y, complex(w.Re[l], w.Im[l]))
		}
	}
	return y
}

func (p plainIterate) times(x []complex128) []complex128 {
	product := make([]complex128, len(x))
	for k := range product {
		i := k / p.columns
		for e := p.a.Start[i]; e < p.a.Start[i+1]; e++ {
			product[k] += p.a.Value[e] * x[int(p.a.Index[e])*p.columns+k%p.columns]
		}
	}
	return product
}

// project makes v tangent to Y, and returns what it took from each row.
func (p plainIterate) project(v []complex128) (along []float64) {
	for row := range slices.Chunk(p.y(), p.columns) {
		own := v[len(along)*p.columns:][:p.columns]
		along = append(along, realDot(row, own))
		cmplxs.AddScaled(own, complex(-along[len(along)-1], 0), row)
	}
	return along
}

func (p plainIterate) moved(alpha float64) []complex128 {
	y := p.y()
	cmplxs.AddScaled(y, complex(alpha, 0), numbers(p.Direction))
	for row := range slices.Chunk(y, p.columns) {
		cmplxs.ScaleReal(1/cmplxs.Norm(row, 2), row)
	}
	return y
}

func realDot(x, y []complex128) float64 { return real(cmplxs.Dot(x, y)) }

func expectNear(t *testing.T, name string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) < 1e-5*max(1, math.Abs(want))) {
		t.Errorf("the %s is %v, want %v", name, got, want)
	}
}

func TestMove(t *testing.T) {
	eachIterate(t, func(t *testing.T, p plainIterate) {
		want := p.moved(-0.3)
		inTwoSpans(func(rows Span) { p.Move(-0.3, rows) })
		if got := p.y(); !cmplxs.EqualApprox(got, want, 1e-15) {
			t.Errorf("Y is %v, want %v", got, want)
		}
	})
}

func TestShortenGivesTheShorterMove(t *testing.T) {
	eachIterate(t, func(t *testing.T, p plainIterate) {
		p.Steer(1, Span{0, n})
		want := p.moved(0.1)
		p.Move(2, Span{0, n})
		p.Shorten(2, 0.1, Span{0, n})
		if got := p.y(); !cmplxs.EqualApprox(got, want, 1e-5) {
			t.Errorf("Y is %v, want %v", got, want)
		}
	})
}

func TestEvaluate(t *testing.T) {
	eachIterate(t, func(t *testing.T, p plainIterate) {
		gradient := p.times(p.y())
		value, multipliers := realDot(p.y(), gradient), p.project(gradient)
		whitened := slices.Clone(gradient)
		for k := range whitened {
			whitened[k] = rowTimes(&p.forward, k/p.columns, k%p.columns, p.columns, gradient, whitened)
		}
		overlap := realDot(gradient, numbers(p.Work))

		var got Evaluation
		inTwoSpans(func(rows Span) {
			e := p.Evaluate(rows)
			got = Evaluation{got.Value + e.Value, got.SquaredGradient + e.SquaredGradient, got.Overlap + e.Overlap, got.Slope + e.Slope}
		})
		expect(t, p.Work, whitened)
		expectNear(t, "value", got.Value, value)
		expectNear(t, "squared gradient", got.SquaredGradient, realDot(whitened, whitened))
		expectNear(t, "overlap", got.Overlap, overlap)
		expectNear(t, "slope", got.Slope, realDot(gradient, numbers(p.Direction)))

		p.Evaluate(Span{0, n})
		for i, want := range multipliers {
			if got := p.Multipliers[i]; !(math.Abs(got-want) < 1e-6) {
				t.Errorf("multiplier %d is %v, want %v", i, got, want)
			}
		}
	})
}

func TestSteer(t *testing.T) {
	const beta = 0.7
	eachIterate(t, func(t *testing.T, p plainIterate) {
		p.Evaluate(Span{0, n})
		solved, direction := numbers(p.Work), numbers(p.Direction)
		for k := len(solved) - 1; k >= 0; k-- {
			solved[k] = rowTimes(&p.backward, k/p.columns, k%p.columns, p.columns, solved, solved)
			direction[k] = beta*direction[k] - solved[k]
		}
		p.project(direction)
		curvature := realDot(direction, p.times(direction))
		for k, e := range direction {
			curvature -= p.Multipliers[k/p.columns] * math.Pow(cmplx.Abs(e), 2)
		}

		got := p.Steer(beta, Span{11, n}) + p.Steer(beta, Span{11, 11}) + p.Steer(beta, Span{0, 11})
		expect(t, p.Work, solved)
		expect(t, p.Direction, direction)
		expectNear(t, "curvature", got, curvature)
	})
}
