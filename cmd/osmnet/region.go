package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/osmnet/osmnet/osmimport"
)

const regionCategory = "Region and roads:"

// regionFlags returns the flags that choose what to take from a map.
func regionFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "bbox", Category: regionCategory, Usage: "take the box `W,S,E,N`, in degrees"},
		&cli.StringFlag{Name: "polygon", Category: regionCategory, TakesFile: true, Usage: "take the polygon in a GeoJSON or .poly `FILE`"},
		&cli.StringFlag{Name: "center", Aliases: []string{"centre"}, Category: regionCategory, Usage: "take the streets around `LON,LAT`, with --radius or --intersections"},
		&cli.StringFlag{Name: "place", Category: regionCategory, Usage: "take the city or district with this `NAME` in the map"},
		&cli.Float64Flag{Name: "radius", Category: regionCategory, DefaultText: "none", Usage: "take a circle of so many `METRES` around --center or --place"},
		&cli.IntFlag{Name: "intersections", Category: regionCategory, DefaultText: "none", Usage: "grow a square around --center until it holds `N` intersections"},
		roadsFlag(),
	}
}

func roadsFlag() cli.Flag {
	return &cli.StringFlag{
		Name: "roads", Category: regionCategory, DefaultText: "motorway down to living_street, and road",
		Usage: "keep these highway `CLASSES`, as in primary,secondary or +service,-motorway",
	}
}

// importOptions reads the flags of [regionFlags].
func importOptions(c *cli.Context) (o osmimport.Options, err error) {
	if c.IsSet("roads") {
		if o.Roads, err = osmimport.ParseRoads(c.String("roads")); err != nil {
			return o, usagef("--roads: %w", err)
		}
	}
	o.Region, err = chosenRegion(c)
	return o, err
}

// chosenRegion returns the region on the command line, or nil if there is none.
func chosenRegion(c *cli.Context) (osmimport.Region, error) {
	given := slices.DeleteFunc([]string{"bbox", "polygon", "center", "place"}, func(name string) bool { return !c.IsSet(name) })
	switch {
	case len(given) > 1:
		return nil, usagef("--%s and --%s each choose a region; give only one", given[0], given[1])
	case c.IsSet("radius") && c.IsSet("intersections"):
		return nil, usagef("--radius and --intersections each set the size of the region; give only one")
	case c.IsSet("radius") && !c.IsSet("center") && !c.IsSet("place"):
		return nil, usagef("--radius goes with --center or --place, as in --center -122.273,37.872 --radius 1000")
	case !c.IsSet("radius") && c.IsSet("center") != c.IsSet("intersections"):
		return nil, usagef("--center and --intersections go together, as in --center -122.273,37.872 --intersections 400; --center also goes with --radius")
	case c.IsSet("bbox"):
		box, err := osmimport.ParseBox(c.String("bbox"))
		if err != nil {
			return nil, usagef("--bbox: %w", err)
		}
		return box, nil
	case c.IsSet("polygon"):
		return awaitRead(c, c.String("polygon"), osmimport.ReadPolygon)
	case c.IsSet("place"), c.IsSet("center"):
		return regionAround(c)
	}
	return nil, nil
}

// regionAround returns the region of --place or --center.
func regionAround(c *cli.Context) (osmimport.Region, error) {
	checked := func(flag string, r osmimport.Region) (osmimport.Region, error) {
		if err := r.Validate(); err != nil {
			return nil, usagef("--%s: %w", flag, err)
		}
		return r, nil
	}
	radius := c.Float64("radius")
	if _, err := checked("radius", osmimport.Circle{Radius: radius}); err != nil && c.IsSet("radius") {
		return nil, err
	}
	if c.IsSet("place") {
		return checked("place", osmimport.Place{Name: c.String("place"), Radius: radius})
	}
	center, err := osmimport.ParsePoint(c.String("center"))
	switch {
	case err != nil:
		return nil, usagef("--center: %w", err)
	case c.IsSet("radius"):
		return osmimport.Circle{Center: center, Radius: radius}, nil
	}
	return checked("intersections", osmimport.Around{Center: center, Intersections: c.Int("intersections")})
}

// readGraph reads map files, and cuts out the region on the command line.
func readGraph(c *cli.Context, paths []string) (*osmimport.Graph, error) {
	o, err := importOptions(c)
	if err != nil {
		return nil, err
	}
	bar := ui(c).Progress("reading the map")
	defer bar.Close()
	o.Progress = bar.Set
	m, err := osmimport.Read(c.Context, paths, o)
	if err != nil {
		return nil, err
	}
	return m.Graph(nil)
}
