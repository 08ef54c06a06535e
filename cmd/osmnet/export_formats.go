package main

import (
	"io"

	"github.com/urfave/cli/v2"

	"github.com/osmnet/osmnet/export/geojson"
	"github.com/osmnet/osmnet/export/gmns"
	"github.com/osmnet/osmnet/export/graphml"
	"github.com/osmnet/osmnet/export/mtx"
	"github.com/osmnet/osmnet/export/netmap"
	"github.com/osmnet/osmnet/export/sdpa"
	"github.com/osmnet/osmnet/export/sheet"
	"github.com/osmnet/osmnet/export/sumoplan"
	"github.com/osmnet/osmnet/internal/format/atomicfile"
	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
)

type exportFormat struct {
	name string
	// ending is that of the format's file, or empty for a folder of files.
	ending  string
	summary string
	// flags are those that only some formats take.
	flags   []cli.Flag
	prepare exportPreparer
}

// An exportPreparer checks a format's flags, before any file is read.
type exportPreparer func(c *cli.Context, path string) (scenarioWriter, error)

func exportFormats() []exportFormat {
	return []exportFormat{
		{"csv", ".csv", "a timing sheet with street names, for a spreadsheet", nil, notingPlans(exportFile(sheet.Write))},
		{"geojson", ".geojson", "intersections and links, for QGIS, GeoPandas and web maps", nil, exportFile(geojson.Write)},
		{"graphml", ".graphml", "the graph, for OSMnx and NetworkX", nil, exportFile(graphml.Write)},
		{"gmns", "", "a folder of GMNS tables: nodes, links, movements and signals", nil, notingPlans(exportGMNS)},
		{"sumo", "", "a folder with a scenario for SUMO: roads, signal programs and trips", sumoFlags(), exportSUMO},
		{"utdf", ".csv", "the imported Synchro or Vistro file, with the new timing", utdfFlags(), exportUTDF},
		{"sumo-plan", ".xml", "the signal programs, for the SUMO scenario that the network was imported from", nil, exportFile(sumoplan.Write)},
		{"mtx", ".mtx", "the paper's matrix W, in Matrix Market format", nil, exportFile(mtx.Write)},
		{"sdpa", ".dat-s", "the semidefinite relaxation, for CSDP, SDPA and MOSEK", nil, exportFile(sdpa.Write)},
		{"svg", ".svg", "the map as a vector picture", pictureFlags(), exportPicture(netmap.WriteSVG)},
		{"png", ".png", "the map in pixels", pictureFlags(), exportPicture(netmap.WritePNG)},
		{"time-space", ".svg", "the time-space diagram of a corridor: PNG if -o ends in .png, or else SVG", diagramFlags(), exportDiagram},
	}
}

// exportFile suits a format of one file and no flags.
func exportFile(write func(io.Writer, *model.Network, *model.Solution) error) exportPreparer {
	return func(c *cli.Context, path string) (scenarioWriter, error) { return intoFile(c, path, write), nil }
}

func intoFile(c *cli.Context, path string, write func(io.Writer, *model.Network, *model.Solution) error) scenarioWriter {
	return func(n *model.Network, s *model.Solution) error {
		return awaitWrite(c, path, func(w io.Writer) error { return write(w, n, s) })
	}
}

// awaitWrite runs a writer that takes no context, so that Ctrl-C can leave it.
func awaitWrite(c *cli.Context, path string, write func(io.Writer) error) error {
	return await(c, "writing "+path, func() error { return atomicfile.Write(path, write) })
}

func exportGMNS(c *cli.Context, dir string) (scenarioWriter, error) {
	return func(n *model.Network, s *model.Solution) error {
		return await(c, "writing "+dir, func() error { return gmns.Write(dir, n, s) })
	}, nil
}

// notingPlans is for a format with phases. It tells the user if some had to be
// derived, and how far they are from the model.
func notingPlans(prepare exportPreparer) exportPreparer {
	return func(c *cli.Context, path string) (scenarioWriter, error) {
		write, err := prepare(c, path)
		return func(n *model.Network, s *model.Solution) error {
			if err := write(n, s); err != nil {
				return err
			}
			timed, err := signal.Join(n, s)
			if err != nil {
				return err
			}
			layout, err := signal.NewLayout(timed.Network)
			if err != nil {
				return err
			}
			if deviation := layout.Deviation(); deviation.Signals > 0 {
				ui(c).Notef("%s", deviation)
			}
			return nil
		}, err
	}
}
