package testnet

import (
	"path/filepath"
	"testing"

	"github.com/osmnet/osmnet/internal/testing/testenv"
	"github.com/osmnet/osmnet/model"
)

// ProtectedLeft returns two signals, written by hand. At the first, the left
// turn from the west has a pocket, a protected green and then a permitted one.
func ProtectedLeft(tb testing.TB) *model.Network {
	tb.Helper()
	n, err := model.ReadNetwork(filepath.Join(testenv.Root(), "model", "testdata", "protected-left.json"))
	if err != nil {
		tb.Fatal(err)
	}
	return n
}
