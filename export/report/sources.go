package report

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/osmnet/osmnet/export/internal/scene"
	"github.com/osmnet/osmnet/export/internal/study"
	"github.com/osmnet/osmnet/model"
)

// An input is a kind of data, with its origin in words.
type input struct {
	study.Input
	Words string
}

var originWords = map[model.Origin]string{
	model.Synthetic: "synthetic", model.Mapped: "from the map", model.PartlyGuessed: "map and guesses",
	model.Fitted: "fitted to counts", model.Measured: "measured, where given", model.FromImport: "as imported",
}

func inputs(n *model.Network) []input {
	var all []input
	for _, in := range study.Inputs(n) {
		all = append(all, input{in, originWords[in.Origin]})
	}
	return all
}

// title names a network after the map that it was built from.
func title(p model.Provenance) string {
	if len(p.Inputs) == 0 {
		return "Network"
	}
	name := p.Inputs[0].Name
	for _, ending := range []string{".gz", ".bz2", ".zst", ".pbf", ".xml", ".json", ".osm", ".net", ".sumocfg", ".csv"} {
		name = strings.TrimSuffix(name, ending)
	}
	return cmp.Or(strings.Trim(name, "-"), "Network")
}

func droppedByReason(n *model.Network) []fact {
	counts := make(map[string]int)
	for _, d := range n.Dropped {
		counts[d.Reason]++
	}
	var facts []fact
	for _, reason := range slices.Sorted(maps.Keys(counts)) {
		facts = append(facts, fact{reason, count(counts[reason])})
	}
	return facts
}

// origin lists what it takes to make the network and the solution again.
func origin(sc *scene.Scene) []fact {
	var facts []fact
	add := func(label, value string) {
		if value != "" {
			facts = append(facts, fact{label, value})
		}
	}
	p := sc.Network.Provenance
	for _, input := range p.Inputs {
		add("Input", input.Name)
		add("SHA-256", input.SHA256)
	}
	add("Region", p.Region)
	add("Built with", options(p))
	if s := sc.Solution; s != nil {
		add("Method", s.Method)
		add("Status", s.Status)
		add("Solved with", options(s.Provenance))
	}
	add("osmnet", p.Version)
	return facts
}

func options(p model.Provenance) string {
	var words []string
	for _, name := range slices.Sorted(maps.Keys(p.Options)) {
		words = append(words, name+"="+p.Options[name])
	}
	return strings.Join(words, " ")
}
