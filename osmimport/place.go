package osmimport

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/osmnet/osmnet/osmimport/internal/gazetteer"
)

// A Place is a region by its name in the map itself: a boundary, or else a
// circle round a place node. It must be given to [Read], which looks it up.
type Place struct {
	// Name may also be an OSM element, such as "relation/2833528".
	Name string
	// Radius, in metres, makes it a circle round the place's centre, whatever its
	// boundary. Zero means the boundary, or else a radius for the kind of place.
	Radius float64
}

// String returns the flags that select the region.
func (p Place) String() string {
	if p.Radius == 0 {
		return fmt.Sprintf("--place %q", p.Name)
	}
	return fmt.Sprintf("--place %q --radius %s", p.Name, joinDegrees(p.Radius))
}

// Validate refuses an empty name, and a radius that a [Circle] would refuse.
func (p Place) Validate() error {
	if strings.TrimSpace(p.Name) == "" {
		return errors.New("the name of the place is empty; give that of a city or a district")
	}
	if p.Radius == 0 {
		return nil
	}
	return Circle{Radius: p.Radius}.Validate()
}

func (Place) region() {}

// A foundPlace is the outline of a [Place], with a notice of what was taken for it.
type foundPlace struct {
	area
	notice string
}

// usualRadii are in metres, by the value of the place tag.
var usualRadii = map[string]float64{"city": 5000, "town": 2500, "borough": 2500, "suburb": 1500, "village": 1000, "quarter": 800}

const smallPlaceRadius = 500

func (in *inputs) readPlace(ctx context.Context, p Place) (*Map, error) {
	var names []string
	for _, s := range in.sources {
		names = append(names, s.Name)
	}
	entry, err := gazetteer.Find(ctx, in.scanAll, p.Name, strings.Join(names, " + "))
	if err != nil {
		return nil, err
	}
	found, err := p.outline(entry)
	if err != nil {
		return nil, err
	}
	m, err := in.readWindow(ctx, found.bound())
	if err == nil {
		m.place = found
	}
	return m, err
}

func (p Place) outline(e *gazetteer.Entry) (foundPlace, error) {
	if e.Shape != nil && p.Radius == 0 {
		polygon, err := NewPolygon(e.Shape)
		if err != nil {
			return foundPlace{}, fmt.Errorf("the boundary of %v: %w", e, err)
		}
		return foundPlace{polygon, fmt.Sprintf("the region is the boundary of %v", e)}, nil
	}
	circle := Circle{e.Center, cmp.Or(p.Radius, usualRadii[e.Kind], smallPlaceRadius)}
	notice := fmt.Sprintf("the region is %g m round %v", circle.Radius, e)
	if p.Radius == 0 {
		notice += ", of which the map has no whole boundary; --radius sets another size"
	}
	return foundPlace{circle, notice}, nil
}
