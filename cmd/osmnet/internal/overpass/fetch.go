package overpass

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"strings"
	"time"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geo"

	"github.com/osmnet/osmnet/osmimport"
)

// A Request says what to download.
type Request struct {
	// Region is required. For a polygon, the box round it is downloaded.
	Region osmimport.Region
	// Roads lists the classes of road. Empty means the default ones.
	Roads []string
	// JSON asks for Overpass JSON in place of XML.
	JSON bool
	// Date, if not zero, asks for the map as it stood then. The server must keep history.
	Date time.Time
}

// A Result describes a download.
type Result struct {
	// Box is the one that was asked for.
	Box osmimport.Box
	*osmimport.Info
}

// Fetch downloads a region's roads, signals and turn restrictions. It writes to
// w only once the whole answer has been read back as a map with roads.
func (c *Client) Fetch(ctx context.Context, r Request, w io.Writer) (*Result, error) {
	f, err := c.newFetcher(&r)
	if err != nil {
		return nil, err
	}
	defer f.close()
	var result *Result
	switch region := r.Region.(type) {
	case osmimport.Box:
		result, err = f.box(ctx, region)
	case interface{ Bound() osmimport.Box }:
		result, err = f.box(ctx, region.Bound())
	case osmimport.Around:
		result, err = f.around(ctx, region)
	default:
		err = errors.New("there is no region to download")
	}
	if err != nil {
		return nil, f.rename(err)
	}
	if len(result.Roads) == 0 {
		return nil, fmt.Errorf("%s has no roads in the box %s; check that it runs west,south,east,north", c.Endpoint.Host, result.Box.Coordinates())
	}
	_, err = io.Copy(w, io.NewSectionReader(f.file, 0, result.Size))
	return result, err
}

// A fetcher keeps the latest answer in a temporary file.
type fetcher struct {
	*Client
	request *Request
	file    *os.File
}

func (c *Client) newFetcher(r *Request) (fetcher, error) {
	file, err := os.CreateTemp("", "osmnet-fetch-*")
	if err != nil {
		return fetcher{}, fmt.Errorf("%w; set TMPDIR to a folder with room for the download", err)
	}
	return fetcher{c, r, file}, nil
}

// close cannot fail in a way that matters: what was written has been read back,
// and a leftover in the temporary folder does no harm.
func (f fetcher) close() {
	_ = f.file.Close()
	_ = os.Remove(f.file.Name())
}

// rename puts the server in place of the temporary file, which the user has never heard of.
func (f fetcher) rename(err error) error {
	if rest, ok := strings.CutPrefix(err.Error(), f.file.Name()); ok {
		return errors.New("the answer from " + f.Endpoint.Host + rest)
	}
	return err
}

func (f fetcher) box(ctx context.Context, box osmimport.Box) (*Result, error) {
	if err := f.file.Truncate(0); err != nil {
		return nil, err
	}
	if err := f.download(ctx, f.query(f.request, box), io.NewOffsetWriter(f.file, 0)); err != nil {
		return nil, err
	}
	info, err := osmimport.Describe(ctx, f.file.Name(), osmimport.Options{Roads: f.request.Roads})
	return &Result{box, info}, err
}

const (
	// sparseCity is a density of intersections, per square metre, that most cities exceed.
	sparseCity = 30e-6
	// maxBoxes bounds the requests for one centre; each box is twice as wide as the last.
	maxBoxes = 4
)

// around downloads ever larger boxes until one holds the region.
func (f fetcher) around(ctx context.Context, a osmimport.Around) (*Result, error) {
	radius := max(math.Sqrt(float64(a.Intersections)/sparseCity)/2, 500)
	for boxes := 1; ; boxes++ {
		bound := geo.NewBoundAroundPoint(a.Center, radius)
		round := func(degrees float64) float64 { return math.Round(degrees*1e4) / 1e4 }
		box := osmimport.Box{West: round(bound.Left()), South: round(bound.Bottom()), East: round(bound.Right()), North: round(bound.Top())}
		result, err := f.box(ctx, box)
		if err != nil {
			return nil, err
		}
		m, err := osmimport.Read(ctx, []string{f.file.Name()}, osmimport.Options{Roads: f.request.Roads})
		if err != nil {
			return nil, err
		}
		grown, err := m.Grow(a)
		if err == nil && covers(box, grown) {
			return result, nil
		}
		if boxes == maxBoxes {
			return nil, fmt.Errorf("even the box %s holds fewer than %d intersections around the centre; "+
				"check that the centre is longitude,latitude, or give a --bbox", box.Coordinates(), a.Intersections)
		}
		f.notify("the box %s holds too few intersections; asking for a larger one", box.Coordinates())
		radius *= 2
	}
}

func covers(outer, inner osmimport.Box) bool {
	return outer.Contains(orb.Point{inner.West, inner.South}) && outer.Contains(orb.Point{inner.East, inner.North})
}
