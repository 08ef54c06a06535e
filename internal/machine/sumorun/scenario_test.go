package sumorun_test

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/osmnet/osmnet/internal/format/sumoxml"
	"github.com/osmnet/osmnet/internal/machine/sumorun"
	"github.com/osmnet/osmnet/internal/testing/testenv"
	"github.com/osmnet/osmnet/netimport"
)

// street returns a configuration with an offset, and with outputs of its own.
func street(t *testing.T) string {
	t.Helper()
	testenv.Program(t, "sumo", "sumo")
	dir := t.TempDir()
	must(t, os.CopyFS(dir, os.DirFS(filepath.Join(testenv.Root(), "netimport", "internal", "sumo", "testdata"))))
	must(t, os.WriteFile(filepath.Join(dir, "more.xml"), []byte(`<additional><tlLogic id="b" programID="0" offset="17"/>
		<inductionLoop id="loop" lane="mb_0" pos="9" period="900" file="loop.xml"/></additional>`), 0o600))
	must(t, os.WriteFile(filepath.Join(dir, "street.sumocfg"), []byte(`<configuration><net-file value="street.net.xml"/>
		<route-files value="street.rou.xml"/><additional-files value="more.xml"/><tripinfo-output value="trips.xml"/></configuration>`), 0o600))
	return filepath.Join(dir, "street.sumocfg")
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func runExisting(t *testing.T, config string, o netimport.Options) sumorun.Outcome {
	t.Helper()
	n, _, err := netimport.Read(t.Context(), config, o)
	must(t, err)
	scenario, err := sumorun.Open(t.Context(), n)
	must(t, err)
	offsets, _ := n.ExistingOffsets()
	outcome, err := scenario.Run(t.Context(), t.TempDir(), n, offsets, 7)
	must(t, err)
	return outcome
}

func TestExistingPlanLosesWhatTheScenarioDoes(t *testing.T) {
	config := street(t)
	got := runExisting(t, config, netimport.Options{})
	if _, err := os.Stat(filepath.Join(filepath.Dir(config), "loop.xml")); err == nil {
		t.Error("the run wrote into the scenario's folder")
	}
	must(t, exec.CommandContext(t.Context(), "sumo", "-c", config, "-X", "never", "--seed", "7").Run())
	const trips = 470
	want := 0.0
	_, err := sumoxml.Read(t.Context(), filepath.Join(filepath.Dir(config), "trips.xml"), func(trip *sumoxml.Element) error {
		want += (trip.Number("timeLoss", 0) + trip.Number("departDelay", 0)) / trips
		return nil
	})
	must(t, err)
	if math.Abs(got.TimeLoss-want) > 1e-9 || got.Trips != trips || got.Finished != trips {
		t.Errorf("got %+v, want a loss of %v in %d trips", got, want, trips)
	}
}

func TestOnlyTheImportedTripsCount(t *testing.T) {
	// 67 cars, 3 buses, and 17, 10, 20, 7, 3 and 30 of the other flows.
	if got := runExisting(t, street(t), netimport.Options{Begin: new(601.0), End: new(1201.0)}); got.Trips != 67+3+17+10+20+7+3+30 {
		t.Errorf("got %+v", got)
	}
}
