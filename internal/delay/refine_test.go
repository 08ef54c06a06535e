package delay

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/internal/testing/testenv"
	"github.com/osmnet/osmnet/internal/testing/testnet"
	"github.com/osmnet/osmnet/model"
)

func TestOneSignalHasWebstersDelay(t *testing.T) {
	n := testnet.Arterial()
	green := 25 - startLoss + endGain
	red, load := 60-green, 400/saturationFlow
	uniform := red * red / (2 * 60 * (1 - load))
	stopping := stopLoss * red / 60 / (1 - load)
	capacity := saturationFlow * green / 60
	x := 400 / capacity
	random := 900 * (x - 1 + math.Sqrt((x-1)*(x-1)+4*x/capacity)) // the Highway Capacity Manual's d₂ for an hour
	// Bins of 2 s blur the ends of the queue.
	for _, offset := range []float64{0, 0.123, 0.9} {
		if got, want := Delay(n, []float64{offset}), uniform+stopping+random; math.Abs(got-want) > 0.05*want {
			t.Errorf("at offset %g the delay is %.2f s, want %.2f s", offset, got, want)
		}
	}
}

// drive follows single vehicles down an arterial, each with a random travel time
// of the model's distribution, and returns their mean wait in queues.
func drive(n *model.Network, offsets []float64) float64 {
	// Many small vehicles approach the model's fluid.
	const parts, cycles = 100, 30
	random := rand.New(rand.NewPCG(1, 2))
	var times []float64
	for time := 0.0; time < cycles*n.Cycle; time += secondsPerHour / n.Links[0].Flow / parts {
		times = append(times, time)
	}
	var waited float64
	for i, plan := range signal.All(n) {
		mean := slowdown * n.Links[i].TravelTime
		spread := mean * dispersion / (1 + dispersion)
		for k := range times {
			times[k] += mean - spread + spread*random.ExpFloat64()
		}
		slices.Sort(times)
		green, free := plan.Greens(n.Links[i].ID)[0], 0.0
		for k, arrival := range times {
			leave := max(arrival, free)
			if into := signal.Wrap(leave-offsets[i]*n.Cycle-green.Start-startLoss, n.Cycle); into > green.Length-startLoss+endGain {
				leave += n.Cycle - into
			}
			waited += leave - arrival
			times[k], free = leave, leave+secondsPerHour/saturationFlow/parts
		}
	}
	return waited / float64(len(times))
}

func TestProfilesAgreeWithSingleVehicles(t *testing.T) {
	n := testnet.Arterial(17, 44, 9)
	for _, offsets := range [][]float64{testnet.GreenWave(n), {0, 0, 0, 0}, {0.9, 0.31, 0.55, 0.08}} {
		traffic := newTraffic(newNetwork(n), offsets)
		traffic.settle()
		var queued float64
		for _, l := range traffic.links {
			queue, _ := traffic.queue(&l)
			queued += queue
		}
		if got, want := queued/traffic.trips*n.Cycle, drive(n, offsets); math.Abs(got-want) > 0.05*want {
			t.Errorf("offsets %.2f: a trip queues for %.1f s, and for %.1f s vehicle by vehicle", offsets, got, want)
		}
	}
}

func TestImproveFindsTheGreenWave(t *testing.T) {
	n := testnet.Arterial(47, 27, 11, 9, 53)
	result, err := Improve(t.Context(), n, make([]float64, 6), nil)
	if err != nil {
		t.Fatal(err)
	}
	if wave := Delay(n, testnet.GreenWave(n)); result.After > wave || result.Before < 1.5*wave {
		t.Errorf("the delay went from %.1f to %.1f s; the green wave has %.1f s", result.Before, result.After, wave)
	}
}

// ring returns a one-way circle, partly without signals, with one entry.
func ring(t *rapid.T) (*model.Network, []float64) {
	n := testnet.Arterial(rapid.SliceOfN(rapid.Float64Range(0, 100), 1, 5).Draw(t, "times")...)
	n.Cycle = rapid.Float64Range(5, 300).Draw(t, "cycle")
	last := n.Links[len(n.Links)-1]
	n.Links = append(n.Links, model.Link{ID: last.ID + 1, From: last.To, To: 1, TravelTime: 20, GreenSplit: 0.5})
	n.Turns = append(n.Turns, model.Turn{From: last.ID, To: last.ID + 1, Ratio: rapid.Float64Range(0, 0.8).Draw(t, "back")},
		model.Turn{From: last.ID + 1, To: 1, Ratio: 1})
	n.Links[0].Flow = float64(rapid.IntRange(0, 3000).Draw(t, "flow"))
	if _, err := n.BalanceFlows(context.Background()); err != nil {
		t.Fatal(err)
	}
	var offsets []float64
	for i := range n.Intersections {
		if n.Intersections[i].Signal = rapid.Bool().Draw(t, "signal"); n.Intersections[i].Signal {
			offsets = append(offsets, rapid.Float64Range(0, 0.999).Draw(t, "offset"))
		}
	}
	return n, offsets
}

func TestNoVehicleIsLost(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		n, offsets := ring(t)
		traffic := newTraffic(newNetwork(n), offsets)
		traffic.settle()
		for i, l := range traffic.links {
			// The distance from nothing is the sum only if no bin is negative.
			if got := traffic.departures[i].distance(make(profile, traffic.bins)); !(math.Abs(got-l.volume) <= 1e-6*(1+l.volume)) {
				t.Fatalf("%g vehicles leave link %d, of %g", got, i, l.volume)
			}
		}
	})
}

func TestImproveReportsTheDelayOfItsOffsets(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		n, offsets := ring(t)
		result, err := Improve(context.Background(), n, offsets, nil)
		if err != nil {
			t.Fatal(err)
		}
		if got := Delay(n, result.Offsets); got != result.After || !(got <= result.Before) || result.Before != Delay(n, offsets) {
			t.Fatalf("%+v, but its offsets have the delay %g", result, got)
		}
		if slices.ContainsFunc(result.Offsets, func(o float64) bool { return !(0 <= o && o < 1) }) {
			t.Fatalf("offsets %v are out of range", result.Offsets)
		}
	})
}

func TestImproveStopsWithItsContext(t *testing.T) {
	n := testnet.Arterial(47, 27)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var reported []float64
	result, err := Improve(ctx, n, make([]float64, 3), func(_ int, delay float64) {
		reported = append(reported, delay)
		cancel()
	})
	if !errors.Is(err, context.Canceled) || len(reported) != 1 || result.After >= result.Before {
		t.Errorf("result %+v and error %v after the passes %v; want the gain of one pass", result, err, reported)
	}
}

func TestGroupsFollowTheStrongestTies(t *testing.T) {
	n := testnet.Arterial(10, 10, 10, 10)
	n.Intersections[3].Signal = false
	for i, flow := range []float64{400, 300, 200, 100, 100} {
		n.Links[i].Flow = flow
	}
	want := [][]int{{0}, {1}, {2}, {3}, {0, 1}, {2, 3}, {0, 1, 2, 3}}
	if diff := cmp.Diff(want, newNetwork(n).groups()); diff != "" {
		t.Error(diff)
	}
}
