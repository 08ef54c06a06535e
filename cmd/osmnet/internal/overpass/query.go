package overpass

import (
	"fmt"
	"math"
	"regexp"
	"strings"
	"time"

	"github.com/osmnet/osmnet/osmimport"
)

// query asks for the roads that meet a box, with all their nodes and their turn
// restrictions, and for the signals in the box.
func (c *Client) query(r *Request, box osmimport.Box) string {
	format := "xml"
	if r.JSON {
		format = "json"
	}
	date := ""
	if !r.Date.IsZero() {
		date = fmt.Sprintf("[date:%q]", r.Date.UTC().Format(time.RFC3339))
	}
	roads := r.Roads
	if len(roads) == 0 {
		roads = osmimport.DefaultRoads()
	}
	classes := make([]string, len(roads))
	for i, class := range roads {
		classes[i] = regexp.QuoteMeta(class)
	}
	// Overpass puts latitude first, and reads west > east as across the 180th meridian.
	area := osmimport.Box{West: box.South, South: box.West, East: box.North, North: box.East}.Coordinates()
	return fmt.Sprintf(`[out:%s][timeout:%.0f]%s;
way["highway"~%q](%s)->.roads;
(
  .roads;
  node(w.roads);
  node["highway"="traffic_signals"](%[5]s);
  relation(bw.roads)["type"~"^restriction"];
);
out body;
`, format, math.Ceil(c.Timeout.Seconds()), date, "^("+strings.Join(classes, "|")+")$", area)
}
