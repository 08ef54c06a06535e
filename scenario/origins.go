package scenario

import (
	"context"

	"github.com/osmnet/osmnet/model"
)

// recordOrigins says in the network which of its inputs are made up.
func (b *builder) recordOrigins(context.Context) error {
	o, m := model.Origins{Signals: model.Mapped}, &b.Measured
	switch guessed := b.summary.GuessedSignals > 0; {
	case b.Signals == SignalsAll, guessed && b.summary.JunctionTags.Used == 0:
		o.Signals = model.Synthetic
	case guessed:
		o.Signals = model.PartlyGuessed
	case len(m.Signals) > 0:
		o.Signals = model.Measured
	}
	if len(m.Counts) > 0 {
		o.Flows, o.Turns = model.Fitted, model.Fitted
	} else if len(m.Flows) > 0 {
		o.Flows = model.Measured
	}
	if len(m.Turns) > 0 {
		o.Turns = model.Measured
	}
	if len(m.Splits)+len(m.Greens) > 0 {
		o.Greens = model.Measured
	}
	if len(m.Offsets) > 0 {
		o.Offsets = model.Measured
	}
	b.network.SetOrigins(o)
	return nil
}
