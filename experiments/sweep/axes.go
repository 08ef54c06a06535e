package sweep

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/osmnet/osmnet"
	"github.com/osmnet/osmnet/scenario"
)

// An axis is one list of a sweep.
type axis struct {
	key     string
	choices []choice
	// forMaps says that it shapes how a map is built, and so leaves a given network alone.
	forMaps bool
}

// A choice is one value of a list: a part of a case's name, and what it sets.
type choice struct {
	label string
	apply func(*Case) error
}

// axes returns the lists that are given, the preset first because the others amend it.
func (s *Spec) axes() []axis {
	option := func(name string) func(*Case, string) error {
		return func(c *Case, value string) error { return c.Scenario.Set(name, value) }
	}
	axes := []axis{
		{"preset", choices("", s.Preset, setPreset), true},
		{"cycle", choices("c", decimals(s.Cycle), setCycle), false},
		{"demand", choices("d", decimals(s.Demand), option(demandOption)), true},
		{"load", choices("l", decimals(s.Load), option(loadOption)), true},
	}
	for _, name := range slices.Sorted(maps.Keys(s.Options)) {
		axes = append(axes, axis{name, choices(name+"_", s.Options[name], option(name)), true})
	}
	axes = append(axes,
		axis{key: "optimize", choices: choices("", s.Optimize, s.setOptimization)},
		axis{key: "method", choices: choices("", s.Method, func(c *Case, method osmnet.Method) error {
			c.Settings.Method = method
			return nil
		})},
		axis{key: "seeds", choices: choices("s", s.Seeds, func(c *Case, seed uint64) error {
			c.Settings.Seed = seed
			return nil
		})})
	return slices.DeleteFunc(axes, func(a axis) bool { return len(a.choices) == 0 })
}

// times returns each of the cases with each choice.
func (a axis) times(cases []Case) ([]Case, error) {
	product := make([]Case, 0, len(cases)*len(a.choices))
	for _, base := range cases {
		if a.forMaps && base.Network != nil {
			product = append(product, base)
			continue
		}
		for _, choice := range a.choices {
			c := base
			c.Name += "-" + choice.label
			if err := choice.apply(&c); err != nil {
				return nil, err
			}
			product = append(product, c)
		}
	}
	return product, nil
}

func setPreset(c *Case, name string) error {
	preset, err := scenario.Preset(name)
	preset.Measured = c.Scenario.Measured
	c.Scenario = preset
	return err
}

// setCycle builds a map for the cycle, and has a given network solved for it.
func setCycle(c *Case, seconds string) error {
	err := c.Scenario.Set(cycleOption, seconds)
	if c.Network != nil {
		c.Settings.Cycles = []float64{c.Scenario.Cycle}
	}
	return err
}

// setOptimization holds a retiming to its case's cycle, if the sweep lists any.
func (s *Spec) setOptimization(c *Case, name string) error {
	c.Settings.Refine, c.Retime = name == optimizeRefine, name == optimizeRetime
	if c.Retime && len(s.Cycle) > 0 {
		c.Settings.Cycles = []float64{c.Scenario.Cycle}
	}
	_, err := parseOptimization(name)
	return err
}

func choices[T any](prefix string, values []T, set func(*Case, T) error) []choice {
	list := make([]choice, len(values))
	for i, value := range values {
		list[i] = choice{fmt.Sprint(prefix, value), func(c *Case) error { return set(c, value) }}
	}
	return list
}

func decimals(numbers []float64) []string {
	texts := make([]string, len(numbers))
	for i, number := range numbers {
		texts[i] = strconv.FormatFloat(number, 'f', -1, 64)
	}
	return texts
}
