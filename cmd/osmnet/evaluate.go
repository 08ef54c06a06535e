package main

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/osmnet/osmnet"
	"github.com/osmnet/osmnet/internal/geom"
	"github.com/osmnet/osmnet/internal/present/english"
	"github.com/osmnet/osmnet/internal/present/table"
	"github.com/osmnet/osmnet/model"
)

func evaluateCommand() *cli.Command {
	return &cli.Command{
		Name:      "evaluate",
		Usage:     "tell how good a plan is; without a solution, the existing one",
		ArgsUsage: "NETWORK.json [SOLUTION.json]",
		Description: describe(`Gives the delay and stops of a trip, the links with the most delay, and the queue cost
beside a proven bound on what other offsets could save. --json and the CSV file hold
the flow, capacity, degree of saturation and delay of every lane group.`,
			"osmnet evaluate network.json",
			"osmnet evaluate network.json solution.json -o lane-groups.csv"),
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "output", Aliases: []string{"o", "csv"}, TakesFile: true, Usage: "write the lane groups to the CSV `FILE`"},
		},
		Action: runEvaluate,
	}
}

type evaluation struct {
	// Plan is "solution", "existing" or "zero offsets".
	Plan string `json:"plan"`
	*osmnet.Evaluation
	WorstLinks []linkDelay `json:"worst_links"`
}

// A linkDelay sums up the lane groups of a link.
type linkDelay struct {
	Link model.LinkID `json:"link"`
	Name string       `json:"name"`
	// At names the junction at its end.
	At         string  `json:"at"`
	Flow       float64 `json:"flow_vph"`
	Saturation float64 `json:"degree_of_saturation"`
	Delay      float64 `json:"delay_s"`
	// Total is in vehicle-hours an hour.
	Total float64 `json:"delay_veh_h"`
}

func runEvaluate(c *cli.Context) error {
	if err := wantArgs(c, 1, 2); err != nil {
		return err
	}
	if c.IsSet("output") {
		if _, err := outputFile(c); err != nil {
			return err
		}
	}
	n, err := readNetwork(c, c.Args().First())
	if err != nil {
		return err
	}
	var s *model.Solution
	e := evaluation{Plan: "zero offsets"}
	if c.NArg() == 2 {
		if s, err = awaitRead(c, c.Args().Get(1), model.ReadSolution); err != nil {
			return err
		}
		e.Plan = "solution"
	} else if _, ok := n.ExistingOffsets(); ok {
		e.Plan = "existing"
	} else {
		ui(c).Notef("the network has no existing offsets, so this judges its greens with all offsets at zero")
	}
	err = await(c, "evaluating", func() (err error) {
		e.Evaluation, err = osmnet.Evaluate(c.Context, n, s, osmnet.Settings{Seed: 1})
		return err
	})
	if err != nil {
		return fmt.Errorf("%s: %w", strings.Join(c.Args().Slice(), " with "), err)
	}
	names := newLinkNames(n)
	e.WorstLinks = worstLinks(e.LaneGroups, names)
	if c.IsSet("output") {
		err := awaitWrite(c, c.String("output"), func(w io.Writer) error { return laneGroupTable(e.LaneGroups, names).WriteCSV(w) })
		if err != nil {
			return err
		}
	}
	return ui(c).Answer(e, e.print)
}

func worstLinks(groups []osmnet.LaneGroupFigures, names linkNames) []linkDelay {
	const shown, secondsPerHour = 10, 3600
	var links []linkDelay
	for i, g := range groups {
		if i == 0 || g.Link != groups[i-1].Link {
			links = append(links, linkDelay{Link: g.Link})
		}
		l := &links[len(links)-1]
		l.Flow, l.Saturation, l.Total = l.Flow+g.Flow, max(l.Saturation, g.Saturation), l.Total+g.Flow*g.Delay/secondsPerHour
		l.Delay = l.Total * secondsPerHour / l.Flow
	}
	slices.SortStableFunc(links, func(a, b linkDelay) int { return cmp.Compare(b.Total, a.Total) })
	links = links[:min(len(links), shown)]
	for i := range links {
		links[i].Name, links[i].At = names.of(links[i].Link)
	}
	return links
}

func laneGroupTable(groups []osmnet.LaneGroupFigures, names linkNames) *table.Table {
	t := table.New("link", "name", "intersection", "at", "movements", "control", "flow_vph", "capacity_vph", "degree_of_saturation", "delay_s", "stops", "queue")
	for _, g := range groups {
		name, at := names.of(g.Link)
		t.Add(table.Int(g.Link), table.Text(name), table.Int(g.Intersection), table.Text(at), table.Text(strings.Trim(fmt.Sprint(g.Kinds), "[]")),
			table.Text(string(g.Control)), table.Float(g.Flow, 0), table.Float(g.Capacity, 0), table.Float(g.Saturation, 2),
			table.Float(g.Delay, 1), table.Float(g.Stops, 2), table.Float(g.Queue, 1))
	}
	return t
}

func (e evaluation) print(w io.Writer) {
	fmt.Fprintln(w, map[string]string{"solution": "The solution's plan", "existing": "The existing plan", "zero offsets": "Zero offsets"}[e.Plan])
	printRow(w, "delay of a trip", fmt.Sprintf("%.1f s", e.Delay), "a model's estimate; not proven")
	printRow(w, "stops in a trip", fmt.Sprintf("%.2f", e.Stops), "")
	over := 0
	for _, g := range e.LaneGroups {
		if g.Saturation > 1 {
			over++
		}
	}
	printRow(w, "lane groups over capacity", fmt.Sprint(over), "of "+english.Count(len(e.LaneGroups), "lane group")+" in which traffic waits")
	cost := costFormat(e.Cost)
	printRow(w, "queue cost", cost(e.Cost), "")
	printRow(w, "proven bound", cost(e.Lower), fmt.Sprintf("no offsets can cut the queue cost by more than %.1f%%", math.Ceil(1000*e.MostCut)/10))
	if len(e.WorstLinks) == 0 {
		return
	}
	fmt.Fprintln(w, "\nThe links with the most delay")
	t := table.New("link", "street", "at", "veh/h", "saturation", "s a vehicle", "veh·h an hour")
	for _, l := range e.WorstLinks {
		t.Add(table.Int(l.Link), table.Text(shortName(l.Name)), table.Text(shortName(l.At)),
			table.Float(l.Flow, 0), table.Float(l.Saturation, 2), table.Float(l.Delay, 0), table.Float(l.Total, 1))
	}
	_ = t.WriteText(w) // The console reports a failure to print.
}

// linkNames names links as people know them.
type linkNames struct {
	*model.Network
	index *model.Index
	// streets lists the names of those that end at each intersection.
	streets map[model.IntersectionID][]string
}

func newLinkNames(n *model.Network) linkNames {
	names := linkNames{n, model.NewIndex(n), make(map[model.IntersectionID][]string)}
	for i := range n.Links {
		if l := &n.Links[i]; l.Name != "" && !slices.Contains(names.streets[l.To], l.Name) {
			names.streets[l.To] = append(names.streets[l.To], l.Name)
		}
	}
	return names
}

// of returns a link's street with its heading, and the street that crosses at its end or else the junction's id.
func (n linkNames) of(id model.LinkID) (name, at string) {
	l, headings := &n.Links[n.index.Link(id)], []string{"NB", "EB", "SB", "WB"}
	if name = cmp.Or(l.Name, l.Ref, "unnamed"); len(l.Geometry) > 0 && !slices.ContainsFunc(headings, func(h string) bool { return strings.HasSuffix(name, " "+h) }) {
		name += " " + headings[int(geom.End(l.Geometry)/90+4.5)%4]
	}
	crossing := slices.DeleteFunc(slices.Clone(n.streets[l.To]), func(street string) bool { return street == l.Name })
	return name, cmp.Or(strings.Join(crossing, " & "), signalName(&n.Intersections[n.index.Intersection(l.To)]))
}
