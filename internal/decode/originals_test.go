package decode

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/testing/testkit"
)

// isText lets a letter of a header join a flag, if that is doubted, so that no test rests on the list of known prefixes.
func isText(r Result, want string) bool {
	text := r.Text()
	return text == want || text != "" && text[1:] == want && strings.Contains(fmt.Sprint(r.Findings), "may start a letter later")
}

func TestRealCapturesGiveTheirText(t *testing.T) {
	for path, want := range map[string]string{
		"yellow6/yellow6-maxxing.wav":            "Hiiii_Kevin",
		"yellow6/yellow6-maxxing-noisy.wav":      "Hiiii_Kevin",
		"red40/red40-maxxing.wav":                "Its_not_just_a_boulder_its_a_rock",
		"yellow5/yellow5-maxxing.wav":            "Krusty_Krab_pizza_is_the_pizza_for_you_and_me",
		"unknown/fcsc2024-fftea/fftea":           "FCSC{5b969113668d7fc28fe1a7d07183eea4de5458dd1027d6f29c24350a10}",
		"unknown/brixel2020-morse/message.wav":   "THE FLAG FOR THIS CHALLENGE IS SEAGULL",
		"unknown/htb-rflag/signal.cf32":          "HTB{RF_H4ck1n6_1s_c00l!!!}",
		"unknown/powder-qpsk-tx/QPSK_signal.iq":  "I worked all week on digital communications and all I got was this sequence of ones and zeros.",
		"unknown/dtmf-ribt/perfect-example.wav":  "0123456789",
		"unknown/fcsc2022-daddy-morse/signal.iq": "HELLO",
	} {
		t.Run(path, func(t *testing.T) {
			if r := decodePath(t, testkit.Original(t, path)); !isText(r, want) || len(r.Bits()) == 0 {
				t.Errorf("got %q, and %d bursts of bits", r.Text(), len(r.Bits()))
			}
		})
	}
}

func TestRealCapturesGiveTheirBitsAndNoText(t *testing.T) {
	for path, want := range map[string]string{
		"urh-ask/ask.complex":                 "1011001001011011011011011011011011001",
		"urh-enocean/enocean.complex":         "10101010110100111101010111011101110111011100110001011101010001011101110110111011101",
		"rtl433-nexus/gfile001.data":          "101101010001000010111110111101000111",
		"rtl433-fineoffset-wh2/gfile001.data": "111111110100110100010000111101100010000100111000",
	} {
		t.Run(path, func(t *testing.T) {
			r := decodePath(t, testkit.Original(t, "unknown/"+path))
			if r.HasMessage() || !slices.ContainsFunc(r.Bits(), func(burst string) bool { return strings.Contains(burst, want) }) {
				t.Errorf("got %q from %v", r.Text(), r.Bits())
			}
		})
	}
}

func TestTheRealOFDMCaptureGivesItsPicture(t *testing.T) {
	r := decodePath(t, testkit.Original(t, "ofdm/flag.iq"))
	if sum := fmt.Sprintf("%x", sha256.Sum256(r.Payload())); sum != "f47c65f03b0d1b417eacdd4b3d75a71df2c2ff6d36b6c3cef20e427f6c0aa153" {
		t.Errorf("got %d bytes of %q", len(r.Payload()), r.File)
	}
}

func TestThePaintedCaptureIsNotMistakenForSymbols(t *testing.T) {
	if r := decodePath(t, testkit.Original(t, "unknown/bcactf2019-wavey/straightfire.wav")); r.HasSymbols() || r.Advice().Try[0].Lesson != "spectra" {
		t.Errorf("got %+v", r.Findings)
	}
}
