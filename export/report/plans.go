package report

import (
	"math"
	"slices"

	"github.com/osmnet/osmnet/export/internal/corridor"
	"github.com/osmnet/osmnet/export/internal/study"
	"github.com/osmnet/osmnet/internal/signal"
)

// movementColumns lists the movements in the order of their links.
type movementColumns struct {
	// Count holds the number of each link's.
	Count []int `json:"count"`
	// Onto is a position among the edges that leave the link's end, or -1.
	Onto []int `json:"onto"`
	Kind []int `json:"kind"`
	// Share is that of the link's traffic.
	Share []float64 `json:"share"`
}

type timing struct {
	*study.Timing
	// Signal is the node of each movement's controller, counted from the end of its link.
	Signal []int `json:"signal"`
}

type plan struct {
	Name    string    `json:"name"`
	Offsets []float64 `json:"offsets"`
	// Saturation and Delay are those of each movement's lane group, where they are known.
	Saturation []float64 `json:"saturation"`
	Delay      []float64 `json:"delay"`
}

func (p *payload) addMovements(s *study.Study) {
	c := &p.Movements
	c.Count = make([]int, len(s.Network.Links))
	for i := range s.Layout.Movements {
		m := &s.Layout.Movements[i]
		c.Count[m.From]++
		c.Onto = append(c.Onto, slices.Index(s.Nodes[s.Edges[m.From].To].Out, s.Onto(m)))
		c.Kind, c.Share = append(c.Kind, p.word(string(m.Kind))), append(c.Share, corridor.Share(m.Ratio))
	}
}

func (p *payload) addPlans(s *study.Study, outcomes []study.Outcome) {
	for i, own := range s.Plans {
		if i == 0 || own.Timing != s.Plans[0].Timing {
			t := timing{own.Timing, make([]int, len(own.Signal))}
			for m, node := range own.Signal {
				if node != signal.None {
					t.Signal[m] = node - s.Edges[s.Layout.Movements[m].From].To
				}
			}
			p.Timings = append(p.Timings, t)
		}
		columns := plan{Name: own.Name, Offsets: own.Offsets}
		if len(outcomes) > 0 {
			o := &outcomes[len(outcomes)-len(s.Plans)+i]
			for m := range s.Layout.Movements {
				columns.Saturation = append(columns.Saturation, math.Round(100*o.Groups[s.Layout.Movements[m].Group].Saturation())/100)
				columns.Delay = append(columns.Delay, math.Round(10*o.DelayOf(s.Layout, []int{m}))/10)
			}
		}
		p.Plans = append(p.Plans, columns)
	}
}
