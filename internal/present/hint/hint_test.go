package hint_test

import (
	"testing"

	"github.com/osmnet/osmnet/internal/present/hint"
)

func TestCure(t *testing.T) {
	valid := []string{"solve", "sweep", "flow_vph"}
	for typed, want := range map[string]string{
		"sovle":    `did you mean "solve"?`,
		"swep":     `did you mean "sweep"?`,
		"SWEEP":    `did you mean "sweep"?`,
		"flow":     `did you mean "flow_vph"?`,
		"optimise": "use one of solve, sweep, flow_vph",
		"":         "use one of solve, sweep, flow_vph",
	} {
		if got := hint.Cure(typed, valid); got != want {
			t.Errorf("Cure(%q) = %s, want %s", typed, got, want)
		}
	}
}
