package chain

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/iqbook/iqbook/pkg/bits"
)

// The frame is a length, the digits and, as the check leaves the length out, the catalogue's value for CRC-16/XMODEM.
func catalogueFrame() Data {
	unpacked, _ := bits.FromHex("aaaa2dd4" + "09313233343536373839" + "31c3" + "5a")
	return Data{Kind: KindBits, Bits: [][]byte{unpacked, inverted(unpacked)}}
}

func TestFramesAreCutAndCheckedEitherWayUp(t *testing.T) {
	out, err := Run(t.Context(), catalogueFrame(), Sync{Word: "0010110111010100", Longest: 200}, Length{Width: 8, Extra: 24},
		Check{Check: bits.Check{Width: 16, Polynomial: 0x1021}, Skip: 8},
		Payload{Skip: 8, Trim: 16, Once: true}, Characters{Width: 8, Pieces: []Piece{{Turn: 1, Count: 99}}})
	if err != nil || len(out.Packets) != 2 || string(out.Message) != "123456789" {
		t.Errorf("got %q from %v, and %v", out.Message, out.Packets, err)
	}
}

func TestNoNumberMakesAFrameStepPanic(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	n := func() int { return []int{math.MinInt, -9, -1, 0, 0, 1, 8, 8, 16, 33, 96, math.MaxInt}[r.IntN(12)] }
	cut, err := Sync{Word: "0010110111010100", Longest: 96}.Run(t.Context(), catalogueFrame())
	if err != nil {
		t.Fatal(err)
	}
	for range 2000 {
		for _, step := range []Step{
			Sync{Word: []string{"", "10", "2d"}[r.IntN(3)], Skip: n(), Longest: n(), Silence: n()},
			Dewhiten{bits.Whitening{Taps: uint64(n()), Seed: uint64(n())}, n()}, Length{n(), n(), bits.Order(n()), n()},
			Check{Check: bits.Check{Width: n(), Polynomial: 0x1021}, Order: bits.Order(n()), Skip: n(), Header: n()}, Payload{Skip: n(), Trim: n()},
		} {
			_, _ = step.Run(t.Context(), cut)
		}
	}
}
