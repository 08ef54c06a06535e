package sweep

import (
	"bufio"
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"path/filepath"
	"reflect"
	"strings"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/internal/format/textfile"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/netimport"
	"github.com/osmnet/osmnet/osmimport"
	"github.com/osmnet/osmnet/scenario"
)

// isNetwork reports whether the region's file is a finished network, and no map.
func (r *Region) isNetwork() bool {
	return r.isImport() || isNetworkJSON(r.File)
}

func (r *Region) isImport() bool { return len(r.Routes) > 0 || netimport.Recognizes(r.File) }

// isNetworkJSON looks into the file, since a map may be JSON too.
func isNetworkJSON(path string) bool {
	if filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz")) != ".json" {
		return false
	}
	f, err := textfile.Open(context.Background(), path, textfile.Network)
	if err != nil {
		return false // The map's reader will say why.
	}
	defer f.Close()
	start, _ := textfile.Start(bufio.NewReader(f))
	// One of the two comes early, even if a tool has sorted the keys.
	return bytes.Contains(start, []byte(`"osmnet-network"`)) || bytes.Contains(start, []byte(`"cycle_s"`))
}

// hasMapKeys reports whether the region says how to cut or build a map.
func (r *Region) hasMapKeys() bool {
	return !reflect.DeepEqual(*r, Region{Name: r.Name, File: r.File, Routes: r.Routes})
}

// readNetwork returns the region's network, and the notices of its import.
func (r *Region) readNetwork() (*model.Network, []string, error) {
	if !r.isImport() {
		n, err := model.ReadNetwork(r.File)
		return n, nil, err
	}
	n, summary, err := netimport.Read(context.Background(), r.File, netimport.Options{Routes: r.Routes})
	if err != nil {
		return nil, nil, err
	}
	return n, summary.Notices, nil
}

// hashNetwork digests the network itself, which stands for all the files that
// went into it, wherever they lie.
func hashNetwork(n model.Network) (string, error) {
	if n.Imported != nil {
		imported := *n.Imported
		imported.File, imported.Routes, imported.Additional = "", nil, nil
		n.Imported = &imported
	}
	hash := sha256.New()
	if err := n.Write(hash); err != nil {
		return "", fmt.Errorf("the case's network is not sound: %w", err)
	}
	return hex.EncodeToString(hash.Sum(nil)), nil
}

// describeNetwork finds in a given network what building would have told.
func describeNetwork(n *model.Network) (box osmimport.Box, summary *scenario.Summary) {
	summary = &scenario.Summary{Intersections: len(n.Intersections), Links: len(n.Links)}
	var points orb.MultiPoint
	for i := range n.Intersections {
		x := &n.Intersections[i]
		if points = append(points, orb.Point{x.Lon, x.Lat}); x.Signal {
			summary.Signals++
		}
	}
	for i := range n.Links {
		if n.Links[i].IsEntry() {
			summary.Entries++
		}
	}
	if b := points.Bound(); n.Imported == nil || !n.Imported.LocalCoordinates {
		box = osmimport.Box{West: b.Left(), South: b.Bottom(), East: b.Right(), North: b.Top()}
	}
	return box, summary
}
