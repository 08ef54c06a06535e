package overpass

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"time"

	"github.com/paulmach/orb/geo"

	"github.com/osmnet/osmnet/internal/format/atomicfile"
	"github.com/osmnet/osmnet/osmimport"
)

const (
	// tilesPerDegree makes a tile about 5 km wide: a megabyte or a few of a city's roads.
	tilesPerDegree = 20
	// The square that tiles must cover grows by reachStep metres, up to farthestReach.
	reachStep, farthestReach = 1000.0, 25000.0
)

// FetchCity downloads the roads of a region as they stood at a date, and writes
// them to path as gzipped OSM XML. It asks for tiles, from the centre outwards,
// until they hold the region. They wait in a folder beside path until the map is
// whole, so that a second call goes on where the first one stopped.
func (c *Client) FetchCity(ctx context.Context, city osmimport.Around, date time.Time, path string) error {
	f, err := c.newFetcher(&Request{Date: date})
	if err != nil {
		return err
	}
	defer f.close()
	dir := path + ".tiles"
	var covered block
	for reach := reachStep; reach <= farthestReach; reach += reachStep {
		b := blockAround(city, reach)
		if b == covered {
			continue
		}
		covered = b
		tiles, err := f.tiles(ctx, b, dir)
		if err != nil {
			return err
		}
		m, err := osmimport.Read(ctx, tiles, osmimport.Options{})
		if err != nil {
			return fmt.Errorf("%w; delete %s to download it anew", err, dir)
		}
		grown, err := m.Grow(city)
		if _, tooSmall := errors.AsType[*osmimport.TooSmallError](err); err != nil && !tooSmall {
			// The tiles are of no use, and would stand in the way of another server's.
			return errors.Join(fmt.Errorf("%s has no roads at %v for %s; give an --endpoint that has the whole world and its history",
				c.Endpoint.Host, city.Center, date.Format(time.DateOnly)), os.RemoveAll(dir))
		}
		if err == nil && covers(b.box(), grown) {
			if err := atomicfile.Write(path, func(w io.Writer) error { return merge(ctx, w, tiles, b.box(), date) }); err != nil {
				return err
			}
			return os.RemoveAll(dir)
		}
	}
	return fmt.Errorf("%s has fewer than %d intersections in the box %s; delete %s, and try another --endpoint",
		c.Endpoint.Host, city.Intersections, covered.box().Coordinates(), dir)
}

// A block is a rectangle of tiles, by the numbers of the grid lines round it.
type block struct{ west, south, east, north int }

// blockAround returns the tiles that meet a square, which must not cross the 180th meridian.
func blockAround(city osmimport.Around, reach float64) block {
	square := geo.NewBoundAroundPoint(city.Center, reach)
	line := func(degrees float64) int { return int(math.Floor(degrees * tilesPerDegree)) }
	return block{line(square.Left()), line(square.Bottom()), line(square.Right()) + 1, line(square.Top()) + 1}
}

func (b block) box() osmimport.Box {
	degrees := func(line int) float64 { return float64(line) / tilesPerDegree }
	return osmimport.Box{West: degrees(b.west), South: degrees(b.south), East: degrees(b.east), North: degrees(b.north)}
}

// tiles returns the files of a block's tiles, and downloads those that dir lacks.
func (f fetcher) tiles(ctx context.Context, b block, dir string) (paths []string, err error) {
	for y := b.south; y < b.north; y++ {
		for x := b.west; x < b.east; x++ {
			box := block{x, y, x + 1, y + 1}.box()
			path := filepath.Join(dir, "box"+box.Coordinates()+".osm")
			if _, err := os.Stat(path); err != nil {
				if err := f.tile(ctx, box, path); err != nil {
					return nil, err
				}
			}
			paths = append(paths, path)
		}
	}
	return paths, nil
}

// tile stores a sound answer, which at sea is an empty one. Then it rests for as
// long as the server worked, since a server holds a client's slot for a while too.
func (f fetcher) tile(ctx context.Context, box osmimport.Box, path string) error {
	start := time.Now()
	result, err := f.box(ctx, box)
	if err != nil {
		return f.rename(err)
	}
	err = atomicfile.Write(path, func(w io.Writer) error {
		_, err := io.Copy(w, io.NewSectionReader(f.file, 0, result.Size))
		return err
	})
	if err != nil {
		return err
	}
	f.notify("got the tile %s, with %d ways", box.Coordinates(), result.Ways)
	return f.pause(ctx, min(time.Since(start), coolDown))
}
