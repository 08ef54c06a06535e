package sumofile

import (
	"bytes"
	"encoding/xml"
	"math"
	"math/cmplx"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/osmnet/osmnet/internal/testing/testnet"
	"github.com/osmnet/osmnet/model"
)

type vehicle struct {
	Depart float64 `xml:"depart,attr"`
	Route  struct {
		Edges string `xml:"edges,attr"`
	} `xml:"route"`
}

func draw(t *testing.T, s *Scenario, seed uint64, duration float64) ([]vehicle, Trips) {
	t.Helper()
	var text bytes.Buffer
	trips, err := s.WriteRoutes(&text, seed, duration)
	if err != nil {
		t.Fatal(err)
	}
	var file struct {
		Vehicles []vehicle `xml:"vehicle"`
	}
	if err := xml.Unmarshal(text.Bytes(), &file); err != nil || len(file.Vehicles) != trips.Total {
		t.Fatalf("read %d of %d trips: %v", len(file.Vehicles), trips.Total, err)
	}
	return file.Vehicles, trips
}

func TestRoutesCarryTheFlowsAndTheSinusoid(t *testing.T) {
	const hours = 20
	n := testnet.Arterial(20, 20)
	n.Turns[1].Ratio, n.Links[2].Flow = 0.25, 100
	n.Links[0].ArrivalAmplitude, n.Links[0].ArrivalPhase = 200, 0.3
	vehicles, _ := draw(t, mustLayOut(t, n), 1, hours*3600)
	flows := make(map[string]float64)
	var wave complex128
	for _, v := range vehicles {
		flows[v.Route.Edges] += 1.0 / hours
		wave += cmplx.Rect(2.0/hours, 2*math.Pi*(v.Depart+minEntryLength/defaultSpeed)/n.Cycle)
	}
	// The tolerances are three standard deviations.
	if diff := cmp.Diff(map[string]float64{"0 1 after1": 300, "0 1 2 after2": 100}, flows, cmpopts.EquateApprox(0, 12)); diff != "" {
		t.Error(diff)
	}
	if want := cmplx.Rect(200, 2*math.Pi*0.3); cmplx.Abs(wave-want) > 27 {
		t.Errorf("arrivals at the stop line have the phasor %.0f, want %.0f", wave, want)
	}
}

func TestTripsBeginAndEndAlongLinks(t *testing.T) {
	const hours = 20
	n := testnet.Arterial(20)
	n.Links[1].SinkRatio, n.Links[1].SourceFlow, n.Links[1].Flow = 0.25, 50, 350
	vehicles, _ := draw(t, mustLayOut(t, n), 1, hours*3600)
	flows := make(map[string]float64)
	for _, v := range vehicles {
		flows[v.Route.Edges] += 1.0 / hours
	}
	if diff := cmp.Diff(map[string]float64{"0 1": 100, "0 1 after1": 300, "1 after1": 50}, flows, cmpopts.EquateApprox(0, 12)); diff != "" {
		t.Error(diff)
	}
}

func TestTheSeedDecidesTheRoutes(t *testing.T) {
	s := mustLayOut(t, testnet.Crossing())
	first, _ := draw(t, s, 1, 300)
	again, _ := draw(t, mustLayOut(t, testnet.Crossing()), 1, 300)
	other, _ := draw(t, s, 2, 300)
	if !cmp.Equal(first, again) || cmp.Equal(first, other) {
		t.Error("want the same routes for the same seed, and others for another")
	}
}

func TestCirclingRoutesEnd(t *testing.T) {
	n := testnet.Arterial(20)
	n.Links[1].To, n.Links[1].Flow = 1, 400/1e-6
	n.Turns = append(n.Turns, model.Turn{From: 1, To: 1, Ratio: 1 - 1e-6})
	s := mustLayOut(t, n)
	vehicles, trips := draw(t, s, 1, 60)
	if got := len(strings.Fields(vehicles[0].Route.Edges)); got != maxRouteLinks || trips.Cut != trips.Total {
		t.Errorf("a route has %d links, and %d of %d are cut", got, trips.Cut, trips.Total)
	}
	if notices := strings.Join(trips.Notices(), "\n"); !strings.Contains(notices, "keep circling") {
		t.Errorf("the notices do not tell of it:\n%s", notices)
	}
}
