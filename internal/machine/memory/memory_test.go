package memory

import (
	"errors"
	"testing"
)

func TestGrowthIsCheckedAtEachDoubling(t *testing.T) {
	for length, want := range map[int]bool{1 << 10: false, 1 << 20: true, 1<<20 + 1: false, 1 << 21: true} {
		if err := CheckGrowth(length, 1e12); errors.Is(err, ErrShort) != want || CheckGrowth(length, 1) != nil {
			t.Errorf("%d: got %v", length, err)
		}
	}
}

func TestFormat(t *testing.T) {
	for bytes, want := range map[float64]string{512: "0.5 KiB", 1010 << 10: "0.986 MiB", 3 << 29: "1.5 GiB", 1 << 70: "1.05e+06 PiB"} {
		if got := Format(bytes); got != want {
			t.Errorf("Format(%v) = %q, want %q", bytes, got, want)
		}
	}
}
