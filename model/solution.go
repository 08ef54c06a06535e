package model

// A Solution holds an offset for every signal of a network, and the proof of
// how near to optimal those offsets are.
type Solution struct {
	Method string `json:"method" file:"optional"`
	Status string `json:"status" file:"optional"`
	// Upper is the queue cost ΣQ² of the offsets, in vehicles squared. No
	// offsets cost less than Lower, and Ratio is Lower over Upper.
	Lower float64 `json:"lower"`
	Upper float64 `json:"upper"`
	Ratio float64 `json:"ratio"`
	// UpperRounded is the cost of the best plain rounding, before any polish.
	UpperRounded float64 `json:"upper_rounded,omitzero"`
	// UpperZero is the cost with every offset at zero, for comparison.
	UpperZero float64 `json:"upper_zero,omitzero"`
	// UpperExisting is the cost of the network's existing plan, if it has one.
	UpperExisting float64 `json:"upper_existing,omitzero"`
	// Gap is the proven relative gap to which the relaxation was solved.
	Gap float64 `json:"gap" file:"optional"`
	// Omega is the size of the largest clique of the tree decomposition.
	Omega   int     `json:"omega" file:"optional"`
	Seconds float64 `json:"seconds" file:"optional"`
	// SourceDual and the duals of Offsets sum to Lower, and prove it.
	SourceDual float64    `json:"source_dual"`
	Provenance Provenance `json:"provenance,omitzero"`
	// Timing, where present, replaces the cycle and the phases of the network.
	Timing *Timing `json:"timing,omitzero"`
	// Delay is present where the cycle or the offsets were chosen for delay.
	Delay   *Delay   `json:"delay,omitzero"`
	Offsets []Offset `json:"offsets"`
}

// Delay holds estimates of the mean delay of a trip, in seconds, from a model
// of flow profiles. The proof does not cover them.
type Delay struct {
	// Before is the delay where the search began: at the offsets that minimise
	// the queue cost or, in a retiming, under the network's own plan. After is
	// that of the solution.
	Before float64 `json:"before_s"`
	After  float64 `json:"after_s"`
	// Existing is the delay under the network's existing plan, if it has one.
	Existing float64 `json:"existing_s,omitzero"`
	// Cycles lists the cycle lengths that were tried.
	Cycles []CycleDelay `json:"cycles,omitempty"`
	// Overloaded lists the signals whose demand no timing that was allowed can serve.
	Overloaded []IntersectionID `json:"overloaded,omitempty"`
}

// A CycleDelay is the delay that one cycle length gave, before any refinement.
type CycleDelay struct {
	Cycle float64 `json:"cycle_s"`
	Delay float64 `json:"delay_s"`
}

// An Offset is the start of one signal's cycle. A larger one is a later green.
type Offset struct {
	ID IntersectionID `json:"id"`
	// Fraction is in the signal's cycles, in [0, 1); Seconds is the same time in seconds.
	Fraction float64 `json:"offset"`
	Seconds  float64 `json:"offset_s"`
	Dual     float64 `json:"dual"`
}

// Timing is a common cycle length and the plans of some signals.
type Timing struct {
	Cycle float64 `json:"cycle_s"`
	Plans []Plan  `json:"plans,omitempty"`
}
