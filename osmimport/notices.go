package osmimport

import (
	"fmt"
	"slices"
	"strings"

	"github.com/paulmach/osm"

	"github.com/osmnet/osmnet/internal/present/english"
	"github.com/osmnet/osmnet/osmimport/internal/roadtags"
)

// notices says what was left out of the region, or could not be read.
func (c *cutter) notices() []string {
	notices := slices.Concat(c.exclusionNotices(), c.tagNotices(), c.restrictionNotices())
	if c.cutShort > 0 {
		notices = append(notices, fmt.Sprintf("%s cut short where the map lacks a node; traffic enters and leaves there", english.Count(c.cutShort, "road")))
	}
	return notices
}

var exclusionNames = [...]string{
	roadtags.Area:       "mapped as an area",
	roadtags.Closed:     "closed to cars",
	roadtags.Reversible: "with oneway=reversible",
}

func (c *cutter) exclusionNotices() []string {
	var counts [len(exclusionNames)]int
	for i := range c.excluded {
		if w := &c.excluded[i]; slices.ContainsFunc(w.path, c.holds) {
			counts[w.kind.Excluded]++
		}
	}
	return breakdown("way", "left out", counts[:], exclusionNames[:])
}

func (c *cutter) restrictionNotices() []string {
	return breakdown("turn restriction", "not used", c.unusable[usable+1:], flawNames[usable+1:])
}

// breakdown returns one notice with the total and its parts, or none for a total of zero.
func breakdown(noun, fate string, counts []int, names []string) []string {
	total := 0
	var parts []string
	for i, count := range counts {
		if count > 0 {
			total += count
			parts = append(parts, fmt.Sprintf("%d %s", count, names[i]))
		}
	}
	if total == 0 {
		return nil
	}
	return []string{fmt.Sprintf("%s %s: %s", english.Count(total, noun), fate, strings.Join(parts, ", "))}
}

// tagNotices returns a notice for each topic with unreadable tags, with its first example.
func (c *cutter) tagNotices() (notices []string) {
	var topics [len(roadtags.Road{}.Unreadable)]struct {
		count   int
		example osm.Tag
		way     osm.WayID
	}
	slices.Sort(c.unreadable)
	for _, index := range slices.Compact(c.unreadable) {
		w := &c.ways[index]
		for i, tag := range w.kind.Unreadable {
			if tag.Key == "" {
				continue
			}
			if topics[i].count++; topics[i].count == 1 {
				topics[i].example, topics[i].way = tag, w.id
			}
		}
	}
	for i, t := range topics {
		if t.count > 0 {
			notices = append(notices, fmt.Sprintf("%s with an unreadable %s tag, which was ignored (%s=%.40q on way %d)",
				english.Count(t.count, "way"), roadtags.Topics[i], t.example.Key, t.example.Value, t.way))
		}
	}
	return notices
}

// isSignal reports whether a node's tags put traffic signals on it.
func isSignal(tags osm.Tags) bool { return strings.Contains(tags.Find("highway"), "traffic_signals") }
