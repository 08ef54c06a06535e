package osmimport_test

import (
	"strings"
	"testing"
)

// ladder is a street from 1 to 5 with side streets at 2 and 4, in ways that end at every node.
const ladder = row + "w1 1,2; w2 2,3; w3 4,3; w4 4,5; w6 2,6; w7 4,7 oneway=yes;"

func TestRestrictions(t *testing.T) {
	for name, c := range map[string]struct{ sketch, paths, notice string }{
		"via node":                   {"r1 from:w1,via:n2,to:w6 restriction=no_left_turn", "no 1>2 2>6", ""},
		"only":                       {"r1 from:w6,via:n2,to:w2 restriction=only_left_turn", "only 6>2 2>4", ""},
		"U-turn":                     {"r1 from:w2,via:n2,to:w2 restriction=no_u_turn", "no 4>2 2>4", ""},
		"via ways":                   {"r1 from:w6,via:w2,via:w3,to:w7 restriction=no_u_turn", "no 6>2 2>4 4>7", ""},
		"via ways unsorted":          {"r1 from:w4,via:w2,via:w3,to:w1 restriction=only_straight_on", "only 5>4 4>2 2>1", ""},
		"via part of an edge":        {"r1 from:w2,via:w3,to:w7 restriction=no_left_turn", "no 2>4 4>7", ""},
		"no entry":                   {"r1 from:w1,from:w2,via:n2,to:w6 restriction=no_entry", "no 1>2 2>6, no 4>2 2>6", ""},
		"unsplit one-way":            {"n8 1,2; n9 0,1; w8 9,6,8 oneway=yes; r1 from:w6,via:n6,to:w8 restriction=no_left_turn", "no 2>6 6>8", ""},
		"unsplit two-way":            {"n8 1,2; n9 0,1; w8 9,6,8; r1 from:w6,via:n6,to:w8 restriction=no_left_turn", "", "do not join up"},
		"for cars":                   {"r1 from:w1,via:n2,to:w6 restriction:motorcar=no_left_turn", "no 1>2 2>6", ""},
		"for lorries":                {"r1 from:w1,via:n2,to:w6 restriction:hgv=no_left_turn", "", ""},
		"except cars":                {"r1 from:w1,via:n2,to:w6 restriction=no_left_turn except=motorcar", "", ""},
		"deleted":                    {"r1 from:w1,via:n2,to:w6 restriction=no_left_turn @action=delete", "", ""},
		"conditional":                {"r1 from:w1,via:n2,to:w6 restriction:conditional=no_left_turn", "", "1 turn restriction not used: 1 conditional"},
		"unknown kind":               {"r1 from:w1,via:n2,to:w6 restriction=slowly", "", "of unknown kind"},
		"no via":                     {"r1 from:w1,to:w6 restriction=no_left_turn", "", "do not join up"},
		"apart":                      {"r1 from:w1,via:n4,to:w4 restriction=no_left_turn", "", "do not join up"},
		"missing way":                {"r1 from:w1,via:n2,to:w99 restriction=no_left_turn", "", "missing or not among the roads"},
		"only into no road":          {"r1 from:w1,via:n2,to:w99 restriction=only_left_turn", "no 1>2 2>1, no 1>2 2>4, no 1>2 2>6", ""},
		"only via ways into no road": {"r1 from:w6,via:w2,via:w3,to:w99 restriction=only_left_turn", "no 6>2 2>4 4>5, no 6>2 2>4 4>7", ""},
		"wrong way":                  {"r1 from:w7,via:n4,to:w4 restriction=no_left_turn", "", "against a one-way"},
		"mid-block":                  {"r1 from:w2,via:n3,to:w2 restriction=no_u_turn", "", "at no junction"},
	} {
		t.Run(name, func(t *testing.T) {
			g := graphOf(t, box(-1, -1, 9, 9), save(t, sketch(ladder+c.sketch))...)
			var paths []string
			for _, r := range g.Restrictions {
				path := map[bool]string{false: "no", true: "only"}[r.Only]
				for _, edge := range r.Path {
					path += " " + edgeName(g, edge)
				}
				paths = append(paths, path)
			}
			if got := strings.Join(paths, ", "); got != c.paths {
				t.Errorf("restrictions %q, want %q", got, c.paths)
			}
			if got := strings.Join(g.Notices, "\n"); !strings.Contains(got, c.notice) || (c.notice == "" && got != "") {
				t.Errorf("notices %q, want %q", got, c.notice)
			}
		})
	}
}

func TestRestrictionsAtTheEdgeOfARegion(t *testing.T) {
	g := graphOf(t, box(0.5, -0.5, 1.5, 0.5), save(t, sketch(`
		r1 from:w1,via:n2,to:w6 restriction=no_left_turn
		r2 from:w6,via:w2,via:w3,to:w7 restriction=no_u_turn
		r3 from:w4,via:n4,to:w7 restriction=no_right_turn;`+ladder))...)
	if len(g.Restrictions) != 1 || edgeName(g, g.Restrictions[0].Path[0]) != ".>2" || g.Edges[g.Restrictions[0].Path[1]].Spans[0].Way != 6 {
		t.Errorf("restrictions %v, want one from an entry onto way 6", g.Restrictions)
	}
	if len(g.Notices) != 1 || g.Notices[0] != "1 turn restriction not used: 1 partly outside the region" {
		t.Errorf("notices %q", g.Notices)
	}
}
