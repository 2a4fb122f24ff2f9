package sound

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"math"

	"github.com/iqbook/iqbook/internal/base/datatype"
	"github.com/iqbook/iqbook/internal/base/soundfile"
	"github.com/iqbook/iqbook/internal/base/vorbis"
)

func openVorbis(in *bufio.Reader) (*soundfile.Sound, error) {
	r, err := vorbis.NewReader(in)
	if err != nil {
		return nil, err
	}
	s := &soundfile.Sound{Stored: datatype.Type{Kind: datatype.Float, Width: 4}, Rate: r.Rate, Channels: r.Channels}
	s.Next = func(dst []byte) ([]byte, error) {
		frames, err := r.Next()
		for _, v := range frames {
			dst = binary.LittleEndian.AppendUint32(dst, math.Float32bits(v))
		}
		if err == nil {
			return dst, nil
		}
		if r.Gaps > 0 {
			s.Warnings = append(s.Warnings, fmt.Sprintf("it is damaged: sound is missing in %d place(s), and what follows comes early", r.Gaps))
		}
		if more, _ := in.Peek(4); string(more) == "OggS" {
			s.Warnings = append(s.Warnings, "it holds more than one recording, and only the first is read; join them with `sox IN.ogg OUT.wav`")
		}
		return nil, err
	}
	return s, nil
}
