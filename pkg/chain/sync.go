package chain

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/bits"
)

// Sync is the step that cuts frames out of the bits, wherever a sync word comes.
type Sync struct {
	// Word is in 0s and 1s, and may start within the preamble. Where it comes inverted,
	// the frame is inverted back. If it is empty, each burst is one frame.
	Word    string
	Skip    int  // bits from the word's end to the frame's start; below 0, the frame keeps some of the word
	Longest int  // the most bits that a frame takes
	Silence int  // zeros that follow each burst, since a carrier that is off cannot be seen
	Invert  bool // every frame
}

// mostCut bounds the bits of all the frames, which may overlap.
const mostCut = 1 << 23

// Run fills Cut, and leaves Bits as they are.
func (s Sync) Run(_ context.Context, in Data) (Data, error) {
	if len(in.Bits) == 0 {
		return Data{}, lacking(s, KindBits)
	}
	if strings.Trim(s.Word, "01") != "" || s.Longest < 1 || s.Silence < 0 || s.Silence > longestSilence {
		return Data{}, fmt.Errorf("a sync needs a Word of 0s and 1s, a Longest above 0, and a Silence of 0 to %d; it has %q, %d and %d", longestSilence, s.Word, s.Longest, s.Silence)
	}
	word := list.Map([]byte(s.Word), func(c byte) byte { return c - '0' })
	inverse, total := inverted(word), 0
	in.Kind, in.Cut = KindFrames, nil
	for _, burst := range in.Bits {
		burst = slices.Concat(burst, make([]byte, s.Silence))
		for at := 0; at < len(burst) && total < mostCut && (at == 0 || len(word) > 0); at++ {
			upright := bytes.HasPrefix(burst[at:], word)
			if !upright && !bytes.HasPrefix(burst[at:], inverse) {
				continue
			}
			frame := upTo(from(burst, at+len(word)+s.Skip), s.Longest)
			if upright == s.Invert {
				frame = inverted(frame)
			}
			in.Cut, total = append(in.Cut, frame), total+len(frame)
		}
	}
	if len(in.Cut) == 0 {
		return Data{}, fmt.Errorf("the sync word %s is not among the bits; try a shorter part of it", s.Word)
	}
	return in, nil
}

func inverted(unpacked []byte) []byte {
	return list.Map(unpacked, func(bit byte) byte { return bit ^ 1 })
}

// Dewhiten is the step that takes the whitening off each frame. It follows a [Sync].
type Dewhiten struct {
	Whitening bits.Whitening
	Skip      int // bits at the frame's start that were not whitened
}

// Run changes Cut, and sets Bits to the same.
func (d Dewhiten) Run(_ context.Context, in Data) (Data, error) {
	if len(in.Cut) == 0 {
		return Data{}, lacking(d, KindFrames)
	}
	in.Cut = list.Map(in.Cut, func(frame []byte) []byte {
		return slices.Concat(upTo(frame, d.Skip), d.Whitening.Remove(from(frame, d.Skip)))
	})
	in.Bits = in.Cut
	return in, nil
}

// Length is the step that ends each frame where its length field says. It follows a [Sync].
type Length struct {
	At, Width int // of the field, in bits. It counts bytes.
	Order     bits.Order
	// Extra is the bits that the field does not count. With no field it is the frame's
	// length, or, if not above 0, what is added to the length that it has, before that is cut to whole bytes.
	Extra int
}

// widestLength is the most bits of a length field.
const widestLength = 16

// Run changes Cut, and drops the frames that end too soon.
func (l Length) Run(_ context.Context, in Data) (Data, error) {
	if len(in.Cut) == 0 {
		return Data{}, lacking(l, KindFrames)
	}
	if l.At < 0 || l.Width < 0 || l.Width > widestLength {
		return Data{}, fmt.Errorf("a length field needs an At of 0 or more, and a Width of 0 to %d bits; it has %d and %d", widestLength, l.At, l.Width)
	}
	frames := in.Cut
	in.Cut = nil
	for _, frame := range frames {
		if n := l.Of(frame); n > 0 && n <= len(frame) {
			in.Cut = append(in.Cut, frame[:n])
		}
	}
	if len(in.Cut) == 0 {
		return Data{}, fmt.Errorf("none of the %d frames is as long as it should be; look at the sync word, the whitening and the length field", len(frames))
	}
	return in, nil
}

// Of returns how many bits a frame should have.
func (l Length) Of(frame []byte) int {
	if l.Width == 0 && l.Extra <= 0 {
		return (len(frame) + l.Extra) &^ 7
	}
	return 8*int(number(upTo(from(frame, l.At), l.Width), l.Order)) + l.Extra
}

func number(unpacked []byte, order bits.Order) (value uint32) {
	for n, bit := range unpacked {
		if order == bits.HighFirst {
			n = len(unpacked) - 1 - n
		}
		value |= uint32(bit) << n
	}
	return value
}
