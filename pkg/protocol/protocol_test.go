package protocol_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math"
	"math/cmplx"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/internal/testing/testsignal"
	"github.com/iqbook/iqbook/pkg/analogue"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
	"github.com/iqbook/iqbook/pkg/protocol"
	"github.com/iqbook/iqbook/pkg/protocol/adsb"
	"github.com/iqbook/iqbook/pkg/protocol/ais"
	"github.com/iqbook/iqbook/pkg/protocol/ax25"
	"github.com/iqbook/iqbook/pkg/protocol/gps"
	"github.com/iqbook/iqbook/pkg/protocol/lora"
	"github.com/iqbook/iqbook/pkg/protocol/pocsag"
	"github.com/iqbook/iqbook/pkg/protocol/psk31"
	"github.com/iqbook/iqbook/pkg/protocol/rds"
	"github.com/iqbook/iqbook/pkg/protocol/rtty"
	"github.com/iqbook/iqbook/pkg/protocol/rubicson"
	"github.com/iqbook/iqbook/pkg/protocol/wavebird"
	"github.com/iqbook/iqbook/pkg/protocol/wifi"
)

// quiet is how many samples come before and after each signal.
const quiet = 1000

// link is a protocol, and a signal that carries data.
type link struct {
	receive       protocol.Receiver
	rate, carrier float64
	data          []byte
	signal        []complex128
	samples       int // that the frame lasts
	preamble      int // samples before it
	audio         bool
}

// links has a row for each protocol's folder.
func links(t *testing.T) map[string]link {
	packet := ax25.Frame{Destination: ax25.Address{Callsign: "CQ"}, Source: ax25.Address{Callsign: "N0CALL"}, Control: 3, Info: []byte("hello")}.Bytes()
	line := bits.NRZI(ax25.Scramble(slices.Concat(ax25.Flags(20), ax25.Encode(packet), ax25.Flags(4))))
	state := wavebird.Encode(wavebird.State{Buttons: wavebird.A}.Message())
	ofdm, err := wifi.Modulate(packet, 24, 1)
	if err != nil {
		t.Fatal(err)
	}
	chirps, err := lora.Mode{SpreadingFactor: 7, Bandwidth: 125e3, CodeRate: 8, CRC: true, Preamble: 8, SyncWord: 0x12}.Modulate([]byte("hello"), 300e3)
	if err != nil {
		t.Fatal(err)
	}
	callSign := adsb.Aircraft{Address: 0xf00001, CallSign: "HELLO"}.Identification()
	pulses := rubicson.Modulate(rubicson.Reading{ID: 45, Channel: 1, Temperature: 23.8}.Row(), 48000)
	report := []byte("\x04any ship's position.")
	burst := bits.NRZI(slices.Concat(slices.Repeat([]byte{0, 1}, 12), ax25.Flags(1), ax25.Encode(report), ax25.Flags(1), []byte{0, 0}))
	beep := testsignal.POCSAG(testsignal.Page{Address: 8, Function: 1})
	return map[string]link{
		"ais":      {ais.Frames, 96000, 25e3, report, modem.FSK{SamplesPerSymbol: 10, Deviation: 0.025}.Modulate(burst), 10 * len(ax25.Encode(report)), 10 * 32, false},
		"pocsag":   {pocsag.Frames, 48000, -9000, []byte{0, 0, 8, 1}, modem.FSK{SamplesPerSymbol: 20, Deviation: 4500.0 / 48000}.Modulate(beep), 20 * 32, 20 * 608, false},
		"adsb":     {adsb.Frames, 2.4e6, 150e3, callSign, adsb.Modulate(callSign, 2.4e6), 288, 0, false},
		"lora":     {lora.Frames, 300e3, 40e3, []byte("hello"), chirps, len(chirps), 0, false},
		"psk31":    keyboard(),
		"rds":      broadcast(),
		"rtty":     teleprinter(),
		"rubicson": {rubicson.Frames, 48000, -12000, []byte{0x2d, 0x80, 0xee, 0xf3, 0x70}, pulses, len(pulses), 0, false},
		"ax25":     {ax25.Frames, 48000, 12000, packet, modem.Shape(dsp.Complex(line), dsp.Boxcar(5), 5), 5 * len(ax25.Encode(packet)), 5 * 8 * 20, true},
		"gps":      {gps.Frames, 2.046e6, -2500, []byte{7}, dsp.Complex(gps.Replica(7, 2.046e6, 3*2046)), 2046, 0, false},
		"wavebird": {wavebird.Frames, 4e6, 30e3, bits.Pack(state, bits.HighFirst), wavebird.Modulate(state, 4e6), 8333, 0, false},
		"wifi":     {wifi.Frames, 20e6, -100e3, packet, ofdm, len(ofdm), 0, false},
	}
}

// broadcast is a station. It never pauses, so its one whole group lies between two halves.
func broadcast() link {
	const rate, group = 228e3, 104 * 192
	data := rds.Modulate(rds.Station{PI: 0x1234, Name: "ON THE A"}.Groups()[:3], rate)[group/2:][:2*group]
	silence := make([]float64, len(data))
	signal := analogue.ModulateFM(analogue.Multiplex(silence, silence, data, rate), analogue.BroadcastDeviation, rate)
	return link{rds.Frames, rate, 20e3, []byte("\x12\x34\x00\x09\xe0\xcd T"), signal, group, group / 2, false}
}

// teleprinter sends THE RAIN IN SPAIN at 50 baud, with one stop bit.
func teleprinter() link {
	const rate, bit = 1000, 20
	codes, wire := []byte{16, 20, 1, 4, 10, 3, 6, 12, 4, 6, 12, 4, 5, 22, 3, 6, 12}, slices.Repeat([]byte{1}, 10)
	for _, code := range codes {
		wire = append(wire, bits.Unpack([]byte{code<<1 | 1<<6}, bits.LowFirst)[:7]...)
	}
	tones := dsp.Real(modem.Shape(dsp.Complex(bits.NRZ(append(wire, 1, 1, 1))), dsp.Scale(dsp.Boxcar(bit), bit), bit))
	return link{rtty.Frames, rate, 200, codes, analogue.ModulateFM(tones, 85, rate), 7 * bit * len(codes), 10 * bit, false}
}

// keyboard sends "CQ CQ CQ de" by PSK31.
func keyboard() link {
	const rate, symbol, idle = 500, 16, 32
	varicode := strings.Repeat("10101101"+"00"+"111011101"+"00"+"1"+"00", 3) + "101101" + "00" + "11" + "00"
	var levels []complex128
	level := 1 + 0i
	for _, bit := range strings.Repeat("0", idle) + varicode + "00000000" {
		if bit == '0' {
			level = -level
		}
		levels = append(levels, slices.Repeat([]complex128{level}, symbol)...)
	}
	return link{psk31.Frames, rate, 100, []byte("CQ CQ CQ de"), levels, symbol * len(varicode), symbol*idle - symbol/2, false}
}

// record returns the signal off tune, with noise about 25 dB below it.
func (l link) record() []complex128 {
	x := slices.Concat(make([]complex128, quiet), dsp.Mix(nil, l.signal, l.carrier/l.rate), make([]complex128, quiet))
	if x = dsp.Add(x, dsp.Scale(testkit.Noise(len(x), 1), complex(0.04*math.Sqrt(dsp.Power(l.signal)), 0))); l.audio {
		return dsp.Complex(dsp.Real(x))
	}
	return x
}

func (l link) expectFrame(t *testing.T, x protocol.Source) {
	t.Helper()
	done := 0.0
	x.Progress = func(share float64) { done = share }
	frames, err := l.receive(t.Context(), x, l.rate)
	if err != nil || len(frames) != 1 || !bytes.Equal(frames[0].Data, l.data) || frames[0].Mirrored || done != 1 {
		t.Fatalf("got %+v, %v, with %g done", frames, err, done)
	}
	f, start := frames[0], float64(quiet+l.preamble)
	testkit.Near(t, "its place, in samples", []float64{f.Start * l.rate, f.End * l.rate}, []float64{start, start + float64(l.samples)}, 5)
	testkit.Near(t, "its carrier", []float64{f.Carrier}, []float64{l.carrier}, 0.02*math.Abs(l.carrier))
}

func TestEveryProtocolHasTheOneShape(t *testing.T) {
	folders, err := os.ReadDir(".")
	if err != nil {
		t.Fatal(err)
	}
	for _, folder := range folders {
		if !folder.IsDir() || folder.Name() == "internal" {
			continue
		}
		t.Run(folder.Name(), func(t *testing.T) {
			l, ok := links(t)[folder.Name()]
			if !ok {
				t.Fatal("add the protocol to links")
			}
			x := l.record()
			l.expectFrame(t, protocol.InMemory(x))
			if frames, err := l.receive(t.Context(), protocol.InMemory(testkit.Noise(len(x), 2)), l.rate); len(frames) > 0 || err != nil {
				t.Errorf("noise gave %+v, %v", frames, err)
			}
			if frames, _ := l.receive(t.Context(), protocol.Source{}, l.rate); len(frames) > 0 {
				t.Errorf("no samples gave %+v", frames)
			}
			for _, rate := range []float64{0, -l.rate, 1, 1e12, math.NaN(), math.Inf(1)} {
				if _, err := l.receive(t.Context(), protocol.InMemory(x), rate); !errors.As(err, new(protocol.RateError)) {
					t.Errorf("a rate of %g gave %v", rate, err)
				}
			}
			broken := protocol.Source{Len: len(x), Read: func([]complex128, int) (int, error) { return 0, io.ErrClosedPipe }}
			if _, err := l.receive(t.Context(), broken, l.rate); !errors.Is(err, io.ErrClosedPipe) {
				t.Errorf("a source that fails gave %v", err)
			}
			ctx, cancel := context.WithCancel(t.Context())
			cancel()
			if _, err := l.receive(ctx, protocol.InMemory(x), l.rate); !errors.Is(err, context.Canceled) {
				t.Errorf("after cancelling, got %v", err)
			}

			for _, bad := range []complex128{cmplx.NaN(), cmplx.Inf()} {
				x[quiet/2], x[quiet+len(l.signal)-1] = bad, bad
				l.expectFrame(t, protocol.InMemory(x))
				// A source that breaks its contract may lose or spoil the frame, but causes no panic.
				raw := protocol.Source{Len: len(x), Read: func(dst []complex128, start int) (int, error) { return copy(dst, x[start:]), nil }}
				frames, _ := l.receive(t.Context(), raw, l.rate)
				if slices.ContainsFunc(frames, func(f protocol.Frame) bool { return f.Data != nil && len(f.Data) != len(l.data) }) {
					t.Errorf("%v gave %+v", bad, frames)
				}
			}
		})
	}
}
