package quickstart

import (
	"fmt"
	"os"
	"runtime"
	"runtime/metrics"
	"strings"
	"testing"
	"time"
)

func TestMain(m *testing.M) {
	PrepareHeap()
	m.Run()
}

func read(name string) uint64 {
	sample := []metrics.Sample{{Name: name}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

func TestTheAdviceStaysAndHoldsNoMemory(t *testing.T) {
	if os.Getenv("GOGC") != "" || !onRequest() || !roomToSpare() {
		t.Skip("this system is given no advice")
	}
	if advised := advisedBytes(t); advised < advisedSize {
		t.Errorf("%d bytes are marked for huge pages", advised)
	}
	if held := read("/memory/classes/total:bytes") - read("/memory/classes/heap/released:bytes"); held > advisedSize/4 {
		t.Errorf("the runtime holds %d bytes", held)
	}
}

func TestTheAdviceFollowsTheHeap(t *testing.T) {
	if os.Getenv("GOGC") != "" || !onRequest() || !roomToSpare() {
		t.Skip("this system is given no advice")
	}
	untouched := make([]byte, 2*advisedSize)
	for deadline := time.Now().Add(time.Minute); advisedBytes(t) < len(untouched); time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("only %d bytes are marked for huge pages", advisedBytes(t))
		}
	}
	runtime.KeepAlive(untouched)
}

func TestTheCollectorsPaceFollowsTheHeap(t *testing.T) {
	if os.Getenv("GOGC") != "" {
		t.Skip("GOGC is set")
	}
	await := func(want uint64) {
		for deadline := time.Now().Add(time.Minute); read("/gc/gogc:percent") != want; runtime.GC() {
			if time.Now().After(deadline) {
				t.Fatalf("the collector stays at %d%%, want %d%%", read("/gc/gogc:percent"), want)
			}
		}
	}
	await(usualGCPercent)
	untouched := make([]byte, largeHeap)
	await(largeGCPercent)
	runtime.KeepAlive(untouched)
	await(usualGCPercent)
}

// advisedBytes sums the sizes of the mappings that are marked for huge pages.
func advisedBytes(t *testing.T) (total int) {
	mappings, err := os.ReadFile("/proc/self/smaps")
	if err != nil {
		t.Fatal(err)
	}
	var kibibytes int
	for line := range strings.Lines(string(mappings)) {
		if _, err := fmt.Sscanf(line, "Size: %d", &kibibytes); err != nil && strings.HasPrefix(line, "VmFlags:") && strings.Contains(line, " hg") {
			total += kibibytes << 10
		}
	}
	return total
}
