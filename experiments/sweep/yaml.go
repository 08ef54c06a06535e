package sweep

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/osmnet/osmnet/internal/format/textfile"
	"github.com/osmnet/osmnet/internal/present/hint"
)

// ReadSpec reads a sweep file, whose paths are relative to its folder. An error
// names the line at fault.
func ReadSpec(path string) (*Spec, error) {
	text, err := textfile.Read(context.Background(), path, textfile.Sweep)
	if errors.Is(err, textfile.ErrBinary) {
		return nil, fmt.Errorf("%w; a sweep file is YAML, and names its maps under regions", err)
	} else if err != nil {
		return nil, err
	}
	spec, err := parseSpec(text, filepath.Dir(path))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return spec, nil
}

// Write writes the spec as a sweep file. Its paths are absolute, so that it
// means the same in any folder.
func (s *Spec) Write(w io.Writer) error {
	dir, err := filepath.Abs(".")
	if err != nil {
		return err
	}
	moved := *s
	moved.Regions = nil
	for _, r := range s.Regions {
		moved.Regions = append(moved.Regions, r.under(dir))
	}
	text, err := yaml.Marshal(moved)
	if err == nil {
		_, err = w.Write(text)
	}
	return err
}

// specParser walks YAML nodes itself, because a decoder knows neither the
// nearest key to a mistyped one nor the line of a value that is out of range.
type specParser struct {
	spec Spec
	dir  string
	// regionNodes holds the node of each region.
	regionNodes []*yaml.Node
}

func parseSpec(text []byte, dir string) (*Spec, error) {
	root, err := parseDocument(text)
	if err != nil {
		return nil, err
	}
	if room := textfile.Sweep.Limit; !fits(root, 0, &room) {
		return nil, errors.New("with its aliases written out, the sweep is over the limit for a sweep file; shorten its lists")
	}
	p := &specParser{dir: dir}
	err = eachKey(root, slices.Concat([]string{"regions", "options"}, keyNames(specKeys)), func(key string, value *yaml.Node) error {
		switch key {
		case "regions":
			return p.regions(value)
		case "options":
			return eachKey(value, optionNames(), func(name string, value *yaml.Node) error {
				return setFromNode(name, value, p.spec.SetOption)
			})
		}
		return setFromNode(key, value, p.spec.Set)
	})
	if err != nil {
		return nil, err
	}
	names := map[string]bool{}
	for i, node := range p.regionNodes {
		if err := p.spec.checkRegion(i, names); err != nil {
			return nil, errorAt(node, "%w", err)
		}
	}
	return &p.spec, p.spec.Validate()
}

func parseDocument(text []byte) (*yaml.Node, error) {
	decoder := yaml.NewDecoder(bytes.NewReader(text))
	var root *yaml.Node
	for {
		var document yaml.Node
		switch err := decoder.Decode(&document); {
		case errors.Is(err, io.EOF) && root == nil:
			return nil, errors.New("the file is empty; a sweep needs at least regions")
		case errors.Is(err, io.EOF):
			return root, nil
		case err != nil:
			return nil, explainSyntax(text, err)
		case isNull(document.Content[0]):
		case root != nil:
			return nil, errorAt(&document, "a second YAML document starts here; keep one sweep in a file")
		default:
			root = document.Content[0]
		}
	}
}

// fits takes the size of a node, with its aliases written out, from room. It
// looks no deeper than the parser does, since an alias may stand within its anchor.
func fits(node *yaml.Node, depth int, room *int64) bool {
	const deepest = 4 // regions, a region, one of its keys, a value
	node = resolve(node)
	if *room -= int64(1 + len(node.Value)); *room < 0 {
		return false
	}
	return depth == deepest || !slices.ContainsFunc(node.Content, func(child *yaml.Node) bool { return !fits(child, depth+1, room) })
}

// slips are faults that come with pasted text, and that YAML's errors do not name.
var slips = []struct {
	pattern *regexp.Regexp
	message string
}{
	{regexp.MustCompile(`(?m)^ *\t`), "YAML does not allow a tab here; indent with spaces"},
	{regexp.MustCompile(`(?m)(^ *|[:-])\x{a0}`), "there is a no-break space here; type a plain one"},
	{regexp.MustCompile("(?m)^```"), "this is a fence of Markdown; remove the line"},
}

func explainSyntax(text []byte, err error) error {
	for _, slip := range slips {
		if at := slip.pattern.FindIndex(text); at != nil {
			return fmt.Errorf("line %d: %s", textfile.Line(text, at[0]), slip.message)
		}
	}
	return fmt.Errorf("%s; check the YAML's brackets, quotes and indentation", strings.TrimPrefix(err.Error(), "yaml: "))
}

func (p *specParser) regions(list *yaml.Node) error {
	for _, node := range items(list) {
		var region Region
		err := eachKey(node, keyNames(regionKeys), func(key string, value *yaml.Node) error {
			return setFromNode(key, value, region.Set)
		})
		if err != nil {
			return err
		}
		p.spec.Regions, p.regionNodes = append(p.spec.Regions, region.under(p.dir)), append(p.regionNodes, node)
	}
	return nil
}

// setFromNode gives a key the value or the list of values in node.
func setFromNode(name string, node *yaml.Node, set func(name string, values ...string) error) error {
	var values []string
	for _, item := range items(node) {
		if item.Kind != yaml.ScalarNode || isNull(item) {
			return errorAt(item, "%s takes plain values; write one, or several as [a, b]", name)
		}
		values = append(values, item.Value)
	}
	err := set(name, values...)
	if err == nil {
		return nil
	}
	if bad, ok := errors.AsType[valueError](err); ok {
		node = items(node)[bad.index]
	}
	return errorAt(node, "%w", err)
}

// eachKey visits the keys of a mapping, which must be valid, distinct and have values.
func eachKey(mapping *yaml.Node, valid []string, visit func(key string, value *yaml.Node) error) error {
	if mapping.Kind != yaml.MappingNode {
		return errorAt(mapping, `expected keys with values, such as "%s: ..."`, valid[0])
	}
	lines := map[string]int{}
	for pair := range slices.Chunk(mapping.Content, 2) {
		key, value := resolve(pair[0]), resolve(pair[1])
		switch name := key.Value; {
		case name == optimizeRefine || name == optimizeRetime:
			return errorAt(key, "%s is no key; write \"optimize: %[1]s\"", name)
		case !slices.Contains(valid, name):
			return errorAt(key, "unknown key %q; %s", name, hint.Cure(name, valid))
		case lines[name] != 0:
			return errorAt(key, "%s is already given on line %d; keep one", name, lines[name])
		case isNull(value) || value.Kind == yaml.SequenceNode && len(value.Content) == 0:
			return errorAt(key, "%s has no value; give one, or remove the key", name)
		}
		lines[key.Value] = key.Line
		if err := visit(key.Value, value); err != nil {
			return err
		}
	}
	return nil
}

// items returns the items of a list. Anything else is a list of one.
func items(node *yaml.Node) []*yaml.Node {
	if node.Kind != yaml.SequenceNode {
		return []*yaml.Node{node}
	}
	list := make([]*yaml.Node, len(node.Content))
	for i, item := range node.Content {
		list[i] = resolve(item)
	}
	return list
}

func resolve(node *yaml.Node) *yaml.Node {
	if node.Kind == yaml.AliasNode {
		return node.Alias
	}
	return node
}

func isNull(node *yaml.Node) bool { return node.ShortTag() == "!!null" }

func errorAt(node *yaml.Node, format string, args ...any) error {
	return fmt.Errorf("line %d: %w", node.Line, fmt.Errorf(format, args...))
}
