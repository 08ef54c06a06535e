package provenance

import (
	"testing"

	"github.com/osmnet/osmnet/model"
)

// The digest is the standard's own example.
func TestInput(t *testing.T) {
	want := model.Input{Name: "flows.csv", SHA256: "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"}
	if got := Input("counts/flows.csv", []byte("abc")); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}
