package osmimport

import (
	"context"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"

	"golang.org/x/sync/errgroup"

	"github.com/osmnet/osmnet/osmimport/internal/element"
	"github.com/osmnet/osmnet/osmimport/internal/source"
)

// Options control [Read]. The zero value reads the default roads of the whole map.
type Options struct {
	// Region, if not nil, is the only part of the map that will be needed. Memory
	// then follows the region, whatever the size of the files.
	Region Region
	// Roads lists the values of the highway tag to keep. Empty means [DefaultRoads].
	Roads []string
	// Stdin is read for the path "-". Nil means [os.Stdin].
	Stdin io.Reader
	// Progress, if not nil, is called with the bytes read so far and their total.
	// It starts again from zero when the files need another pass.
	Progress func(done, total int64)
}

// Read reads the roads of one or more OSM files, merged. A file's content tells
// its format, and the path "-" stands for standard input.
func Read(ctx context.Context, paths []string, o Options) (*Map, error) {
	if o.Region != nil {
		if err := o.Region.Validate(); err != nil {
			return nil, err
		}
	}
	in, err := openInputs(ctx, paths, o)
	if err != nil {
		return nil, err
	}
	defer in.close()

	var m *Map
	files := make([]File, len(paths))
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() (err error) {
		m, err = in.readRegion(ctx, o.Region)
		return err
	})
	group.Go(func() (err error) {
		for i, s := range in.sources {
			files[i].Name = filepath.Base(s.Name)
			if files[i].SHA256, err = s.SHA256(ctx); err != nil {
				return err
			}
		}
		return nil
	})
	if err := group.Wait(); err != nil {
		return nil, err
	}
	m.files, m.region = files, o.Region
	return m, nil
}

// inputs are the open files of a map.
type inputs struct {
	sources  []*source.Source
	classes  map[string]bool
	progress func(done, total int64)
}

func openInputs(ctx context.Context, paths []string, o Options) (*inputs, error) {
	if len(paths) == 0 {
		return nil, errors.New("no map file was given")
	}
	if o.Stdin == nil {
		o.Stdin = os.Stdin
	}
	in := &inputs{classes: classSet(o.Roads), progress: o.Progress}
	usedStdin := false
	for _, path := range paths {
		if path == source.Stdin && usedStdin {
			in.close()
			return nil, errors.New(`standard input can be read only once; give "-" once`)
		}
		usedStdin = usedStdin || path == source.Stdin
		s, err := source.Open(ctx, path, o.Stdin)
		if err != nil {
			in.close()
			return nil, err
		}
		in.sources = append(in.sources, s)
	}
	return in, nil
}

func (in *inputs) close() {
	for _, s := range in.sources {
		s.Close()
	}
}

// meter returns a function that reports the progress of one pass.
func (in *inputs) meter() func(bytes int) {
	if in.progress == nil {
		return nil
	}
	var done, total int64
	for _, s := range in.sources {
		total += s.Size
	}
	return func(bytes int) {
		done += int64(bytes)
		in.progress(done, total)
	}
}

// scan is scanAll for a caller that needs the nodes of no ways but roads.
func (in *inputs) scan(ctx context.Context, request element.Request) error {
	request.WayKey = "highway"
	return in.scanAll(ctx, request)
}

// scanAll makes one pass over all the files.
func (in *inputs) scanAll(ctx context.Context, request element.Request) error {
	meter := in.meter()
	for _, s := range in.sources {
		if _, err := s.Scan(ctx, request, meter); err != nil {
			return err
		}
	}
	return nil
}

func (in *inputs) readRegion(ctx context.Context, region Region) (*Map, error) {
	switch r := region.(type) {
	case Box:
		return in.readWindow(ctx, r.window())
	case Around:
		return in.readAround(ctx, r)
	case Place:
		return in.readPlace(ctx, r)
	case area:
		return in.readWindow(ctx, r.bound())
	}
	return in.readWindow(ctx, world)
}

// sparseCity is a density of intersections, per square metre, that most cities exceed.
const sparseCity = 30e-6

// readAround reads ever larger boxes until one holds enough intersections.
func (in *inputs) readAround(ctx context.Context, a Around) (*Map, error) {
	f := a.boxFamily()
	aspect := f.stretch * math.Cos(a.Center[1]*math.Pi/180)
	height := math.Sqrt(float64(a.Intersections) / sparseCity / max(aspect, 1e-3))
	reach := max(height/2, 1000) / metresPerDegree * element.PerDegree
	for {
		guess := f.window(reach)
		m, err := in.readWindow(ctx, guess.padded(coarsestStep, coarsestStep))
		if err != nil {
			return nil, err
		}
		have := m.count(guess)
		// Map.Grow explains a failure; here it only ends the search.
		hopeless := m.knows(world) || m.checkCenter(a.Center) != nil
		if have >= a.Intersections || hopeless {
			return m, nil
		}
		// Half as far again as the density so far suggests.
		reach *= min(1.5*math.Sqrt(float64(a.Intersections)/float64(max(have, 1))), 4)
	}
}

func (in *inputs) readWindow(ctx context.Context, w window) (*Map, error) {
	c := newCollector(w, in.classes, len(in.sources) > 1)
	if !c.bounded {
		// Room for a city's nodes saves copying them, and costs nothing until it is used.
		const bytesPerNode, cityNodes = 8, 1 << 20
		c.nodes = make([]storedNode, 0, min(in.sources[0].Size/bytesPerNode, cityNodes))
	}
	if err := c.collect(ctx, in.scan); err != nil {
		return nil, err
	}
	m := c.assemble()
	for _, s := range in.sources {
		m.names = append(m.names, s.Name)
	}
	return m, ctx.Err()
}
