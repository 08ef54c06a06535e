// Package measured holds the records of what is known of a real street. Package
// survey reads them from files, and package scenario, which exports and
// documents them, applies them. So neither needs the other.
package measured

import (
	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/model"
)

// Data is scenario.Measured.
type Data struct {
	Signals []SignalEdit
	Flows   []Flow
	Turns   []Turn
	Splits  []Split
	Greens  []Green
	Offsets []Offset
	Counts  []Count
	Shown   []Shown `json:"-"`
	Inputs  []model.Input
}

// Shown is a template's current value in a row that was not filled in. It has no effect on a network.
type Shown struct{ Origin, Column, Row, Value string }

// A SignalEdit is scenario.SignalEdit.
type SignalEdit struct {
	Origin string
	Node   int64
	Point  orb.Point
	Signal bool
}

// A LinkRef is scenario.LinkRef.
type LinkRef struct {
	ID model.LinkID
	To model.IntersectionID
}

// A Flow is scenario.MeasuredFlow.
type Flow struct {
	Origin           string
	Link             LinkRef
	Flow             float64
	Amplitude, Phase *float64
}

// A Turn is scenario.MeasuredTurn.
type Turn struct {
	Origin  string
	From    LinkRef
	To      int64
	ToExit  bool
	Value   float64
	IsCount bool
}

// A Split is scenario.MeasuredSplit.
type Split struct {
	Origin string
	Link   LinkRef
	Split  float64
}

// A Green is scenario.MeasuredGreen.
type Green struct {
	Origin        string
	Link          LinkRef
	Start, Length float64
}

// An Offset is scenario.MeasuredOffset.
type Offset struct {
	Origin       string
	Intersection model.IntersectionID
	Offset       float64
}

// A Count is scenario.Count.
type Count struct {
	Origin   string
	Point    orb.Point
	Street   string
	Heading  *float64
	BothWays bool
	Flow     float64
}
