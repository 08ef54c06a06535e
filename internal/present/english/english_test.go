package english

import "testing"

func TestCount(t *testing.T) {
	for n, want := range []string{"0 signals", "1 signal", "2 signals"} {
		if got := Count(n, "signal"); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
