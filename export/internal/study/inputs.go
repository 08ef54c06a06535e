package study

import (
	"strings"

	"github.com/osmnet/osmnet/model"
)

// An Input is a kind of data that a network rests on.
type Input struct {
	// Key is its name in the network's file, and Label that for a reader.
	Key, Label string
	Origin     model.Origin
}

// Inputs lists those of a network. Offsets count only where it has some.
func Inputs(n *model.Network) []Input {
	o := n.Origins()
	inputs := []Input{{"signals", "signal locations", o.Signals}, {"flows", "flows", o.Flows}, {"turns", "turning shares", o.Turns}, {"greens", "greens", o.Greens}}
	if _, known := n.ExistingOffsets(); known {
		inputs = append(inputs, Input{"offsets", "existing offsets", o.Offsets})
	}
	return inputs
}

// Caveat names the synthetic inputs of a network in a sentence, or is empty if it has none.
func Caveat(n *model.Network) string {
	var labels []string
	for _, input := range Inputs(n) {
		if input.Origin == model.Synthetic {
			labels = append(labels, input.Label)
		}
	}
	if len(labels) == 0 {
		return ""
	}
	return "Synthetic, not measured: " + strings.Join(labels, ", ") + "."
}
