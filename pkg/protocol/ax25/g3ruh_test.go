package ax25_test

import (
	"bytes"
	"math"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/internal/testing/testsignal"
	"github.com/iqbook/iqbook/pkg/analogue"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/protocol"
	"github.com/iqbook/iqbook/pkg/protocol/ax25"
)

func TestG3RUHKeepsUpWithDireWolf(t *testing.T) {
	if _, err := exec.LookPath("gen_packets"); err != nil {
		t.Skip("direwolf is not installed")
	}
	fox := regexp.MustCompile(`WB2OSZ-15>TEST:,The quick brown fox jumps over the lazy dog!  \d{4} of 0020`)
	for baud, rate := range map[string]string{"4800": "22050", "9600": "44100", "19200": "96000"} {
		path := filepath.Join(t.TempDir(), "packets.wav")
		if err := exec.CommandContext(t.Context(), "gen_packets", "-B", baud, "-g", "-r", rate, "-n", "20", "-o", path).Run(); err != nil {
			t.Fatal(err)
		}
		out, err := exec.CommandContext(t.Context(), "atest", "-B", baud, "-g", path).Output()
		if err != nil {
			t.Fatal(err)
		}
		sound, err := capture.Read(path)
		if err != nil {
			t.Fatal(err)
		}
		frames, err := ax25.G3RUH{}.Frames(t.Context(), protocol.InMemory(dsp.Complex(sound.Real)), sound.Rate)
		ours, theirs := ax25.G3RUH{}.Read(frames).Packets, len(fox.FindAll(out, -1))
		if err != nil || theirs == 0 || len(ours) < theirs || slices.ContainsFunc(ours, func(p protocol.Packet) bool { return !fox.MatchString(p.Says) }) {
			t.Errorf("at %s baud atest read %d, and we %d: %v, %v", baud, theirs, len(ours), ours, err)
		}
	}
}

func TestG3RUHOnACarrierThatDrifts(t *testing.T) {
	const rate, carrier, drift = 192e3, -61e3, 2000 // hertz a second
	packet := ax25.Frame{Destination: ax25.Address{Callsign: "CQ"}, Source: ax25.Address{Callsign: "N0CALL"}, Control: 3, Info: make([]byte, 200)}.Bytes()
	levels := bits.NRZI(ax25.Scramble(slices.Concat(ax25.Flags(8), ax25.Encode(packet), ax25.Flags(2))))
	for _, baud := range []float64{4800, 9600, 19200} {
		deviation, audio := 0.31*baud, testsignal.Detected(levels, rate/baud/1.015, 0.5)
		for n := range audio {
			audio[n] += drift * float64(n) / rate / deviation
		}
		x := slices.Concat(make([]complex128, 9000), dsp.Mix(nil, analogue.ModulateFM(audio, deviation, rate), carrier/rate), make([]complex128, 9000))
		x = dsp.Add(x, dsp.Scale(testkit.Noise(len(x), 1), complex(math.Sqrt(rate/baud/dsp.FromDB(16)), 0)))
		frames, err := ax25.G3RUH{}.Frames(t.Context(), protocol.InMemory(x), rate)
		if err != nil || len(frames) != 1 || !bytes.Equal(frames[0].Data, packet) || frames[0].Detail != baud || math.Abs(frames[0].Carrier-carrier) > 1000 {
			t.Errorf("at %g baud, got %+v, %v", baud, frames, err)
		}
	}
}
