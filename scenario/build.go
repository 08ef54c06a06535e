package scenario

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/osmnet/osmnet/internal/present/english"
	"github.com/osmnet/osmnet/internal/version"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/osmimport"
	"github.com/osmnet/osmnet/scenario/internal/demand"
	"github.com/osmnet/osmnet/scenario/internal/junction"
	"github.com/osmnet/osmnet/scenario/internal/side"
	"github.com/osmnet/osmnet/scenario/internal/streets"
)

// Build turns a road graph into a network with balanced flows, and says what it
// made and what it dropped. It leaves g unchanged, so that several builds may
// use one graph at once; the network shares the geometry of its edges.
func Build(ctx context.Context, g *osmimport.Graph, o Options) (*model.Network, *Summary, error) {
	if err := o.Validate(); err != nil {
		return nil, nil, err
	}
	if len(g.Nodes) == 0 {
		return nil, nil, errors.New("the region holds no intersection; choose a larger one")
	}
	b := &builder{
		Options: o,
		streets: streets.New(g),
		network: &model.Network{Cycle: o.Cycle, Traffic: o.traffic(), Provenance: provenance(g, &o)},
		summary: &Summary{Notices: slices.Clone(g.Notices)},
	}
	for _, stage := range []func(context.Context) error{
		b.checkArms, b.findEntries, b.placeSignals, b.connect,
		b.measureDemand, b.addTrips, b.balanceFlows, b.fitCounts, b.settleLaneGroups, b.scaleToLoad, b.setTiming, b.recordOrigins,
	} {
		if err := cmp.Or(stage(ctx), ctx.Err()); err != nil {
			return nil, nil, err
		}
	}
	b.summary.count(b.network)
	return b.network, b.summary, nil
}

// A builder holds what the stages of [Build] hand to each other.
type builder struct {
	Options
	// streets is the map before signals cut any of its edges, and layout after.
	streets *streets.Map
	layout  *junction.Layout
	network *model.Network
	summary *Summary

	// exits gives the edge of each exit, in ascending order.
	exits []int
	// roadWeights gives the importance of each link and then of each exit.
	roadWeights []demand.Weight
	// passages holds the way that each turn takes within a merged junction.
	passages map[turnKey]passage
}

// traffic holds only what differs from the defaults, so that files stay version 1 where they can.
func (o *Options) traffic() model.Traffic {
	unless := func(usual, value float64) float64 {
		if value == usual {
			return 0
		}
		return value
	}
	usual := model.Traffic{}.OrDefaults()
	return model.Traffic{
		SaturationFlow: unless(usual.SaturationFlow, o.SaturationFlow), MinGreen: unless(usual.MinGreen, o.MinGreen), Walk: unless(usual.Walk, o.Walk),
	}
}

func provenance(g *osmimport.Graph, o *Options) model.Provenance {
	p := model.Provenance{Version: version.Number, Region: g.Region, Options: o.Values(), Attribution: osmimport.Attribution}
	p.Options["preset"] = o.Preset
	for _, f := range g.Files {
		p.Inputs = append(p.Inputs, model.Input(f))
	}
	p.Inputs = append(p.Inputs, o.Measured.Inputs...)
	return p
}

// checkArms bounds the roads at a node, since its turns number their square.
func (b *builder) checkArms(context.Context) error {
	const mostArms = 500
	for node := range b.streets.Nodes {
		if arms := b.streets.Arms(node); arms > mostArms {
			return fmt.Errorf("%d roads meet at node %d, and at most %d may; correct the map, or choose a region without that node",
				arms, b.streets.Nodes[node].ID, mostArms)
		}
	}
	return nil
}

// findEntries makes sure that traffic has a way in.
func (b *builder) findEntries(context.Context) error {
	hasEntry := b.streets.HasEntry()
	if hasEntry && b.DeadEnds != DeadEndsOpen {
		return nil
	}
	var opened int
	b.streets, opened = b.streets.OpenDeadEnds()
	switch {
	case !b.streets.HasEntry():
		return errors.New("no traffic can enter: no road comes into the region, and none starts at a dead end; choose a region whose border cuts a road")
	case !hasEntry:
		b.notef("no road enters the region, so traffic enters and leaves at its %s", english.Count(opened, "dead end"))
	}
	return nil
}

// connect makes the intersections, the links and exits, and the turns between them.
func (b *builder) connect(ctx context.Context) error {
	b.network.DriveOnLeft = b.DrivingSide == SideLeft
	if b.DrivingSide == SideAuto {
		var evidence side.Evidence
		b.network.DriveOnLeft, evidence = side.Find(b.streets)
		b.summary.SideEvidence = string(evidence)
	}
	b.addIntersections()
	b.addExits()
	err := b.addLinksAndTurns(ctx)
	b.streets, b.layout = nil, nil // The flow solve can use their memory.
	return err
}

func (b *builder) balanceFlows(ctx context.Context) error {
	balance, err := b.network.BalanceFlows(ctx)
	if err != nil {
		return err
	}
	b.reportBalance(balance)
	b.addPassageTimes()
	return nil
}

func (b *builder) notef(format string, args ...any) {
	b.summary.Notices = append(b.summary.Notices, fmt.Sprintf(format, args...))
}

func (b *builder) warnf(format string, args ...any) {
	b.summary.Warnings = append(b.summary.Warnings, fmt.Sprintf(format, args...))
}
