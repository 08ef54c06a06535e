package outline

import (
	"errors"
	"fmt"
	"slices"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/internal/format/textfile"
)

// An object is any GeoJSON object. orb's types are not used because they fill a
// short or null position with zeros.
type object struct {
	Type        string         `json:"type"`
	Features    []object       `json:"features"`
	Geometry    *object        `json:"geometry"`
	Geometries  []object       `json:"geometries"`
	Coordinates jsontext.Value `json:"coordinates"`
}

type polygon [][][]*float64

// parseGeoJSON gathers all the polygons in a file. It passes over points and
// lines, such as the label that comes with a city's boundary.
func parseGeoJSON(text []byte) (orb.MultiPolygon, error) {
	var root object
	if err := json.Unmarshal(text, &root, jsontext.AllowDuplicateNames(true)); err != nil {
		if syntax, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
			return nil, fmt.Errorf("line %d: not valid JSON (%w); export the polygon again", textfile.Line(text, int(syntax.ByteOffset)), syntax.Err)
		}
		return nil, errors.New("this JSON is not GeoJSON; export the polygon as GeoJSON")
	}
	shape, err := root.appendTo(nil)
	if err == nil && len(shape) == 0 {
		return nil, errors.New("there is no Polygon or MultiPolygon in it; draw the region as an area, and export it as GeoJSON")
	}
	return shape, err
}

func (o *object) appendTo(shape orb.MultiPolygon) (_ orb.MultiPolygon, err error) {
	var polygons []polygon
	switch o.Type {
	case "Polygon":
		polygons = make([]polygon, 1)
		err = json.Unmarshal(o.Coordinates, &polygons[0])
	case "MultiPolygon":
		err = json.Unmarshal(o.Coordinates, &polygons)
	}
	for _, p := range polygons {
		part, ok := p.toOrb()
		if !ok {
			err = errors.ErrUnsupported
		}
		shape = append(shape, part)
	}
	if err != nil {
		return nil, fmt.Errorf("the coordinates of a %s are not rings of [longitude, latitude] numbers; export the polygon again", o.Type)
	}
	children := slices.Concat(o.Features, o.Geometries)
	if o.Geometry != nil {
		children = append(children, *o.Geometry)
	}
	for i := range children {
		if shape, err = children[i].appendTo(shape); err != nil {
			return nil, err
		}
	}
	return shape, nil
}

func (p polygon) toOrb() (orb.Polygon, bool) {
	rings := make(orb.Polygon, len(p))
	for i, positions := range p {
		for _, position := range positions {
			if len(position) < 2 || position[0] == nil || position[1] == nil {
				return nil, false
			}
			rings[i] = append(rings[i], orb.Point{*position[0], *position[1]})
		}
	}
	return rings, true
}
