// Package memory tells how much memory a program may still take.
package memory

import (
	"errors"
	"fmt"
	"runtime/debug"
)

// assumedAvailable stands in for the answer of a system that gives none.
const assumedAvailable = 4 << 30

// ErrShort is wrapped by the error for work that a machine with more free memory could do.
var ErrShort = errors.New("not enough memory")

// Available returns the bytes that this process can take without swapping or
// being killed. On Linux it heeds control groups and ulimit -v.
func Available() int64 {
	if bytes, ok := available(); ok {
		return max(bytes, 0)
	}
	return assumedAvailable
}

// Fits reports whether the process can take the given bytes.
func Fits(bytes float64) bool {
	if bytes <= float64(Available()) {
		return true
	}
	debug.FreeOSMemory() // earlier work's garbage may be all that is in the way
	return bytes <= float64(Available())
}

// CheckGrowth is for a list that a file fills, to be called with each new length.
// Whenever that has doubled, it fails unless the list could double again.
func CheckGrowth(length int, bytesEach float64) error {
	const negligible = 1 << 16
	if needed := 2 * float64(length) * bytesEach; length >= negligible && length&(length-1) == 0 && !Fits(needed) {
		return fmt.Errorf("%w: to read on past %d records takes %s; cut the file down, or use a machine with more", ErrShort, length, Format(needed))
	}
	return nil
}

// Format spells a number of bytes for a person.
func Format(bytes float64) string {
	units := []string{"KiB", "MiB", "GiB", "TiB", "PiB"}
	for bytes /= 1024; bytes >= 999.5 && len(units) > 1; bytes /= 1024 {
		units = units[1:]
	}
	return fmt.Sprintf("%.3g %s", bytes, units[0])
}
