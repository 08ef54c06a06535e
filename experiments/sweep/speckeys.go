package sweep

import (
	"fmt"
	"slices"
	"strings"

	"github.com/osmnet/osmnet/internal/format/survey"
	"github.com/osmnet/osmnet/internal/present/hint"
	"github.com/osmnet/osmnet/osmimport"
	"github.com/osmnet/osmnet/scenario"
)

// The scenario options that have keys of their own.
const (
	cycleOption  = "cycle"
	demandOption = "entry-flow"
	loadOption   = "load"
)

var keyOfOption = map[string]string{cycleOption: "cycle", demandOption: "demand", loadOption: "load"}

// A key of a sweep file, which is also a flag, sets a part of a T from text.
type key[T any] struct {
	name string
	set  func(target *T, values []string) error
}

var specKeys = []key[Spec]{
	{"intersections", func(s *Spec, v []string) error { return setList(&s.Intersections, v, single(parseCount)) }},
	{"cycle", func(s *Spec, v []string) error { return setList(&s.Cycle, v, single(optionNumber(cycleOption))) }},
	{"demand", func(s *Spec, v []string) error { return setList(&s.Demand, v, single(optionNumber(demandOption))) }},
	{"load", func(s *Spec, v []string) error { return setList(&s.Load, v, single(optionNumber(loadOption))) }},
	{"optimize", func(s *Spec, v []string) error { return setList(&s.Optimize, v, single(parseOptimization)) }},
	{"preset", func(s *Spec, v []string) error { return setList(&s.Preset, v, single(parsePreset)) }},
	{"method", func(s *Spec, v []string) error { return setList(&s.Method, v, single(parseMethod)) }},
	{"seeds", func(s *Spec, v []string) error { return setList(&s.Seeds, v, parseSeeds) }},
	{"tol", func(s *Spec, v []string) error { return setOne(&s.Tol, v, parseTolerance) }},
	{"rounds", func(s *Spec, v []string) error { return setOne(&s.Rounds, v, parseCount) }},
	{"no-polish", func(s *Spec, v []string) error { return setOne(&s.NoPolish, v, parseSwitch) }},
	{"time-limit", func(s *Spec, v []string) error { return setOne(&s.TimeLimit, v, parseDuration) }},
	{"columns", func(s *Spec, v []string) error { return setList(&s.Columns, v, single(parseColumn)) }},
}

var regionKeys = append([]key[Region]{
	{"name", func(r *Region, v []string) error { return setOne(&r.Name, v, parseText) }},
	{"file", func(r *Region, v []string) error { return setOne(&r.File, v, parseText) }},
	{"routes", func(r *Region, v []string) error { return setList(&r.Routes, v, single(parseText)) }},
	{"center", func(r *Region, v []string) error {
		p, err := osmimport.ParsePoint(strings.Join(v, ","))
		r.Center = p[:]
		return err
	}},
	{"bbox", func(r *Region, v []string) error {
		b, err := osmimport.ParseBox(strings.Join(v, ","))
		r.BBox = []float64{b.West, b.South, b.East, b.North}
		return err
	}},
	{"polygon", func(r *Region, v []string) error { return setOne(&r.Polygon, v, parseText) }},
	{"place", func(r *Region, v []string) error { return setOne(&r.Place, v, parseText) }},
	{"radius", func(r *Region, v []string) error { return setOne(&r.Radius, v, parseRadius) }},
	{"intersections", func(r *Region, v []string) error { return setList(&r.Intersections, v, single(parseCount)) }},
	{"roads", func(r *Region, v []string) (err error) {
		r.Roads, err = osmimport.ParseRoads(strings.Join(v, ","))
		return err
	}},
}, measuredKeys()...)

func measuredKeys() (keys []key[Region]) {
	for _, kind := range survey.Kinds {
		name := kind.Flag()
		keys = append(keys, key[Region]{name, func(r *Region, v []string) error {
			var path string
			err := setOne(&path, v, parseText)
			if r.Measured == nil {
				r.Measured = map[string]string{}
			}
			r.Measured[name] = path
			return err
		}})
	}
	return keys
}

// Set gives a top-level key of a sweep file its values, from text.
func (s *Spec) Set(key string, values ...string) error { return setKey(s, specKeys, key, values) }

// Set gives a key of a region its values, from text.
func (r *Region) Set(key string, values ...string) error { return setKey(r, regionKeys, key, values) }

// SetOption gives the scenario option with the name of a flag its values.
func (s *Spec) SetOption(name string, values ...string) error {
	if key := keyOfOption[name]; key != "" {
		return fmt.Errorf("%s is not among the options of a sweep; list its values under %s", name, key)
	}
	var list []string
	err := setList(&list, values, single(func(text string) (string, error) { return text, checkOption(name, text) }))
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	if s.Options == nil {
		s.Options = map[string][]string{}
	}
	s.Options[name] = list
	return nil
}

func optionNames() []string {
	var names []string
	for _, flag := range scenario.Flags() {
		names = append(names, flag.Name)
	}
	return names
}

func keyNames[T any](keys []key[T]) []string {
	var names []string
	for _, k := range keys {
		names = append(names, k.name)
	}
	return names
}

func setKey[T any](target *T, keys []key[T], name string, values []string) error {
	names := keyNames(keys)
	i := slices.Index(names, name)
	if i < 0 {
		return fmt.Errorf("unknown key %q; %s", name, hint.Cure(name, names))
	}
	if err := keys[i].set(target, values); err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return nil
}
