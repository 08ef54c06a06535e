package source

import (
	"bytes"
	"context"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/osmnet/osmnet/internal/testing/testenv"
	"github.com/osmnet/osmnet/osmimport/internal/element"
)

// asOPL reads a file and writes it as osmium's OPL does, but for the escapes.
func asOPL(ctx context.Context, path string) (string, error) {
	s, err := Open(ctx, path, nil)
	if err != nil {
		return "", err
	}
	defer s.Close()
	var out strings.Builder
	begin := func(kind string, meta element.Meta) {
		var tags []string
		for _, tag := range meta.Tags {
			tags = append(tags, tag.Key+"="+tag.Value)
		}
		fmt.Fprintf(&out, "%s%d T%s ", kind, meta.ID, strings.Join(tags, ","))
	}
	_, err = s.Scan(ctx, element.Request{Kinds: element.All, Visit: func(b *element.Batch) error {
		for _, n := range b.Nodes {
			if begin("n", n.Meta); n.Coord == element.Nowhere {
				out.WriteString("x y\n")
			} else {
				fmt.Fprintf(&out, "x%v y%v\n", n.Point()[0], n.Point()[1])
			}
		}
		for _, w := range b.Ways {
			begin("w", w.Meta)
			var refs []string
			for _, ref := range w.Refs {
				refs = append(refs, fmt.Sprint("n", ref))
			}
			fmt.Fprintf(&out, "N%s\n", strings.Join(refs, ","))
		}
		for _, r := range b.Relations {
			begin("r", r.Meta)
			var members []string
			for _, m := range r.Members {
				members = append(members, fmt.Sprintf("%c%d@%s", m.Type[0], m.Ref, m.Role))
			}
			fmt.Fprintf(&out, "M%s\n", strings.Join(members, ","))
		}
		return nil
	}}, nil)
	return out.String(), err
}

var escape = regexp.MustCompile(`%[0-9a-f]+%`)

func unescape(opl []byte) string {
	return escape.ReplaceAllStringFunc(string(opl), func(code string) string {
		r, _ := strconv.ParseInt(strings.Trim(code, "%"), 16, 32)
		return string(rune(r))
	})
}

func sortedLines(text string) []string { return slices.Sorted(strings.Lines(text)) }

// The public test files of libosmium, osmium-tool, osmpbf, OSM-binary and osm-testdata.
func TestAgreesWithOsmiumOnTestFiles(t *testing.T) {
	osmium := testenv.Program(t, "osmium", "osmium-tool")
	compared := 0
	err := filepath.WalkDir(testenv.Shared(t, "osm/format"), func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !slices.Contains([]string{".osm", ".osh", ".pbf"}, filepath.Ext(path)) {
			return err
		}
		got, err := asOPL(t.Context(), path)
		verdict, _ := os.ReadFile(filepath.Join(filepath.Dir(path), "result"))
		// The invalid files of the grid are well formed, and only mapped badly.
		if strings.Contains(path, ".osh") || (bytes.HasPrefix(verdict, []byte("invalid")) && !strings.Contains(path, "grid")) {
			if err == nil {
				t.Errorf("%s was not refused", path)
			}
			return nil
		}
		want, peerErr := exec.CommandContext(t.Context(), osmium, "cat", path, "-f", "opl,add_metadata=false").Output()
		switch {
		case err != nil && peerErr == nil:
			t.Errorf("osmium reads what we refuse: %v", err)
		case peerErr != nil:
			t.Logf("%s: osmium refuses it; our error is %v", path, err)
		case !slices.Equal(sortedLines(got), sortedLines(unescape(want))):
			t.Errorf("%s:\n%.1000s\nosmium:\n%.1000s", path, got, want)
		default:
			compared++
		}
		return nil
	})
	if err != nil || compared == 0 {
		t.Errorf("compared %d files, with error %v", compared, err)
	}
}
