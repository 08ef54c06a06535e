package scenario

import (
	"slices"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/model"
)

// A Summary says what [Build] made, and where the network departs from the map.
type Summary struct {
	Intersections int `json:"intersections"`
	Signals       int `json:"signals"`
	// Merged counts the intersections that consist of several nodes.
	Merged int `json:"merged_junctions"`
	// Links includes the Entries, and the Copies of via ways that restrictions need.
	Links   int `json:"links"`
	Entries int `json:"entries"`
	Copies  int `json:"copied_links"`
	Exits   int `json:"exits"`
	Turns   int `json:"turns"`
	// Restrictions counts the turn restrictions in force.
	Restrictions int `json:"restrictions"`
	// Barred counts the roads that barriers close, and Signs the links that end
	// at a stop or give-way sign.
	Barred int `json:"barred_roads,omitzero"`
	Signs  int `json:"signs,omitzero"`
	// MarkedLinks counts the links with lane groups, and ProtectedSignals the
	// signals whose phases tell those apart.
	MarkedLinks      int `json:"links_with_lane_groups,omitzero"`
	ProtectedSignals int `json:"signals_with_turn_phases,omitzero"`
	// SideEvidence says what decided the driving side, if that was not given.
	SideEvidence string `json:"driving_side_by,omitempty"`
	// EntryFlow is all the traffic that enters, in vehicles an hour.
	EntryFlow float64 `json:"entry_flow_vph"`
	// SourceFlow is all that starts inside the region.
	SourceFlow float64 `json:"source_vph,omitzero"`
	// Counts is present if the demand was fitted.
	Counts *CountFit `json:"counts,omitzero"`
	// Load is present if the demand was scaled.
	Load *Loading `json:"load,omitzero"`

	// Trapped, Circling and Unreached count the links of a [model.Balance], and
	// Parts and Residual are its own. Blind counts the links with no way on.
	Trapped   int     `json:"trapped_links"`
	Circling  int     `json:"circling_links"`
	Blind     int     `json:"blind_links"`
	Unreached int     `json:"unreached_links"`
	Parts     int     `json:"parts"`
	Residual  float64 `json:"flow_residual"`

	// JunctionTags and CrossingTags count the nodes with signal tags, where
	// those were read. SkippedSignals lists the ones that are in no controller.
	JunctionTags   Tally           `json:"junction_signal_tags"`
	CrossingTags   Tally           `json:"crossing_signal_tags"`
	SkippedSignals []SkippedSignal `json:"skipped_signals,omitempty"`
	// GuessedSignals counts the nodes that got a signal by guesswork, before merging.
	GuessedSignals int `json:"guessed_signals"`
	// Overloads lists the links over capacity, the worst first.
	Overloads []Overload `json:"over_capacity,omitempty"`

	// Notices, the graph's among them, are for a person to read. So are
	// Warnings, which tell of what may make the network unfit for use.
	Notices  []string `json:"notices,omitempty"`
	Warnings []string `json:"warnings,omitempty"`
}

// A Tally counts tagged nodes, and those of them that are in a controller.
type Tally struct {
	Tagged int `json:"tagged"`
	Used   int `json:"used"`
}

// A SkippedSignal is a node with signal tags that is in no controller.
type SkippedSignal struct {
	Node       int64   `json:"osm_node"`
	Lon        float64 `json:"lon"`
	Lat        float64 `json:"lat"`
	Pedestrian bool    `json:"pedestrian"`
	Reason     string  `json:"reason"`
}

// An Overload is a link with more traffic than its green can serve. Its queue
// grows without end, so the model does not hold there.
type Overload struct {
	Link model.LinkID `json:"link"`
	Name string       `json:"name,omitempty"`
	// Flow and Capacity are in vehicles an hour.
	Flow     float64 `json:"flow_vph"`
	Capacity float64 `json:"capacity_vph"`
}

func (s *Summary) count(n *model.Network) {
	s.Intersections, s.Links, s.Exits, s.Turns = len(n.Intersections), len(n.Links), len(n.Exits), len(n.Turns)
	for i := range n.Intersections {
		if n.Intersections[i].Signal {
			s.Signals++
		}
		if slices.ContainsFunc(n.Intersections[i].Phases, func(p model.Phase) bool { return len(p.Protected) > 0 }) {
			s.ProtectedSignals++
		}
		if len(n.Intersections[i].Nodes) > 1 {
			s.Merged++
		}
	}
	for i, g := range n.LaneGroups {
		if i == 0 || g.Link != n.LaneGroups[i-1].Link {
			s.MarkedLinks++
		}
	}
	for i := range n.Links {
		if n.Links[i].Control != "" {
			s.Signs++
		}
		s.SourceFlow += n.Links[i].SourceFlow
		if l := &n.Links[i]; l.IsEntry() {
			s.Entries++
			s.EntryFlow += l.Flow
		}
	}
}

func (b *builder) reportBalance(balance model.Balance) {
	s := b.summary
	s.Trapped, s.Circling, s.Unreached = len(balance.Trapped), len(balance.Circling), len(balance.Unreached)
	s.Parts, s.Residual = balance.Parts, balance.Residual
	if s.Unreached == len(b.network.Links) {
		b.warnf("no traffic enters the network, so all offsets are equally good; raise --entry-flow")
	}
	b.dropLinks("trap with no way to an exit: traffic ends here", balance.Trapped)
	b.dropLinks("loop with hardly a way out: some traffic ends here", balance.Circling)
}

// dropLinks takes ids in the order of the network.
func (b *builder) dropLinks(reason string, ids []model.LinkID) {
	for i := 0; len(ids) > 0; i++ {
		if l := &b.network.Links[i]; l.ID == ids[0] {
			b.drop(reason, l.Geometry)
			ids = ids[1:]
		}
	}
}

func (b *builder) drop(reason string, where orb.LineString) {
	if len(where) > 0 {
		b.network.Dropped = append(b.network.Dropped, model.Dropped{Reason: reason, Geometry: where})
	}
}
