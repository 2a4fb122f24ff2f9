package sound

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"log"
	"sync"

	"github.com/mewkiz/flac/frame"

	"github.com/iqbook/iqbook/internal/base/datatype"
	"github.com/iqbook/iqbook/internal/base/soundfile"
)

// FLAC starts with "fLaC" and blocks of metadata, each after a bit for the last, 7 of kind and 24 of length.
// The first block has, from its byte 10: 20 bits of rate, 3 of channels, 5 of width and 36 of samples.
const (
	lastBlock  = 0x80
	infoLength = 34

	narrowest, widest = 4, 24 // bits; the decoder's sums overflow with more
)

func openFLAC(in *bufio.Reader) (*soundfile.Sound, error) {
	head, err := in.Peek(8 + infoLength)
	if err != nil {
		return nil, err
	}
	info := binary.BigEndian.Uint64(head[8+10:])
	s := &soundfile.Sound{Rate: int(info >> 44), Channels: int(info>>41&7) + 1, Bits: int(info>>36&31) + 1, Promised: int64(info & (1<<36 - 1))}
	s.Stored = datatype.Type{Kind: datatype.Signed, Width: (s.Bits + 7) / 8}
	if binary.BigEndian.Uint32(head[4:])&^(lastBlock<<24) != infoLength || s.Bits < narrowest {
		return nil, errors.New("its header is impossible")
	}
	if s.Bits > widest {
		return nil, fmt.Errorf("%w: samples of %d bits", errors.ErrUnsupported, s.Bits)
	}
	_, err = in.Discard(4)
	for last := false; !last && err == nil; {
		if head, err = in.Peek(4); err == nil {
			last = head[0]&lastBlock != 0
			_, err = in.Discard(4 + int(binary.BigEndian.Uint32(head)&(1<<24-1)))
		}
	}
	s.Next = (&flacDecoder{Sound: s, in: in}).next
	return s, err
}

type flacDecoder struct {
	*soundfile.Sound
	in   *bufio.Reader
	done int64 // samples
}

func (d *flacDecoder) next(dst []byte) ([]byte, error) {
	head, err := d.in.Peek(3)
	switch {
	case len(head) == 0:
		return nil, err
	case string(head) == "fLa":
		d.Warnings = append(d.Warnings, "it holds more than one recording, and only the first is read")
		return nil, io.EOF
	case string(head) == "TAG", head[0] != syncByte && d.Promised > 0 && d.done >= d.Promised:
		return nil, io.EOF
	}
	const rate176400, rate24000 = 2, 7
	if code := head[len(head)-1] & 15; code == rate176400 || code == rate24000 {
		hushLibrary()
	}
	f, err := d.frame()
	if errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	if err != nil {
		return nil, err
	}
	for i := range f.BlockSize {
		for _, channel := range f.Subframes {
			v := uint32(channel.Samples[i]) << (8*d.Stored.Width - d.Bits)
			dst = binary.LittleEndian.AppendUint32(dst, v)[:len(dst)+d.Stored.Width]
		}
	}
	d.done += int64(f.BlockSize)
	return dst, nil
}

// syncByte starts each frame of FLAC.
const syncByte = 0xFF

func (d *flacDecoder) frame() (*frame.Frame, error) {
	f, err := frame.New(d.in)
	if err != nil {
		return nil, err
	}
	if f.BitsPerSample == 0 { // as the header says
		f.BitsPerSample = uint8(d.Bits)
	}
	if int(f.BitsPerSample) != d.Bits || f.Channels.Count() != d.Channels {
		return nil, errors.New("a frame contradicts the header")
	}
	return f, f.Parse()
}

// hushLibrary keeps out of the log a plea for test files, which mewkiz/flac makes for every frame at two rates.
var hushLibrary = sync.OnceFunc(func() { log.SetOutput(withoutPleas{log.Writer()}) })

type withoutPleas struct{ io.Writer }

func (w withoutPleas) Write(line []byte) (int, error) {
	if bytes.Contains(line, []byte("The flac library test cases")) {
		return len(line), nil
	}
	return w.Writer.Write(line)
}
