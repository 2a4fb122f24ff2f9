package lora_test

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/protocol"
	"github.com/iqbook/iqbook/pkg/protocol/lora"
)

func TestTheQuickLookPassesPacketsUnderTheNoise(t *testing.T) {
	r := rand.New(rand.NewPCG(18, 0))
	for _, s := range []scene{
		{Mode: mode(7, 125e3, 5), rate: 250e3, snr: -4, carrier: 30e3},
		{Mode: mode(8, 250e3, 6), rate: 256e3, snr: -6, mirrored: true},
		{Mode: mode(9, 125e3, 8), rate: 1e6, snr: -10, carrier: -300e3},
		{Mode: mode(11, 125e3, 5), rate: 300e3, snr: -10, ppm: 20, carrier: 50e3},
	} {
		s.length = 8
		payload, x := s.clean(t, r)
		x = dsp.Add(s.noisy(x, r), dsp.Scale(dsp.Tone(len(x), 0, 0), 0.5)) // a dongle's DC spike
		frames, err := lora.Standard{}.Frames(t.Context(), protocol.InMemory(x), s.rate)
		if err != nil || len(frames) != 1 || !bytes.Equal(frames[0].Data, payload) || !(lora.Standard{}).Read(frames).Checked {
			t.Errorf("%+v gave %+v, %v", s, frames, err)
		}
	}
}
