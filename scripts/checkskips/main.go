// Checkskips reads the events of go test -json, and prints what go test would
// have printed, with the skipped tests and a count. It fails if a test failed, or
// if one skipped for a reason that the regular expression does not excuse:
//
//	go test -json ./... | go run ./scripts/checkskips 'needs the reference'
package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"regexp"
)

// An event is a line of go test -json. One about a whole package has no Test.
type event struct{ Action, Package, Test, Output string }

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: go test -json PACKAGE... | checkskips EXCUSES")
	}
	excuses, err := regexp.Compile(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	if err := check(os.Stdout, os.Stdin, excuses); err != nil {
		log.Fatal(err)
	}
}

func check(w io.Writer, events io.Reader, excuses *regexp.Regexp) error {
	var passed, failed, skipped, unexcused, failedPackages int
	// The output of the tests that are under way, by package and test.
	running := make(map[string]map[string]string)
	for decoder := json.NewDecoder(events); ; {
		var e event
		if err := decoder.Decode(&e); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return fmt.Errorf("reading the events of go test -json: %w", err)
		}
		if running[e.Package] == nil {
			running[e.Package] = make(map[string]string)
		}
		outputs := running[e.Package]
		if e.Test == "" {
			if e.Output != "PASS\n" {
				fmt.Fprint(w, e.Output)
			}
			if e.Action == "fail" {
				failedPackages++
				for _, output := range outputs { // of tests that a crash or a timeout cut short
					fmt.Fprint(w, output)
				}
			}
			continue
		}
		switch output := outputs[e.Test]; e.Action {
		case "pass":
			passed++
		case "fail":
			failed++
			fmt.Fprint(w, output)
		case "skip":
			skipped++
			fmt.Fprint(w, output)
			if !excuses.MatchString(output) {
				unexcused++
				fmt.Fprintf(w, "FAIL\t%s: %s must not skip here\n", e.Package, e.Test)
			}
		default:
			outputs[e.Test] += e.Output
			continue
		}
		delete(outputs, e.Test)
	}
	fmt.Fprintf(w, "%d passed, %d failed, %d skipped\n", passed, failed, skipped)
	switch {
	case failedPackages > 0:
		return fmt.Errorf("packages that failed: %d", failedPackages)
	case unexcused > 0:
		return fmt.Errorf("tests that skipped without an excuse: %d", unexcused)
	case passed == 0:
		return errors.New("no test ran")
	}
	return nil
}
