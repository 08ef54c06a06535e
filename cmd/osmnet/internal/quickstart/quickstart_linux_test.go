package quickstart

import (
	"os"
	"runtime"
	"runtime/metrics"
	"strings"
	"testing"
	"time"
)

func read(name string) uint64 {
	sample := []metrics.Sample{{Name: name}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

func TestTheCollectorReturnsToItsUsualPace(t *testing.T) {
	if os.Getenv("GOGC") != "" {
		t.Skip("GOGC is set")
	}
	runtime.GC()
	for deadline := time.Now().Add(time.Minute); read("/gc/gogc:percent") != 100; time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("the collector stays at %d%%", read("/gc/gogc:percent"))
		}
	}
}

func TestTheAdviceStaysAndHoldsNoMemory(t *testing.T) {
	if os.Getenv("GOGC") != "" || !onRequest() || !roomToSpare() {
		t.Skip("this system is given no advice")
	}
	if mappings, err := os.ReadFile("/proc/self/smaps"); err != nil || !strings.Contains(string(mappings), " hg") {
		t.Errorf("no mapping is marked for huge pages (%v)", err)
	}
	if held := read("/memory/classes/total:bytes") - read("/memory/classes/heap/released:bytes"); held > advisedSize/4 {
		t.Errorf("the runtime holds %d bytes", held)
	}
}
