package wavebird

import (
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/base/textpacket"
)

func TestTheControllersStateIsReportedAndItsPacketsLeftAsReceived(t *testing.T) {
	text, err := textpacket.Frames("no buttons")
	if err != nil {
		t.Fatal(err)
	}
	hit := strings.Replace(heldButtons[1], "c2ec", "3dec", 1) // a burst of eight
	sent := slices.Concat(heldButtons[:1], heldButtons[:1], text, []string{hit}, heldButtons[2:])
	a := air{snr: 10}
	got, err := a.solve(t, a.send(sent, 1e-3))
	if err != nil || !slices.Equal(got.Packets, sent) || got.Message != heldButtons[0] {
		t.Fatalf("got %+v, %v", got, err)
	}
	var held []string
	for _, state := range got.Controller {
		held = append(held, strings.Join(state.Buttons, "+"))
	}
	if want := []string{"Start", "A", "B", "B+A", "X+A", "Y+B", "B+Z", "Y+X+A", "Z"}; !slices.Equal(held, want) {
		t.Fatalf("got %q", held)
	}
	if a := got.Controller[1]; a.Packet != 5 || a.Message != "0bd50808a84837f1b1500" || !strings.Contains(strings.Join(got.Notes, " "), "CRC: 10, of which 1 ") {
		t.Errorf("got %+v and %q", a, got.Notes)
	}
}
