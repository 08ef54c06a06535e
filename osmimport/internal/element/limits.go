package element

import (
	"errors"
	"fmt"
	"strings"

	"github.com/osmnet/osmnet/internal/format/textfile"
)

// Limits that hold in every format. OSM itself allows 255 characters in a
// string, 2,000 nodes in a way and 32,000 members in a relation.
const (
	// MaxString is the most bytes in a key, a value or a role.
	MaxString = 64 << 10
	// MaxParts is the most tags, nodes or members in one element.
	MaxParts = 1 << 20
)

// A Refusal says why a file cannot be used and what to do about it, in words
// that follow the file's name. Decoders pass it on as it is.
type Refusal = textfile.Refusal

// Refusals that more than one decoder makes.
const (
	ErrHistory Refusal = "is an OSM history file, with past versions of elements; " +
		"take a snapshot with `osmium time-filter FILE -o now.osm.pbf`"
	ErrChange    Refusal = "is an OSM change file, not a map; apply it to an extract with `osmium apply-changes`"
	ErrTruncated         = textfile.ErrTruncated
	ErrNoNodeIDs Refusal = "has ways with positions but no node ids, so their junctions are unknown; " +
		"in Overpass, use `out geom;` without `tags` or `ids`"
)

// Remark returns the refusal of a file in which a server reported a failure.
func Remark(text string) error {
	return Refusal(fmt.Sprintf("is incomplete: it holds the Overpass error remark %.200q; "+
		"ask again with a smaller region or a longer timeout", strings.Join(strings.Fields(text), " ")))
}

// Explain words an error that a decoder met at a place in a file of some format.
func Explain(err error, format, place string) error {
	if refusal, ok := errors.AsType[Refusal](err); ok {
		return refusal
	}
	return fmt.Errorf("is not valid %s %s: %w; download or export it again", format, place, err)
}

// OverLimit returns the error for something that is larger than its limit.
func OverLimit(what string, limit int) error {
	return fmt.Errorf("%s exceeds the limit of %d", what, limit)
}
