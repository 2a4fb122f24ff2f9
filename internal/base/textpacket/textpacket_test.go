package textpacket

import (
	"slices"
	"strings"
	"testing"
)

func TestATextPacketByHand(t *testing.T) {
	// The check is Python's zlib.crc32 of the thirteen bytes before it.
	want := []string{"faaaaaaa1234" + "b17d" + "00" + "02" + "686900000000000000" + "e3fe9f34" + "0" + "110"}
	if got, err := Frames("hi"); err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	for _, length := range []int{0, longestText + 1} {
		if _, err := Frames(strings.Repeat("x", length)); err == nil {
			t.Errorf("%d bytes are accepted", length)
		}
	}
}

func TestWhatCannotBeAPieceIsPassedOver(t *testing.T) {
	frames := []string{piece{number: 3, textLength: 5}.frame(), piece{}.frame(), "", header + "b17d", strings.Repeat("z", frameDigits)}
	if text, partial := Text(frames); text != "" || partial {
		t.Errorf("got %q, partial %v", text, partial)
	}
}
