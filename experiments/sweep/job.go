package sweep

import (
	"context"
	"errors"
	"slices"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/osmnet/osmnet"
	"github.com/osmnet/osmnet/model"
)

// A job goes to a worker's standard input, and a reply comes from its standard
// output. Both ends are the same program, so the encoding is no format.
type job struct {
	// Links and Turns are the bulk of a network, and go by gob, which is quick.
	Links    []model.Link
	Turns    []model.Turn
	Rest     exactNetwork
	Settings osmnet.Settings
	Retime   bool
}

// An exactNetwork goes as JSON, since gob turns a pointer to zero into nil, and
// so would lose an existing offset of 0 s or a movement to link 0.
type exactNetwork model.Network

func (n exactNetwork) GobEncode() ([]byte, error) {
	return json.Marshal(n, jsontext.AllowInvalidUTF8(true))
}

func (n *exactNetwork) GobDecode(data []byte) error { return json.Unmarshal(data, n) }

type reply struct {
	Solution *model.Solution
	Error    string
	// Transient says that the error need not happen again.
	Transient bool
	Memory    int64
}

func newJob(n *model.Network, c *Case) job {
	j := job{Links: n.Links, Turns: n.Turns, Rest: exactNetwork(*n), Settings: c.Settings, Retime: c.Retime}
	j.Rest.Links, j.Rest.Turns, j.Rest.Dropped = nil, nil, nil
	// The roads take half as long to send as a plain case takes to solve, and it does not need them.
	if c.Network == nil && c.optimization() == optimizeOffsets && len(c.Settings.Cycles)+len(n.LaneGroups) == 0 {
		j.Links, j.Rest.Exits = slices.Clone(n.Links), nil
		for i := range j.Links {
			j.Links[i].Road = model.Road{}
		}
	}
	return j
}

func (j job) run(ctx context.Context) reply {
	solution, err := j.solve(ctx)
	if err != nil {
		return reply{Error: err.Error(), Transient: isTransient(err)}
	}
	return reply{Solution: solution}
}

func (j job) network() *model.Network {
	n := model.Network(j.Rest)
	n.Links, n.Turns = j.Links, j.Turns
	return &n
}

func (j job) solve(ctx context.Context) (*model.Solution, error) {
	if j.Retime {
		return osmnet.Retime(ctx, j.network(), osmnet.RetimeSettings{Settings: j.Settings})
	}
	return osmnet.Solve(ctx, j.network(), j.Settings)
}

func (r reply) err() error {
	switch {
	case r.Error == "":
		return nil
	case r.Transient:
		return transientError{errors.New(r.Error)}
	}
	return errors.New(r.Error)
}
