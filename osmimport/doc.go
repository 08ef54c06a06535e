// Package osmimport turns OpenStreetMap files into a directed graph of the roads
// that cars may use.
//
// [Read] takes PBF, XML and Overpass JSON, compressed or not, and returns a
// [Map]. [Map.Graph] cuts a [Region] out of it: a [Box], a [Polygon], a [Circle], a
// [Place], or a box that grows [Around] a centre. To cut one region from a large
// extract, give it to Read, which then keeps nothing else. To cut many, read the
// map once.
//
// The package knows formats, tags and clipping, and nothing of signal timing or
// traffic flows. docs/maps.md gives its rules and limits.
package osmimport
