package model

import "cmp"

// Platoons says how platoons fade on their way from signal to signal. The zero
// value carries every platoon through unchanged.
type Platoons struct {
	// Dispersion is Robertson's factor α: on a link of travel time t, a platoon
	// spreads with the time constant α·t/(1+α).
	Dispersion float64 `json:"dispersion,omitzero"`
	// Threshold is the share of a link's flow under which the term of an
	// upstream signal is dropped from its arrivals.
	Threshold float64 `json:"threshold,omitzero"`
}

// Traffic holds the constants by which delay is estimated and greens are set.
// A field that is zero has the default that [Traffic.OrDefaults] gives.
type Traffic struct {
	// SaturationFlow, in vehicles an hour in each lane, serves where a lane group states none.
	SaturationFlow float64 `json:"saturation_flow_vph,omitzero"`
	// MinGreen is the shortest green of a phase that states none, and Walk that
	// of such a phase for pedestrians, in seconds.
	MinGreen float64 `json:"min_green_s,omitzero"`
	Walk     float64 `json:"walk_s,omitzero"`
	// CriticalGap is the shortest gap that a driver who gives way takes, in seconds.
	CriticalGap float64 `json:"critical_gap_s,omitzero"`
	// Spacing is the road that a queued vehicle takes, in metres.
	Spacing float64 `json:"spacing_m,omitzero"`
	// Period is how long the demand lasts, in seconds.
	Period float64 `json:"period_s,omitzero"`
	// Trips counts those that start in an hour. The default is the flow of all
	// entries and sources.
	Trips float64 `json:"trips_vph,omitzero"`
}

// OrDefaults returns t with the usual value for each constant that is zero, Trips aside.
func (t Traffic) OrDefaults() Traffic {
	return Traffic{
		SaturationFlow: cmp.Or(t.SaturationFlow, 1800), MinGreen: cmp.Or(t.MinGreen, 5), Walk: cmp.Or(t.Walk, 12),
		CriticalGap: cmp.Or(t.CriticalGap, 5.5), Spacing: cmp.Or(t.Spacing, 7.5), Period: cmp.Or(t.Period, 3600), Trips: t.Trips,
	}
}

func (t Traffic) validate() error {
	return within(
		quantity{"saturation_flow_vph", t.SaturationFlow, 0, largest}, quantity{"min_green_s", t.MinGreen, 0, largest},
		quantity{"walk_s", t.Walk, 0, largest}, quantity{"spacing_m", t.Spacing, 0, largest},
		quantity{"period_s", t.Period, 0, largest}, quantity{"critical_gap_s", t.CriticalGap, 0, largest}, quantity{"trips_vph", t.Trips, 0, largest})
}

// Imported tells which other tool's files a network was read from, so that
// they can be run or rewritten with a new plan.
type Imported struct {
	// Format is "sumo" or "utdf".
	Format string `json:"format"`
	// File is the one that was named, and Routes and Additional are those given
	// beside it. All are absolute paths.
	File       string   `json:"file"`
	Routes     []string `json:"routes,omitempty"`
	Additional []string `json:"additional,omitempty"`
	// Begin and End bound the departures that were counted, in seconds.
	Begin float64 `json:"begin_s,omitzero"`
	End   float64 `json:"end_s,omitzero"`
	// LocalCoordinates tells that the files have no longitudes and latitudes.
	// The network's then keep its shape and size, around the point 0, 0.
	LocalCoordinates bool `json:"local_coordinates,omitzero"`
}
