package sumofile

import (
	"strings"
	"testing"

	"github.com/osmnet/osmnet/internal/testing/testnet"
)

func TestOffsetsOfAnotherToolKeepTheirMeaning(t *testing.T) {
	s := mustLayOut(t, testnet.Arterial(20, 20))
	offsets, err := s.ReadOffsets(strings.NewReader(`<additional><tlLogic id="3" offset="-13.80"/><tlLogic id="1" offset="130.60"/></additional>`))
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	if err := s.WritePlan(&text, offsets); err != nil {
		t.Fatal(err)
	}
	// Signal 2 keeps the offset zero: its green of 25 s is centred on 0.37 of 60 s.
	for _, want := range []string{`id="1" type="static" programID="plan" offset="11"`, `id="2" type="static" programID="plan" offset="10"`, `id="3" type="static" programID="plan" offset="46"`} {
		if !strings.Contains(text.String(), want) {
			t.Errorf("no %s in\n%s", want, &text)
		}
	}
	if _, err := s.ReadOffsets(strings.NewReader(`<additional><tlLogic id="9" offset="1"/></additional>`)); err == nil {
		t.Error("an unknown signal was accepted")
	}
}
