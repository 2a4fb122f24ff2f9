package bits_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/pkg/bits"
)

func rowsText(rows [][]byte) string {
	return strings.NewReplacer("] [", " ", " ", "", "[", "", "]", "").Replace(fmt.Sprint(rows))
}

func TestClockLevels(t *testing.T) {
	for _, c := range []struct {
		name  string
		clock bits.Clock
		runs  []float64
		want  string
	}{
		{"bias", bits.Clock{Period: 10, Bias: 6, Pause: 8}, []float64{-500, 16, -14, 36, -300, 26, -4, 16, -500}, "100111 1101"},
		{"no silence", bits.Clock{Period: 10}, []float64{-21, 9, -100, 2}, "0010000000000"},
		{"starts on the clock", bits.Clock{Period: 10, Pause: 8}, []float64{-20, 30, -14}, "0011100"},
		{"starts off the clock", bits.Clock{Period: 10, Pause: 8}, []float64{-15, 30}, "111"},
		{"serial, with a glitch, a false start and an odd rest", bits.Clock{Period: 10, Frame: 5},
			[]float64{20, -10, 9, -2, 9, -10, 27, -2, 5, -30, 30}, "11" + "01101" + "11" + "00011" + "1"},
		{"Manchester", bits.Clock{Period: 1, Pause: 8}, []float64{-99, 2, -2, 2, -1, 1, -2, 2, -99}, "01100110100110"},
	} {
		if got := rowsText(c.clock.Levels(c.runs)); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

func TestClockFollowsDrift(t *testing.T) {
	var runs []float64
	for i := range 1000 {
		period := 10 + 2*float64(i)/1000
		runs = append(runs, period, -5*period)
	}
	if got := rowsText(bits.Clock{Period: 10}.Levels(runs)); got != strings.Repeat("100000", 1000) {
		t.Errorf("got %d symbols, want 6000", len(got))
	}
}

func TestPulseCodeRows(t *testing.T) {
	width := bits.PulseCode{Short: 500, Long: 1500, Between: 1000}
	if got := rowsText(width.Rows([]float64{-9000, 4000, -1000, 480, -1040, 1550, -990, 520, -8000, 1400, -1000, 1500})); got != "101 00" {
		t.Errorf("pulse-width: got %s", got)
	}
	width.Spare = true
	if got := rowsText(width.Rows(append(slices.Repeat([]float64{1500, -500}, 8), 500, -9000))); got != "00000000" {
		t.Errorf("with a sync pulse: got %s", got)
	}
	tape := bits.PulseCode{Short: 176, Long: 256, Between: 256, Pairs: true}
	if got := rowsText(tape.Rows([]float64{176, -176, 176, -176, 336, -336, 256, -256, 256, -256, 176, -176, 176, -176, 256, -256, 336})); got != "10" {
		t.Errorf("pairs: got %s", got)
	}
	// An NEC remote control's leader, then its bits, in microseconds.
	distance := bits.PulseCode{Distance: true, Short: 562, Long: 1687, Between: 562}
	if got := rowsText(distance.Rows([]float64{-600, 9000, -4500, 562, -562, 562, -1687, 562, -1687, 562, -600})); got != "011" {
		t.Errorf("pulse-distance: got %s", got)
	}
}

func TestMorse(t *testing.T) {
	marks := bits.Morse{Dash: 2, LetterGap: 2, WordGap: 5}.Marks([]float64{-20, 1, -1, 3, -3, 3, -7, 1, -4})
	if marks != ".- - / ." {
		t.Errorf("got %q", marks)
	}
	for marks, want := range map[string]string{
		"-- --- .-. ... . / -.-. --- -.. .":               "MORSE CODE",
		"..-. ----.-- .---- ..--.- ..--.. -----.- .-.-.-": "F{1_?}.",
		"......... .": "#E",
	} {
		if got := bits.FromMorse(marks); got != want {
			t.Errorf("%s: got %q, want %q", marks, got, want)
		}
	}
}
