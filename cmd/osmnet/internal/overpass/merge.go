package overpass

import (
	"cmp"
	"compress/gzip"
	"context"
	"encoding/xml"
	"fmt"
	"io"
	"os"
	"slices"
	"time"

	"github.com/osmnet/osmnet/osmimport"
)

// An element is a node, way or relation, kept as the server wrote it.
type element struct {
	XMLName xml.Name
	ID      int64      `xml:"id,attr"`
	Attrs   []xml.Attr `xml:",any,attr"`
	Content string     `xml:",innerxml"`
}

// merge writes answers of one date as one gzipped map, in the usual order. A road
// that meets several tiles is in each of them, and is written once.
func merge(ctx context.Context, w io.Writer, paths []string, box osmimport.Box, date time.Time) error {
	var all struct {
		Nodes     []element `xml:"node"`
		Ways      []element `xml:"way"`
		Relations []element `xml:"relation"`
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err == nil {
			err = cmp.Or(xml.Unmarshal(text, &all), ctx.Err()) // Unmarshal appends.
		}
		if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
	}
	out := gzip.NewWriter(w) // Its first error lasts, and comes back from Close.
	fmt.Fprintf(out, `%s<osm version="0.6" generator="osmnet">
<note>%s</note>
<meta osm_base="%s"/>
<bounds minlat="%v" minlon="%v" maxlat="%v" maxlon="%v"/>
`, xml.Header, osmimport.Attribution, date.UTC().Format(time.RFC3339), box.South, box.West, box.North, box.East)
	encoder := xml.NewEncoder(out)
	encoder.Indent("", " ")
	for _, elements := range [][]element{all.Nodes, all.Ways, all.Relations} {
		slices.SortFunc(elements, func(a, b element) int { return cmp.Compare(a.ID, b.ID) })
		for _, e := range slices.CompactFunc(elements, func(a, b element) bool { return a.ID == b.ID }) {
			if err := cmp.Or(encoder.Encode(e), ctx.Err()); err != nil {
				return err
			}
		}
	}
	fmt.Fprint(out, "\n</osm>\n")
	return out.Close()
}
