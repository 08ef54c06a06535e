package sumorun

import (
	"os"
	"path/filepath"
	"reflect"
	"testing"
)

func TestReadingSUMOsOutput(t *testing.T) {
	job := Job{Dir: t.TempDir(), LastDeparture: 100}
	read := func(statistics string) (Outcome, error) {
		// One ends, one is stuck, one never sets off, and one is due too late to count.
		for name, text := range map[string]string{statisticsEnding: statistics, tripsEnding: `<tripinfos>
			<tripinfo departLane="a_b_0" depart="2" arrival="90" timeLoss="10" departDelay="2" waitingCount="1"/>
			<tripinfo depart="50" arrival="-1" timeLoss="48" departDelay="0" waitingCount="5"/>
			<tripinfo depart="-1" arrival="-1" timeLoss="0" departDelay="14430" waitingCount="0"/>
			<tripinfo depart="103" arrival="200" timeLoss="9" departDelay="2" waitingCount="1"/></tripinfos>`} {
			if err := os.WriteFile(filepath.Join(job.Dir, name), []byte(text), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		return job.read(t.Context())
	}
	got, err := read(`<statistics><teleports total="4" jam="3"/></statistics>`)
	if want := (Outcome{TimeLoss: 4830, DepartDelay: 14432.0 / 3, Stops: 2, Trips: 3, Finished: 1, Teleports: 4, waits: map[string]float64{"a_b": 2}}); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v; want %+v", got, err, want)
	}
	if _, err := read(`<statistics/>`); err == nil {
		t.Error("a missing count of teleports was read as zero")
	}
}
