package osmnet

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/osmnet/osmnet/internal/present/hint"
	"github.com/osmnet/osmnet/solve"
	"github.com/osmnet/osmnet/solve/chordal"
	"github.com/osmnet/osmnet/solve/lowrank"
)

// A Method is a way to solve the relaxation. All reach the same bound.
type Method string

const (
	// LowRank factors the unknown matrix with a few columns. It is by far the quicker.
	LowRank Method = "lowrank"
	// Chordal is the paper's: an interior-point method on a tree decomposition.
	Chordal Method = "chordal"
)

var methods = map[Method]func(context.Context, solve.Matrix, solve.Settings) (*solve.Result, error){
	LowRank: lowrank.Minimize,
	Chordal: chordal.Minimize,
}

// Methods lists the methods by name.
func Methods() []Method { return slices.Sorted(maps.Keys(methods)) }

// Settings control [Solve]. The zero value is ready to use.
type Settings struct {
	// Method is [LowRank] if it is empty.
	Method Method
	// Tol is the proven relative gap at which the relaxation counts as solved.
	// Zero means [solve.DefaultTol].
	Tol float64
	// Rounds is the number of randomized roundings. Zero means [solve.DefaultRounds].
	Rounds int
	// NoPolish keeps the best rounding as it is, as the paper does.
	NoPolish bool
	// Seed fixes every random choice. The command's default is 1.
	Seed uint64
	// Threads limits the goroutines that solve at once; zero means GOMAXPROCS.
	// Results do not depend on it.
	Threads int
	// MemoryLimit is the most bytes that [Chordal] may plan to use. Zero means
	// what the machine has available.
	MemoryLimit int64
	// TimeLimit, unless it is zero, acts like a deadline of the context.
	TimeLimit time.Duration
	// Cycles, in seconds, are tried in place of the network's cycle, each with
	// its greens set anew. The one with the least delay is kept.
	Cycles []float64
	// Refine moves the offsets on to less delay in a model of flow profiles,
	// which may raise their queue cost.
	Refine bool
	// Progress, if not nil, is called from the calling goroutine as work goes on.
	Progress func(solve.Progress)
}

// Validate reports the first setting that is out of range.
func (s Settings) Validate() error {
	const mostRounds = 10_000_000
	switch {
	case methods[s.method()] == nil:
		var names []string
		for _, method := range Methods() {
			names = append(names, string(method))
		}
		return fmt.Errorf("unknown method %q; %s", s.Method, hint.Cure(string(s.Method), names))
	case !(0 <= s.Tol && s.Tol < 1):
		return fmt.Errorf("the tolerance is %v; give a number between 0 and 1, such as 1e-5", s.Tol)
	case s.Rounds < 0 || s.Rounds > mostRounds:
		return fmt.Errorf("the number of rounds is %d; give from 1 to %d", s.Rounds, mostRounds)
	case s.Threads < 0:
		return fmt.Errorf("the number of threads is %d; give 1 or more, or 0 for all cores", s.Threads)
	case s.TimeLimit < 0 || s.MemoryLimit < 0:
		return errors.New("a limit is negative; give a positive one, or none")
	}
	for _, cycle := range s.Cycles {
		if !(1 <= cycle && cycle <= 3600) {
			return fmt.Errorf("a cycle is %v; give a number of seconds from 1 to 3600", cycle)
		}
	}
	return nil
}

func (s Settings) method() Method { return cmp.Or(s.Method, LowRank) }

// limited returns ctx with the time limit.
func (s Settings) limited(ctx context.Context) (context.Context, context.CancelFunc) {
	if s.TimeLimit == 0 {
		return ctx, func() {}
	}
	return context.WithTimeout(ctx, s.TimeLimit)
}

// options returns, by the names of their flags, the settings that bear on a result.
func (s Settings) options() map[string]string {
	number := func(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }
	options := map[string]string{
		"method":    string(s.method()),
		"tol":       number(cmp.Or(s.Tol, solve.DefaultTol)),
		"rounds":    strconv.Itoa(cmp.Or(s.Rounds, solve.DefaultRounds)),
		"no-polish": strconv.FormatBool(s.NoPolish),
		"seed":      strconv.FormatUint(s.Seed, 10),
		"refine":    strconv.FormatBool(s.Refine),
	}
	if s.TimeLimit > 0 {
		options["time-limit"] = s.TimeLimit.String()
	}
	var cycles []string
	for _, cycle := range s.Cycles {
		cycles = append(cycles, number(cycle))
	}
	if cycles != nil {
		options["cycle"] = strings.Join(cycles, ",")
	}
	return options
}
