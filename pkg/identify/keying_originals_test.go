package identify

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/capture"
	_ "github.com/iqbook/iqbook/pkg/capture/sound" // one original is FLAC
)

// timedSignals returns what the two finders that need no steady clock make of a scene.
func timedSignals(s *scene) []Signal {
	if s.silent {
		return nil
	}
	return append(findKeypad(s), findKeying(s)...)
}

// keyedRows returns a signal's text, or its bursts as 0s and 1s.
func keyedRows(s Signal) (rows []string) {
	if s.Text != "" {
		return []string{s.Text}
	}
	for _, burst := range s.Symbols {
		rows = append(rows, digitsOf(s.Points.Demap(burst)))
	}
	return rows
}

func digitsOf(unpacked []byte) string {
	return strings.NewReplacer("\x00", "0", "\x01", "1").Replace(string(unpacked))
}

func halfBitsOf(digits string) string {
	return strings.NewReplacer("1", "10", "0", "01").Replace(digits)
}

func originalScene(t *testing.T, path string) *scene {
	t.Helper()
	r, err := capture.Read(testkit.Original(t, path))
	if err != nil {
		t.Fatal(err)
	}
	if r.Real != nil {
		return newScene(t.Context(), r.Real, Known{Rate: r.Rate})
	}
	return newScene(t.Context(), r.IQ, Known{Rate: r.Rate})
}

// The contents are those that the captures' own projects publish.
func TestKeyedOriginals(t *testing.T) {
	rflag, _ := bits.FromHex("aaaaaaaa0c4e4854427b52465f4834636b316e365f31735f6330306c2121217d")
	for _, c := range []struct {
		path       string
		modulation Modulation
		copies     int
		want       string
	}{
		{"brixel2020-morse/message.wav", OOK, 1, "THE FLAG FOR THIS CHALLENGE IS SEAGULL"},
		{"fcsc2022-daddy-morse/signal.iq", OOK, 1, "HELLO"},
		{"dtmf-ribt/perfect-example.wav", DTMF, 1, "0123456789"},
		{"htb-rflag/signal.cf32", OOK, 1, halfBitsOf(digitsOf(rflag))},
		{"urh-ask/ask.complex", OOK, 1, "1011001001011011011011011011011011001000000"},
		{"urh-enocean/enocean.complex", OOK, 2, "10101010110100111101010111011101110111011100110001011101010001011101110110111011101"},
		{"urh-fsk/fsk.complex", FSK, 1, "101010101010101010101010101010101100011000100110110001100010011011110100110111000001110110011000111011101111011110100100001001111001100110011100110100100011100111010011111100011"},
		{"rtl433-nexus/gfile001.data", OOK, 11, "101101010001000010111110111101000111"},
		{"rtl433-fineoffset-wh2/gfile001.data", OOK, 1, "111111110100110100010000111101100010000100111000"},
	} {
		t.Run(c.path, func(t *testing.T) {
			signals := timedSignals(originalScene(t, "unknown/"+c.path))
			if len(signals) == 0 {
				t.Fatal("nothing was found")
			}
			rows, copies := keyedRows(signals[0]), 0
			for _, row := range rows {
				if row == c.want {
					copies++
				}
			}
			if copies < c.copies || signals[0].Modulation != c.modulation {
				t.Errorf("got %s %q, want %s and %d of %q", signals[0].Modulation, rows, c.modulation, c.copies, c.want)
			}
		})
	}
}

// The rows are rtl_433's. In the fourth, another sender talks over a quarter of them.
func TestTheRubicsonIsReadBlind(t *testing.T) {
	for file, row := range map[string]uint64{"004": 0x2d80eef37, "006": 0x2d80f6f6e, "016": 0x2d80ecfee, "027": 0x2d80edf1a, "039": 0x2d80ebf40} {
		r, err := capture.Read(testkit.Original(t, "air/sensor-rubicson/gfile"+file+".data"))
		if err != nil {
			t.Fatal(err)
		}
		expectKeyed(t, file, r.IQ, fmt.Sprintf("%036b", row))
	}
}

func TestTheTapeGivesItsProgram(t *testing.T) {
	signals := findKeying(originalScene(t, "air/brixel2020-tape/CTF-TAPe.wav"))
	want := digitsOf(bits.Unpack([]byte("ABCDEFGHIJKLMNOPQRSTUVWXYZ"), bits.LowFirst))
	if len(signals) == 0 || !strings.Contains(strings.Join(keyedRows(signals[0]), ""), want) {
		t.Errorf("%d signals, and no alphabet in the first", len(signals))
	}
}

func TestADetectorsAudioIsTimedBetweenItsNoise(t *testing.T) {
	r, err := capture.Read(testkit.Original(t, "air/pocsag-multimon-1200/POCSAG_sample_-_1200_bps.flac"))
	if err != nil {
		t.Fatal(err)
	}
	signals := findKeying(newScene(t.Context(), r.Real, Known{}))
	if len(signals) == 0 || math.Abs(r.Rate/signals[0].SamplesPerSymbol-1200) > 2 {
		t.Fatalf("got %d signals, and none at 1,200 baud", len(signals))
	}
	// POCSAG sends a 1 as the lower frequency.
	if sync := fmt.Sprintf("%032b", ^uint32(0x7cd215d8)); !strings.Contains(keyedRows(signals[0])[0], sync) {
		t.Errorf("no sync word in %s", keyedRows(signals[0]))
	}
}
