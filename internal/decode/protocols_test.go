package decode

import (
	"encoding/hex"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/channel"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/identify"
	"github.com/iqbook/iqbook/pkg/protocol"
	"github.com/iqbook/iqbook/pkg/protocol/adsb"
)

// What each says is in the captures' manifests.
func TestProtocolsAreReadOffTheAir(t *testing.T) {
	dongle, wifi := capture.Options{Format: "cu8", Rate: 250e3}, capture.Options{Format: "cs16", Rate: 20e6}
	const wifiName = "mbps_qos_data_e4_90_7e_15_2a_16_e8_de_27_90_6e_42.dat"
	for _, c := range []struct {
		name           string
		given          capture.Options
		protocol, says string
	}{
		{"satellite/picsat.wav", capture.Options{}, "AX.25", "PICSAT-2>PICSAT"},
		{"satellite/zhou_enlai.wav", capture.Options{}, "AX.25", "Hi , I am ASES SPACE!"},
		{"satellite/itasat1.wav", capture.Options{}, "AX.25", "PY0EIA>PY2AEC"},
		{"wifi/dot11a_6" + wifiName, wifi, "Wi-Fi", "from e8:de:27:90:6e:42 to e4:90:7e:15:2a:16"},
		{"wifi/dot11a_24" + wifiName, wifi, "Wi-Fi", "24 Mbit/s"},
		{"air/adsb-eifel/adsb_offair_2m.sigmf-meta", capture.Options{}, "ADS-B", "8d3ff91d591d74fe0d626e069b7c"},
		{"air/fm-rds/station_98.5M_250k.cu8", dongle, "RDS", "flag{sent_by_another_encoder}"},
		{"air/sensor-rubicson/gfile004.data", dongle, "Rubicson", "23.8 °C from sensor 45 on channel 1"},
		{"unknown/rtl433-nexus/gfile001.data", dongle, "", ""},
		{"../inputs/chirps_868.1M_250k.cu8", dongle, "", ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			r := decodeOriginal(t, c.name, c.given)
			said := slices.ContainsFunc(r.Chain.Data.Packets, func(p protocol.Packet) bool { return strings.Contains(p.Hex+p.Says+r.Text(), c.says) })
			if r.Protocol != c.protocol || c.protocol != "" && !said {
				t.Errorf("got %q: %q, %+v", r.Protocol, r.Text(), r.Chain.Data.Packets)
			}
		})
	}
}

func TestAHintWinsOrTheProtocolIsNotOffered(t *testing.T) {
	const rate, carrier = 4e6, 0.05
	frame, _ := hex.DecodeString("8d4840d6202cc371c32ce0576098") // KLM1023, from "The 1090 Megahertz Riddle"
	quiet := make([]complex128, 4000)
	x := channel.AddNoise(dsp.Mix(nil, slices.Concat(quiet, adsb.Modulate(frame, rate), quiet), carrier), 15, 1)
	for _, c := range []struct {
		known      identify.Known
		modulation string // empty if nothing is to be offered
		samples    float64
	}{
		{identify.Known{}, "OOK", 2},
		{identify.Known{Modulation: identify.OOK, SamplesPerSymbol: 2}, "OOK", 2},
		{identify.Known{Modulation: identify.ASK, SamplesPerSymbol: 4, Carrier: new(carrier)}, "ASK", 4},
		{identify.Known{Modulation: identify.BPSK}, "", 0},
		{identify.Known{SamplesPerSymbol: 3}, "", 0},
	} {
		at, p := &chain.Chain{Offer: chain.Offer{Data: chain.FromSamples(x, rate)}}, receiver{adsb.Standard{}, c.known}
		var got chain.Offer
		for _, o := range p.Propose(t.Context(), at) {
			got = o
		}
		if got.Claim.Modulation != c.modulation || got.Claim.SamplesPerSymbol != c.samples ||
			c.modulation != "" && (string(got.Data.Message) != "4840d6 KLM1023" || len(got.Findings) != 4) {
			t.Errorf("%+v gives %+v and %q", c.known, got.Claim, got.Data.Message)
		}
	}
	for _, kind := range []string{"FSK", "AFSK", "GFSK", "GMSK"} {
		if !isKindOf(kind, identify.FSK) || isKindOf(kind, identify.ASK) || isKindOf(kind, identify.OOK) {
			t.Errorf("%s is not told from keying", kind)
		}
	}
	frames, samples := []protocol.Frame{{Data: frame, Carrier: 1000}, {Data: frame, Carrier: 2000}}, chain.Samples{Rate: 8000, Scale: 1}
	for hint, want := range map[float64]float64{1050: 1000, 2000: 2000, 1500: 0} {
		if got, ok := (receiver{known: identify.Known{Carrier: new(hint / 8000)}}).carrierOf(frames, samples, 100); got != want || ok != (want > 0) {
			t.Errorf("a hint of %g Hz gives %g", hint, got)
		}
	}
}

// A channel may have any rate, so each receiver must take it or refuse it.
func TestNoReceiverPanicsAtAnyRate(t *testing.T) {
	x := testkit.Noise(6000, 1)
	for _, freq := range []float64{-0.3, -0.02, 0.26} {
		x = dsp.Add(x, dsp.Scale(dsp.Tone(len(x), freq, 0), 3))
	}
	for _, s := range standards {
		for rate := 20.0; rate < 1e8; rate *= 2 {
			for _, samples := range [][]complex128{x, dsp.Complex(dsp.Real(x))} {
				_, err := s.Frames(t.Context(), protocol.InMemory(samples), rate)
				if _, refused := errors.AsType[protocol.RateError](err); err != nil && !refused {
					t.Errorf("%T at %g: %v", s, rate, err)
				}
			}
		}
	}
}
