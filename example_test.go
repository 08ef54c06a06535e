package osmnet_test

import (
	"context"
	"fmt"
	"log"

	"github.com/osmnet/osmnet"
	"github.com/osmnet/osmnet/model"
)

// Two signals on a one-way street, 20 seconds apart, get a green wave.
func ExampleSolve() {
	street := &model.Network{
		Cycle:         90,
		Intersections: []model.Intersection{{ID: 1, Signal: true}, {ID: 2, Signal: true}},
		Links: []model.Link{
			{ID: 0, From: model.Source, To: 1, Flow: 600, ArrivalAmplitude: 300, ArrivalPhase: 0.1},
			{ID: 1, From: 1, To: 2, Flow: 600, TravelTime: 20},
		},
		Turns: []model.Turn{{From: 0, To: 1, Ratio: 1}},
	}
	solution, err := osmnet.Solve(context.Background(), street, osmnet.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	for _, offset := range solution.Offsets {
		fmt.Printf("signal %d: %.1f s\n", offset.ID, offset.Seconds)
	}
	fmt.Printf("ratio %.4f, objections: %v\n", solution.Ratio, osmnet.Verify(street, solution))
	// Output:
	// signal 1: 9.0 s
	// signal 2: 29.0 s
	// ratio 1.0000, objections: <nil>
}

// highStreet reads two signals with an existing plan, one of them with a protected left turn.
func highStreet() *model.Network {
	n, err := model.ReadNetwork("model/testdata/protected-left.json")
	if err != nil {
		log.Fatal(err)
	}
	return n
}

// Without a solution, Evaluate judges the plan that came with the network.
func ExampleEvaluate() {
	e, err := osmnet.Evaluate(context.Background(), highStreet(), nil, osmnet.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("offsets can cut the queue cost by %.0f%% at most\n", 100*e.MostCut)
	for _, group := range e.LaneGroups {
		fmt.Printf("link %d, %v: %.0f veh/h, over capacity: %t\n", group.Link, group.Kinds, group.Flow, group.Saturation > 1)
	}
	// Output:
	// offsets can cut the queue cost by 66% at most
	// link 10, [left]: 200 veh/h, over capacity: false
	// link 10, [through]: 600 veh/h, over capacity: false
	// link 11, [through]: 500 veh/h, over capacity: false
	// link 12, [through]: 300 veh/h, over capacity: false
	// link 13, [through]: 600 veh/h, over capacity: false
}

// The cycle and the greens of a new plan are in the solution's timing.
func ExampleRetime() {
	street := highStreet()
	settings := osmnet.RetimeSettings{Settings: osmnet.Settings{Cycles: []float64{60}}}
	solution, err := osmnet.Retime(context.Background(), street, settings)
	if err != nil {
		log.Fatal(err)
	}
	retimed, err := street.WithTiming(solution.Timing)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("cycle %v s, in place of %v s\n", retimed.Cycle, street.Cycle)
	fmt.Println("less delay:", solution.Delay.After < solution.Delay.Existing)
	fmt.Println("objections:", osmnet.Verify(street, solution))
	// Output:
	// cycle 60 s, in place of 90 s
	// less delay: true
	// objections: <nil>
}
