package paper

import (
	"context"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/osmnet/osmnet/internal/format/textfile"
	"github.com/osmnet/osmnet/osmimport"
)

// A mapFile is a file of the data folder that reads as a map.
type mapFile struct {
	path   string
	extent osmimport.Box
}

var namedAsMap = regexp.MustCompile(`(?i)\.(osm|pbf|o5m)\b`)

// scanFolder returns the maps in a folder, or the one map that data names. What
// is wrong with any other file goes to passOver, if a user may take it for a map.
func scanFolder(ctx context.Context, data string, reading func(string), passOver func(error)) ([]mapFile, error) {
	paths, err := listFiles(data)
	if err != nil {
		return nil, err
	}
	var files []mapFile
	for _, path := range paths {
		reading(path)
		extent, err := osmimport.Extent(ctx, path)
		switch {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case err == nil:
			files = append(files, mapFile{path, extent})
		case path == data || namedAsMap.MatchString(filepath.Base(path)):
			passOver(err)
		}
	}
	return files, nil
}

// listFiles follows links, and leaves out folders, devices and hidden files.
func listFiles(data string) ([]string, error) {
	if info, err := os.Stat(data); err != nil {
		return nil, textfile.OpenError(data, err)
	} else if !info.IsDir() {
		return []string{data}, nil
	}
	entries, err := os.ReadDir(data)
	if err != nil {
		return nil, err
	}
	var paths []string
	for _, entry := range entries {
		path := filepath.Join(data, entry.Name())
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && !strings.HasPrefix(entry.Name(), ".") {
			paths = append(paths, path)
		}
	}
	return paths, nil
}
