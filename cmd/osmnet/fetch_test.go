package main

import (
	"bytes"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/osmnet/osmnet/cmd/osmnet/internal/console"
	"github.com/osmnet/osmnet/osmimport"
)

// The server is on loopback: no test reaches a real Overpass server.
func TestFetchReplacesAFileOnlyWithAWholeMap(t *testing.T) {
	const elements = `"elements":[{"type":"node","id":1,"lon":-10,"lat":50},{"type":"node","id":2,"lon":-10.001,"lat":50},
		{"type":"way","id":1,"nodes":[1,2],"tags":{"highway":"primary"}}]`
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch {
		case !strings.HasPrefix(r.FormValue("data"), "[out:json]"):
			http.Error(w, "not a query for JSON", http.StatusBadRequest)
		case r.URL.Path == "/failing":
			fmt.Fprint(w, `{`+elements+`,"remark":"runtime error: Query timed out"}`)
		default:
			fmt.Fprint(w, `{`+elements+`}`)
		}
	}))
	defer server.Close()
	dir := t.TempDir()
	path := filepath.Join(dir, "map.json.gz")
	var out bytes.Buffer
	fetch := func(route string) error {
		return execute(t.Context(), &console.Console{Out: &out, Err: io.Discard},
			[]string{"fetch", "--endpoint", server.URL + route, "--bbox", "-10.5,49,-9.5,51", "-o", path})
	}

	if err := fetch("/working"); err != nil {
		t.Fatal(err)
	}
	if !strings.Contains(out.String(), osmimport.Attribution) {
		t.Errorf("no attribution in %q", &out)
	}
	if err := fetch("/failing"); err == nil || !strings.Contains(err.Error(), "Query timed out") {
		t.Errorf("error %v, want the server's remark", err)
	}
	info, err := osmimport.Describe(t.Context(), path, osmimport.Options{})
	if err != nil || info.Format != "JSON, gzip" || info.Intersections != 2 {
		t.Errorf("after a failure the file is %+v, with error %v", info, err)
	}
	if files, _ := os.ReadDir(dir); len(files) != 1 {
		t.Errorf("the folder holds %v, want only the map", files)
	}
}
