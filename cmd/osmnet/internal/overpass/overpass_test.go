package overpass

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/osmimport"
)

// street is a map of one road from (10, 50) to a given longitude.
func street(east float64) string {
	return fmt.Sprintf(`<osm version="0.6"><node id="1" lon="10" lat="50"><tag k="highway" v="traffic_signals"/></node>
<node id="2" lon="%g" lat="50"/><way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="primary"/></way></osm>`, east)
}

var town = Request{Region: osmimport.Box{West: 9.5, South: 49.75, East: 10.5, North: 50.25}}

// serve starts a server on loopback that gives the answers in turn, and then the
// last for ever. It returns a client of it and the count of requests.
func serve(t *testing.T, answers ...http.HandlerFunc) (*Client, *atomic.Int32) {
	t.Helper()
	requests := new(atomic.Int32)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if err := r.ParseForm(); err != nil {
			t.Error(err)
		}
		answers[min(int(requests.Add(1)), len(answers))-1](w, r)
	}))
	t.Cleanup(server.Close)
	endpoint, err := ParseEndpoint(server.URL + "/api/interpreter")
	if err != nil {
		t.Fatal(err)
	}
	return &Client{Endpoint: endpoint, Timeout: time.Minute, Retries: 2, RetryWait: time.Millisecond, after: atOnce}, requests
}

func atOnce(time.Duration) <-chan time.Time { return time.After(0) }

// errorPage has the shape of an Overpass server's.
func errorPage(text string) string {
	return `<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.0 Strict//EN" "x.dtd">
<html><head><title>Response</title></head><body><p>A licence.</p>
<p><strong style="color:#FF0000">Error</strong>: runtime error: ` + text + ` </p></body></html>`
}

const dispatcher = "Dispatcher_Client::request_read_and_idx::"

func answer(status int, body string, header ...string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		for i := 0; i < len(header); i += 2 {
			w.Header().Set(header[i], header[i+1])
		}
		w.WriteHeader(status)
		fmt.Fprint(w, body)
	}
}

func TestRequest(t *testing.T) {
	const want = `[out:json][timeout:60];
way["highway"~"^(primary|service)$"](49.75,9.5,50.25,10.5)->.roads;
(
  .roads;
  node(w.roads);
  node["highway"="traffic_signals"](49.75,9.5,50.25,10.5);
  relation(bw.roads)["type"~"^restriction"];
);
out body;
`
	client, _ := serve(t, func(w http.ResponseWriter, r *http.Request) {
		if got := r.PostForm.Get("data"); got != want {
			t.Errorf("query:\n%s\nwant:\n%s", got, want)
		}
		if !strings.HasPrefix(r.UserAgent(), "osmnet/") {
			t.Errorf("user agent %q does not name the program", r.UserAgent())
		}
		fmt.Fprint(w, street(10.001))
	})
	var out bytes.Buffer
	result, err := client.Fetch(t.Context(), Request{Region: town.Region, Roads: []string{"primary", "service"}, JSON: true}, &out)
	if err != nil {
		t.Fatal(err)
	}
	if out.String() != street(10.001) || result.Signals != 1 || result.Roads["primary"] != 1 {
		t.Errorf("got %+v and %q", result.Info, &out)
	}
}

func TestPausesKeepTheRules(t *testing.T) {
	type answers = []http.HandlerFunc
	for name, c := range map[string]struct {
		answers answers
		want    string
	}{
		"doubled":           {answers{answer(504, ""), answer(503, "")}, "[1ms 2ms]"},
		"as asked":          {answers{answer(503, "", "Retry-After", "7"), answer(429, "", "Retry-After", "45")}, "[7s 45s]"},
		"turned away":       {answers{answer(429, "", "Retry-After", "1"), answer(406, "")}, "[30s 30s]"},
		"fourth of a query": {answers{answer(504, ""), answer(502, ""), answer(504, "")}, "[1ms 2ms 30s]"},
		"under status 200":  {answers{answer(200, errorPage(dispatcher+"duplicate_query")), answer(200, errorPage(dispatcher+"timeout"))}, "[30s 2ms]"},
	} {
		client, _ := serve(t, append(c.answers, answer(200, street(10.001)))...)
		var waits []time.Duration
		client.Retries, client.after = 3, func(wait time.Duration) <-chan time.Time {
			waits = append(waits, wait)
			return atOnce(wait)
		}
		if _, err := client.Fetch(t.Context(), town, io.Discard); err != nil || fmt.Sprint(waits) != c.want {
			t.Errorf("%s: waited %v with error %v, want %s", name, waits, err, c.want)
		}
	}
}

func TestFailuresWriteNothing(t *testing.T) {
	remark := strings.Replace(street(10.001), "</osm>", "<remark> runtime error: Query timed out </remark></osm>", 1)
	for name, c := range map[string]struct {
		answer   http.HandlerFunc
		requests int32
		want     string
	}{
		"always busy":   {answer(429, ""), 3, "busy (429 Too Many Requests) at request 3"},
		"overloaded":    {answer(504, ""), 3, "busy (504"},
		"long pause":    {answer(429, "", "Retry-After", "86400"), 1, "try later"},
		"bad query":     {answer(400, `<p><strong style="x">Error</strong>: line 1: parse error </p>`), 1, `400 Bad Request: "line 1: parse error"`},
		"moved":         {answer(301, "", "Location", "/elsewhere"), 1, "/elsewhere"},
		"XML remark":    {answer(200, remark), 1, "Query timed out"},
		"JSON remark":   {answer(200, `{"elements":[],"remark":"runtime error: out of memory"}`), 1, "out of memory"},
		"error page":    {answer(200, errorPage("no &quot;attic&quot; files")), 1, `an error page: "runtime error: no \"attic\" files"`},
		"other page":    {answer(200, "<html><head><style>p{}</style></head><p>Log in first</p>"), 1, `page: "Log in first"`},
		"duplicate":     {answer(200, errorPage(dispatcher+"duplicate_query")), 3, "duplicate_query"},
		"not accepted":  {answer(406, "Blocked"), 3, `406 Not Acceptable: "Blocked"`},
		"cut document":  {answer(200, street(10.001)[:90]), 1, "truncated"},
		"cut transfer":  {answer(200, street(10.001), "Content-Length", "9999"), 1, "whole answer"},
		"empty answer":  {answer(200, ""), 1, "is empty"},
		"no roads":      {answer(200, `<osm version="0.6"/>`), 1, "no roads in the box"},
		"silent server": {func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }, 1, "timed out"},
	} {
		t.Run(name, func(t *testing.T) {
			scratch := t.TempDir()
			t.Setenv("TMPDIR", scratch)
			client, requests := serve(t, c.answer)
			if name == "silent server" {
				client.Timeout = 50 * time.Millisecond
			}
			var out bytes.Buffer
			_, err := client.Fetch(t.Context(), town, &out)
			if err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("error %v, want one with %q", err, c.want)
			}
			left, _ := os.ReadDir(scratch)
			if requests.Load() > c.requests || (c.requests > 1 && requests.Load() != c.requests) || out.Len() > 0 || len(left) > 0 {
				t.Errorf("%d requests (want %d), %d bytes written, %d files left", requests.Load(), c.requests, out.Len(), len(left))
			}
		})
	}
}

func TestInterruptEndsAPause(t *testing.T) {
	client, _ := serve(t, answer(429, "", "Retry-After", "500"))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	client.Notify, client.after = func(string) { cancel() }, nil
	if _, err := client.Fetch(ctx, town, io.Discard); !errors.Is(err, context.Canceled) {
		t.Errorf("error %v, want context.Canceled", err)
	}
}

func TestCentreGrowsItsBox(t *testing.T) {
	// The road's far end is 715 m away: outside the first box, and inside the second.
	client, requests := serve(t, answer(200, street(10.01)))
	around := osmimport.Around{Center: orb.Point{10, 50}, Intersections: 2}
	result, err := client.Fetch(t.Context(), Request{Region: around}, io.Discard)
	if err != nil || requests.Load() != 2 || !result.Box.Contains(orb.Point{10.01, 50}) {
		t.Errorf("got %+v and error %v after %d requests", result, err, requests.Load())
	}

	around.Intersections = 3
	if _, err := client.Fetch(t.Context(), Request{Region: around}, io.Discard); err == nil || requests.Load() != 2+maxBoxes {
		t.Errorf("error %v after %d requests for more intersections than there are", err, requests.Load()-2)
	}
}

func TestCityOnAServerThatLacksIt(t *testing.T) {
	client, _ := serve(t, answer(200, `<osm version="0.6"/>`))
	dir := t.TempDir()
	err := client.FetchCity(t.Context(), osmimport.Around{Center: orb.Point{10, 50}, Intersections: 2}, time.Unix(0, 0), filepath.Join(dir, "city.osm.gz"))
	if left, _ := os.ReadDir(dir); err == nil || !strings.Contains(err.Error(), "has no roads") || len(left) > 0 {
		t.Errorf("error %v, and %v left behind", err, left)
	}
}
