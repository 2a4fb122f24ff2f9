package decode

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/decode/looks"
	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/identify"
)

func TestRealCapturesThatCannotBeReadAreNamed(t *testing.T) {
	for _, c := range []struct {
		path, want, tip string
		given           capture.Options
	}{
		{"air/nfm-voice-2m/capture.iq", "speech (narrow FM)", "iqbook listen", capture.Options{Format: "cu8", Rate: 280e3}},
		{"air/nfm-voice-2m/output.wav", "speech", "any player", capture.Options{}},
		{"../inputs/chirps_868.1M_250k.cu8", "LoRa (SF 7, 125 kHz)", "down-chirp", capture.Options{}},
		{"air/ble-nrf/BLE_whitening.dat", "Bluetooth LE", "whitening", capture.Options{Format: "cf32", Rate: 10e6}},
	} {
		t.Run(c.path, func(t *testing.T) {
			r := decodeOriginal(t, c.path, c.given)
			if fmt.Sprint(r.LooksLike) != c.want || r.LooksLike.NoSymbols && r.HasSymbols() {
				t.Fatalf("it looks like %v, in %q; want %s", r.LooksLike, r.Modulation, c.want)
			}
			if advice := r.Advice(); advice != nil && (!strings.Contains(advice.Stuck, c.want) || !strings.Contains(advice.Try[0].Text, c.tip)) {
				t.Errorf("the advice is %+v", advice)
			}
			// A spectrogram shows the station 30 kHz up.
			if sound, from := r.LooksLike.Sound, r.Chain.Signal().Data.Samples; sound != nil && sound.Mode != "" && math.Abs(from.Centre*c.given.Rate+sound.Carrier-30e3) > 1e3 {
				t.Errorf("it is to be played as %+v", sound)
			}
		})
	}
}

func TestARealSSTVPictureIsNamedWithAndWithoutItsHeader(t *testing.T) {
	f, err := capture.OpenContext(t.Context(), testkit.Original(t, "air/sstv-colaclanth-m1/m1.ogg"), capture.Options{}, capture.Options{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = f.Close() }()
	for start, evidence := range map[int]string{0: "VIS code 44", 60 * 44100: "446.45 ms"} {
		r, err := File(t.Context(), f, start, start+4*44100, identify.Known{Rate: f.Rate}, "")
		if err != nil || fmt.Sprint(r.LooksLike) != "SSTV (Martin M1)" || !strings.Contains(r.LooksLike.Evidence, evidence) || r.HasSymbols() {
			t.Errorf("from sample %d it looks like %v, in %q: %v", start, r.LooksLike, r.Modulation, err)
		}
	}
}

func TestThePartsOfANamedSignalAreNotListedButAMessageIs(t *testing.T) {
	const rate = 48e3
	at := func(hertz float64, text string) Signal {
		return Signal{Chain: &chain.Chain{Offer: chain.Offer{Data: chain.Data{Samples: chain.Samples{Rate: rate, Centre: hertz / rate}, Message: []byte(text)}}}}
	}
	whole, harmonic, morse, neighbour := at(0, ""), at(900, ""), at(1200, "CQ"), at(15e3, "")
	whole.LooksLike = &looks.Likeness{Name: "speech", NoSymbols: true}
	got := merged(whole, []Signal{harmonic, morse, neighbour})
	if len(got) != 3 || got[0].Chain != whole.Chain || got[1].Chain != morse.Chain || got[2].Chain != neighbour.Chain {
		t.Errorf("got %+v", got)
	}
}
