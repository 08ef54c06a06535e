package sumoxml

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/osmnet/osmnet/model"
)

// A Config names the files of a scenario, and holds the options that shape its traffic.
type Config struct {
	// File is the configuration's own, if there is one.
	File               *model.Input
	Net                string
	Routes, Additional []string
	// Begin, End and Step are in seconds. End may be infinite.
	Begin, End, Step float64
	// Scale multiplies the demand.
	Scale float64
	// SpeedDev replaces that of the vehicle classes, unless it is negative.
	SpeedDev float64
	// Others names the remaining options that may change a simulation.
	Others []string
}

// ReadConfig reads a configuration. A network file stands for one that names only it.
func ReadConfig(ctx context.Context, path string) (*Config, error) {
	root, err := Root(ctx, path)
	if err != nil {
		return nil, err
	}
	c := &Config{End: math.Inf(1), Step: 1, Scale: 1, SpeedDev: -1}
	if root.Name == "net" {
		c.Net = path
		return c, nil
	}
	if !strings.HasSuffix(strings.ToLower(root.Name), "configuration") && root.Name != "input" {
		return nil, fmt.Errorf("%s holds <%s>, not a SUMO configuration or network; give a .sumocfg, or a .net.xml with --routes", path, root.Name)
	}
	file, err := Read(ctx, path, func(e *Element) error {
		c.read(e, filepath.Dir(path))
		return nil
	})
	if c.File = &file; err == nil && c.Net == "" {
		err = fmt.Errorf("%s names no net-file; add one, or give the .net.xml itself", path)
	}
	return c, err
}

// read takes an option, or a section of them.
func (c *Config) read(e *Element, dir string) {
	key := "value"
	if e.Has("v") {
		key = "v"
	}
	switch e.Name {
	case "net-file", "net", "n":
		if files := fileList(e.Text(key), dir); len(files) == 1 {
			c.Net = files[0]
		}
	case "route-files", "routes", "r":
		c.Routes = fileList(e.Text(key), dir)
	case "additional-files", "additional", "a":
		c.Additional = fileList(e.Text(key), dir)
	case "begin", "b":
		c.Begin = e.Time(key, 0)
	case "end", "e":
		if end := e.Time(key, -1); end >= 0 {
			c.End = end
		}
	case "step-length":
		c.Step = cmp.Or(e.Number(key, 1), 1)
	case "scale":
		c.Scale = e.Number(key, 1)
	case "default.speeddev":
		c.SpeedDev = e.Signed(key, -1)
	case "output", "report", "gui_only", "random_number", "traci_server":
	default:
		if e.Has(key) {
			c.Others = append(c.Others, e.Name)
		}
		for _, option := range e.Children {
			c.read(option, dir)
		}
	}
}

var variable = regexp.MustCompile(`\$\{\w+\}`)

func fileList(list, dir string) []string {
	list = variable.ReplaceAllStringFunc(list, os.ExpandEnv)
	var paths []string
	for name := range strings.SplitSeq(list, ",") {
		if name = strings.TrimSpace(name); name != "" {
			paths = append(paths, Resolve(name, dir))
		}
	}
	return paths
}

// Resolve returns the path of a file that another in dir names. SUMO saves a
// space as %20, and on Windows a slash as a backslash.
func Resolve(name, dir string) string {
	unescaped, _ := url.PathUnescape(name)
	spellings := []string{name, cmp.Or(unescaped, name), strings.ReplaceAll(cmp.Or(unescaped, name), `\`, "/")}
	for i, spelling := range spellings {
		if !filepath.IsAbs(spelling) {
			spellings[i] = filepath.Join(dir, spelling)
		}
	}
	path := spellings[max(0, slices.IndexFunc(spellings, func(path string) bool {
		_, err := os.Stat(path)
		return err == nil
	}))]
	if path == "-" { // Not standard input.
		return "./-"
	}
	return path
}
