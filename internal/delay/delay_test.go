package delay

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/internal/testing/testenv"
	"github.com/osmnet/osmnet/internal/testing/testnet"
	"github.com/osmnet/osmnet/model"
)

const saturationFlow = 1800.0

type fataler interface{ Fatal(...any) }

func run(t fataler, n *model.Network, offsets ...float64) *Traffic {
	if err := n.Validate(); err != nil {
		t.Fatal(err)
	}
	m, err := New(n)
	if err != nil {
		t.Fatal(err)
	}
	return m.Run(m.Plan(offsets))
}

func wantNear(t *testing.T, what string, got, want, share float64) {
	t.Helper()
	if !(math.Abs(got-want) <= share*want) {
		t.Errorf("%s is %.4g, want %.4g", what, got, want)
	}
}

// incremental is the Highway Capacity Manual's d₂ for an hour, in seconds.
func incremental(flow, capacity float64) float64 {
	x := flow / capacity
	return 900 * (x - 1 + math.Sqrt((x-1)*(x-1)+4*x/capacity))
}

func TestOneSignalHasWebstersDelay(t *testing.T) {
	for _, saturation := range []float64{saturationFlow, 1500} {
		n := testnet.Arterial()
		n.Traffic.SaturationFlow = saturation
		green := 25 - startLoss + endGain
		red, load := 60-green, 400/saturation
		uniform := red * red / (2 * 60 * (1 - load))
		stopping := stopLoss * red / 60 / (1 - load)
		for _, offset := range []float64{0, 0.123, 0.9} {
			wantNear(t, "the delay", run(t, n, offset).Delay(), uniform+stopping+incremental(400, saturation*green/60), 0.03)
		}
	}
}

func TestAnOverloadWaitsAndSparesTheNextSignal(t *testing.T) {
	n := testnet.Arterial(100)
	n.Links[0].Flow, n.Links[1].Flow, n.Links[1].Lanes = 1080, 1080, 3
	traffic := run(t, n, 0, 0)
	first := traffic.Groups()[0]
	wantNear(t, "the degree of saturation", first.Saturation(), 1.5, 1e-9)
	wantNear(t, "the delay", first.Held/first.Flow, 900, 0.03) // The last vehicle waits half an hour.
	wantNear(t, "the flow that gets on", traffic.lanes[1].arriving*secondsPerHour, 720, 1e-9)
}

// drive follows single vehicles down an arterial, each with a random travel time
// of the model's distribution, and returns their mean wait in queues.
func drive(traffic *Traffic) float64 {
	// Many small vehicles approach the model's fluid.
	const parts, seconds = 100, 2400
	n, random := traffic.Network, rand.New(rand.NewPCG(1, 2))
	var times []float64
	for time := 0.0; time < seconds; time += secondsPerHour / n.Links[0].Flow / parts {
		times = append(times, time)
	}
	var waited float64
	for i, timing := range traffic.Plan() {
		mean := slowdown*n.Links[i].TravelTime + min(speedUp, n.Links[i].TravelTime)
		spread := mean * n.Platoons.Dispersion / (1 + n.Platoons.Dispersion)
		for k := range times {
			times[k] += mean - spread + spread*random.ExpFloat64()
		}
		slices.Sort(times)
		free := 0.0
		for k, arrival := range times {
			leave := max(arrival, free)
			if into := signal.Wrap(leave-timing.Offset-startLoss, timing.Cycle); into > timing.Greens[0]-startLoss+endGain {
				leave += timing.Cycle - into
			}
			waited += leave - arrival
			times[k], free = leave, leave+secondsPerHour/saturationFlow/parts
		}
	}
	return waited / float64(len(times))
}

func TestProfilesAgreeWithSingleVehicles(t *testing.T) {
	for _, dispersion := range []float64{0, 0.35} {
		for _, lastCycle := range []float64{60, 30} {
			n := testnet.Arterial(27, 44, 19)
			n.Platoons.Dispersion, n.Intersections[3].Cycle = dispersion, lastCycle
			for _, offsets := range [][]float64{testnet.GreenWave(n), {0, 0, 0, 0}, {0.9, 0.31, 0.55, 0.08}} {
				traffic := run(t, n, offsets...)
				var queued float64
				for _, l := range traffic.lanes {
					queued += l.held - l.overflow - l.stops*stopLoss
				}
				wantNear(t, "a trip's time in queues", traffic.PerTrip(queued), drive(traffic), 0.05)
			}
		}
	}
}

func TestAnotherCyclePassesNoPlatoon(t *testing.T) {
	n := testnet.Arterial(30)
	n.Intersections[0].Cycle = 70
	alone := run(t, testnet.Arterial(), 0).Held(0)
	for _, offset := range []float64{0, 0.4} {
		wantNear(t, "what the second signal holds up", run(t, n, 0, offset).Held(1), alone, 0.01)
	}
}

// leftTurn returns the sample whose left turn is only permitted, for 51 of 90 s, against some flow.
func leftTurn(t *testing.T, oncoming float64) *model.Network {
	n := testnet.ProtectedLeft(t)
	phases := n.Intersections[0].Phases
	phases[1].Green = 51
	n.Intersections[0].Phases, n.Links[1].Flow, n.LaneGroups[0].Storage = phases[1:], oncoming, 0
	n.Traffic.CriticalGap = 4.5
	return n
}

func TestPermittedTurnsHaveTheCapacityOfTheManual(t *testing.T) {
	for _, oncoming := range []float64{200, 400, 600} {
		// The Highway Capacity Manual: gaps once the oncoming queue has gone, and one who sneaks through.
		const green, cycle, gap, followUp = 50.0, 90.0, 4.5, 2.5
		q := oncoming / secondsPerHour
		usable := green - q*(cycle-green)/(saturationFlow/secondsPerHour-q)
		want := (usable*q*math.Exp(-q*gap)/(1-math.Exp(-q*followUp)) + 1) / cycle
		wantNear(t, "the capacity", run(t, leftTurn(t, oncoming), 0, 0).Groups()[0].Capacity, want, 0.1)
	}
}

func TestATurnerOnRedBlocksItsLane(t *testing.T) {
	n := testnet.ProtectedLeft(t)
	n.LaneGroups = []model.LaneGroup{{Link: 10, Movements: slices.Concat(n.LaneGroups[0].Movements, n.LaneGroups[1].Movements)}}
	n.LaneGroups[0].Movements[0].Lanes = []int{0}
	n.Intersections[0].Phases[1].Permitted = nil
	// Both go for 11 s of effective green. Then three go straight on, on average, before a turner comes.
	wantNear(t, "the capacity a cycle", 90*run(t, n, 0, 0).Groups()[0].Capacity, 5.5+3, 0.02)
}

func TestAShortPocketServesLittleMoreThanItHolds(t *testing.T) {
	n := leftTurn(t, 0)
	long := run(t, n, 0, 0).Groups()[0].Capacity
	n.LaneGroups[0].Storage = 15
	// Two stand in it, and a quarter of the one lane behind is bound for it during the green.
	if short := run(t, n, 0, 0).Groups()[0].Capacity; math.Abs(90*short-(2+52*0.5/4)) > 0.5 || long < 2*short {
		t.Errorf("%.1f vehicles a cycle, and %.1f from a whole lane", 90*short, 90*long)
	}
}

func TestAQueueThatFillsItsRoadHoldsUpTheSignalBehind(t *testing.T) {
	extra := func(seconds float64) float64 {
		n := testnet.Arterial(seconds)
		wave := testnet.GreenWave(n)
		return run(t, n, wave[0], math.Mod(wave[1]+0.5, 1)).Delay() - run(t, n, wave...).Delay()
	}
	// Three vehicles a cycle fit between the close signals, of the seven that come.
	if near, far := extra(1.7), extra(60); near < 10*far {
		t.Errorf("greens that never overlap add %.0f s between close signals, and %.0f s between far ones", near, far)
	}
}

func TestGivingWayFollowsTheManual(t *testing.T) {
	n := testnet.ProtectedLeft(t)
	n.Intersections[0].Signal, n.Links[0].Flow, n.Links[3].Flow, n.Links[1].Flow = false, 0, 0, 400
	n.Traffic.CriticalGap = 6.5
	const q = 400.0 / secondsPerHour
	side := run(t, n, 0).Groups()[3]
	wantNear(t, "the capacity", side.Capacity, q*math.Exp(-q*6.5)/(1-math.Exp(-q*2.7)), 0.1)
}

// ring returns a one-way circle, partly without signals, with one entry.
func ring(t *rapid.T) (*model.Network, []float64) {
	n := testnet.Arterial(rapid.SliceOfN(rapid.Float64Range(0, 100), 1, 5).Draw(t, "times")...)
	n.Cycle, n.Platoons.Dispersion = rapid.Float64Range(5, 900).Draw(t, "cycle"), rapid.Float64Range(0, 1).Draw(t, "dispersion")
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
		traffic := run(t, n, offsets...)
		overloaded := slices.ContainsFunc(traffic.lanes, func(l laneState) bool { return l.arriving > l.served })
		for i, now := range traffic.lanes {
			l := &traffic.Model.lanes[i]
			// The norm is the sum only if no bin is negative.
			got, want := floats.Norm(now.departures, 1)/n.Cycle, l.flow
			if overloaded {
				want = min(now.arriving, now.served)
			}
			if !(math.Abs(got-want) <= 2*settledChange*l.flow+1e-14) {
				t.Fatalf("%g vehicles a second leave lane %d, of %g", got, i, want)
			}
		}
		if delay := traffic.Delay(); !(delay >= 0) || math.IsInf(delay, 0) {
			t.Fatalf("the delay is %v", delay)
		}
	})
}

func TestATryEndsWhereAFreshRunDoes(t *testing.T) {
	traffic := run(t, testnet.ProtectedLeft(t), 0, 0)
	random, kept := rand.New(rand.NewPCG(3, 4)), 0
	for range 200 {
		before, at := traffic.Delay(), random.IntN(2)
		timing := traffic.Timing(at)
		timing.Offset, timing.Greens = float64(random.IntN(90)), slices.Clone(timing.Greens)
		more := float64(random.IntN(5) - 2)
		timing.Greens[1], timing.Cycle = timing.Greens[1]+more, timing.Cycle+more
		if ok, _ := traffic.Try([]int{at}, []Timing{timing}, settledChange); ok {
			kept++
		} else if traffic.Delay() != before {
			t.Fatalf("a refused try changed the delay from %v to %v", before, traffic.Delay())
		}
		wantNear(t, "the delay after a try", traffic.Delay(), traffic.Run(traffic.Plan()).Delay(), 1e-3)
	}
	if kept == 0 {
		t.Error("no try paid")
	}
}

func TestAPartWithAllSignalsIsTheWholeInAnotherOrder(t *testing.T) {
	whole, order := run(t, testnet.ProtectedLeft(t), 0.2, 0.6), []int{1, 0}
	part := whole.Part(order).Run(Pick(whole.Plan(), order))
	for k, at := range order {
		wantNear(t, "the queue", part.Held(k), whole.Held(at), 1e-3)
	}
}

func TestAPartGetsSteadyTrafficFromOutside(t *testing.T) {
	whole := run(t, testnet.Arterial(20, 30, 25), 0, 0.3, 0.5, 0.1)
	if got := whole.Around([]int{3}, 2); !slices.Equal(got, []int{3, 2, 1}) {
		t.Errorf("around the last signal lie %v", got)
	}
	last, fromStart := []int{3}, []int{2, 0, 1}
	wantNear(t, "the queue of a lone part", whole.Part(last).Run(Pick(whole.Plan(), last)).Held(0), whole.RunAlone(whole.Plan()).Held(3), 1e-9)
	wantNear(t, "the queue with all upstream", whole.Part(fromStart).Run(Pick(whole.Plan(), fromStart)).Held(0), whole.Held(2), 1e-3)
}

func TestAdoptingAPlanIsModellingTheRetimedNetwork(t *testing.T) {
	for _, n := range []*model.Network{testnet.ProtectedLeft(t), testnet.Arterial(20)} {
		before := run(t, n, 0.1, 0.4)
		plan := before.Plan()
		plan[0].Greens, plan[0].Cycle = slices.Clone(plan[0].Greens), plan[0].Cycle+7
		plan[0].Greens[1] += 7
		adopted, err := before.Adopt(plan)
		if err != nil {
			t.Fatal(err)
		}
		offsets, _ := before.Solution(plan).OffsetsFor(n)
		if want := run(t, adopted.Network, offsets...).Delay(); adopted.Delay() != want || want == before.Delay() {
			t.Errorf("the delay went from %v to %v s, and a new model finds %v s", before.Delay(), adopted.Delay(), want)
		}
	}
}
