package memory

import "testing"

func TestFormat(t *testing.T) {
	for bytes, want := range map[float64]string{512: "0.5 KiB", 1010 << 10: "0.986 MiB", 3 << 29: "1.5 GiB", 1 << 70: "1.05e+06 PiB"} {
		if got := Format(bytes); got != want {
			t.Errorf("Format(%v) = %q, want %q", bytes, got, want)
		}
	}
}
