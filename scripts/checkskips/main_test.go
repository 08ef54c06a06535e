package main

import (
	"encoding/json"
	"regexp"
	"strings"
	"testing"
)

func TestCheck(t *testing.T) {
	passing := []event{{"output", "p", "TestA", "chatter\n"}, {"pass", "p", "TestA", ""}}
	ending := func(action, output string) []event {
		return append([]event{{"output", "p", "TestB", output}, {action, "p", "TestB", ""}}, passing...)
	}
	failedPackage := event{Action: "fail", Package: "p"}
	for _, c := range []struct {
		name   string
		events []event
		ok     bool
		shows  string
	}{
		{"a pass", passing, true, "1 passed, 0 failed, 0 skipped"},
		{"an excused skip", ending("skip", "needs AVX-512"), true, "needs AVX-512"},
		{"another skip", ending("skip", "needs sumo"), false, "TestB must not skip"},
		{"a failure", append(ending("fail", "got 1, want 2"), failedPackage), false, "got 1, want 2"},
		{"a crash", append(ending("output", "panic: boom"), failedPackage), false, "panic: boom"},
		{"a broken build", append([]event{{Action: "build-output", Output: "undefined: x"}, failedPackage}, passing...), false, "undefined: x"},
		{"no test", []event{{Action: "skip", Package: "p"}}, false, "0 passed"},
	} {
		var events, shown strings.Builder
		for _, e := range c.events {
			if err := json.NewEncoder(&events).Encode(e); err != nil {
				t.Fatal(err)
			}
		}
		err := check(&shown, strings.NewReader(events.String()), regexp.MustCompile("AVX"))
		if (err == nil) != c.ok || !strings.Contains(shown.String(), c.shows) || strings.Contains(shown.String(), "chatter") {
			t.Errorf("%s gives the error %v, and shows %q", c.name, err, &shown)
		}
	}
}
