package ax25

import (
	"cmp"
	"encoding/hex"
	"slices"
	"testing"

	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/dsp"
)

func TestFramesAmongBitsOfEitherPolarity(t *testing.T) {
	const heard = "849268a6a840e2849268a6a8406103f04869202c204920616d204153455320535041434521" // from the satellite Zhou Enlai
	data, _ := hex.DecodeString(heard)
	plain := slices.Concat(Flags(6), Encode(data), Flags(2))
	for i, sent := range [][]byte{plain, Scramble(plain)} {
		for _, sign := range []float64{1, -1} {
			r := BPSK{}.Read(BPSK{}.Deframe(bits.FromNRZ(dsp.Scale(bits.NRZI(sent), sign))))
			if r.Text != "Hi , I am ASES SPACE!" || len(r.Packets) != 1 || r.Packets[0].Hex != heard || r.Baud != 0 {
				t.Errorf("stream %d times %g: got %+v", i, sign, r)
			}
		}
	}
}

func TestTheQuickLookHearsHardLinks(t *testing.T) {
	for name, l := range hardLinks {
		if l.frames > 0 || l.bytes > 150 {
			continue
		}
		if audio, _ := l.record(0); !hearsHDLC(t.Context(), audio, cmp.Or(l.rate, 48000), l.baud) {
			t.Errorf("%s: no flags were heard", name)
		}
	}
}
