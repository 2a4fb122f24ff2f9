package wavebird

import (
	"bufio"
	"compress/bzip2"
	"os"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/iqbook/iqbook/internal/base/textpacket"
	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/pkg/bits"
)

func framesOf(t testkit.Fataler, text string) []string {
	frames, err := textpacket.Frames(text)
	if err != nil {
		t.Fatalf("%v", err)
	}
	return frames
}

func TestTextSurvivesAnyOrderAndOneDamagedPacket(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		text := string(rapid.SliceOfN(rapid.Byte(), 1, 255).Draw(t, "text"))
		run := framesOf(t, text)
		frames := rapid.Permutation(slices.Concat(run, run, heldButtons)).Draw(t, "order")
		hit := &frames[rapid.IntRange(0, len(frames)-1).Draw(t, "packet")]
		damaged := bitsOf(*hit)
		damaged[rapid.IntRange(0, frameBits-1).Draw(t, "bit")] ^= 1
		*hit = bits.Hex(damaged)
		if got, _ := textpacket.Text(frames); got != text {
			t.Fatalf("got %q", got)
		}
	})
}

func TestNoTextIsInvented(t *testing.T) {
	one, other := framesOf(t, "the first of two long texts"), framesOf(t, "and another, just as long..")
	marked := randomFrames(5000, 7)
	for i, frame := range marked {
		marked[i] = frame[:12] + "b17d0005" + frame[20:46] + "0110"
	}
	for name, frames := range map[string][]string{
		"real":                heldButtons,
		"random":              randomFrames(5000, 8),
		"marked but no check": marked,
		"a piece missing":     {one[0], one[2], one[0], one[2]},
		"two texts":           {one[0], one[1], other[1], other[2]},
	} {
		if text, partial := textpacket.Text(frames); text != "" || partial != (name == "a piece missing" || name == "two texts") {
			t.Errorf("%s: got %q, partial %v", name, text, partial)
		}
	}
}

// oddDigits counts the odd digits where a text packet has its marker.
func oddDigits(frame string) (odd int) {
	for _, digit := range frame[len("faaaaaaa1234"):][:4] {
		odd += strings.Count("13579bdf", string(digit))
	}
	return odd
}

func TestTheMarkerIsFourBitsFromEveryRealPacket(t *testing.T) {
	if odd := oddDigits(framesOf(t, "x")[0]); odd != 4 || slices.ContainsFunc(heldButtons, func(f string) bool { return oddDigits(f) > 0 }) {
		t.Fatalf("the marker has %d odd digits, and the nine packets should have none", odd)
	}
	file, err := os.Open(testkit.Original(t, "wavebird/button_mashing.log.bz2"))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	var logged []string
	for lines := bufio.NewScanner(bzip2.NewReader(file)); lines.Scan(); {
		if len(lines.Bytes()) == frameBits {
			logged = append(logged, bits.Hex(lines.Bytes())) // the low bit of '0' is 0, and of '1' is 1
		}
	}
	text, partial := textpacket.Text(logged)
	if len(logged) != 13_870 || text != "" || partial || slices.ContainsFunc(logged, func(f string) bool { return oddDigits(f) > 0 }) {
		t.Errorf("of %d logged packets, some look like text: %q", len(logged), text)
	}
}
