package capture

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/iqbook/iqbook/internal/base/infer"
	"github.com/iqbook/iqbook/internal/base/soundfile"
)

// compressedSound is a format that package sound decodes. find returns where its signature or first frame lies.
func compressedSound(kind string, find func(*contents) (start int64, found bool)) format {
	return format{
		whole: true, guessed: kind == soundfile.MP3,
		is: func(c *contents) bool { _, found := find(c); return found },
		read: func(c *contents) (layout, error) {
			start, _ := find(c)
			return readCompressed(c, kind, start)
		},
	}
}

// afterTags returns up to length bytes that follow any ID3 tags, and where they start.
func afterTags(c *contents, length int) (head []byte, start int64) {
	const mostTags = 8 // a careless editor adds its own to those that are there
	head = make([]byte, max(length, soundfile.ID3Header))
	for range mostTags {
		n, _ := c.file.ReadAt(head, start) // an error will come again
		tag := soundfile.ID3Length(head[:n])
		if tag == 0 {
			return head[:min(n, length)], start
		}
		start += int64(tag)
	}
	return nil, start
}

func findFLAC(c *contents) (int64, bool) {
	head, start := afterTags(c, len("fLaC"))
	return start, string(head) == "fLaC"
}

// oggCodec is where the first packet of an Ogg file names its codec.
const oggCodec = 28

func findVorbis(c *contents) (int64, bool) {
	head, start := afterTags(c, headBytes)
	return start, len(head) > oggCodec && bytes.HasPrefix(head, []byte("OggS\x00")) && bytes.HasPrefix(head[oggCodec:], []byte("\x01vorbis"))
}

// findMP3 looks for frames end to end, since MP3 has no signature, and a header alone is 14 bits that samples often have.
func findMP3(c *contents) (int64, bool) {
	const (
		enough   = 8        // frames; noise has so many by a chance of under 1e-30
		lead     = 16 << 10 // bytes of padding, or of a broadcast's cut frame, that may come first
		searched = 2 * lead // so that enough of the longest frames follow
	)
	head, start := afterTags(c, searched)
	declared := start > 0 || infer.FromName(c.path).Extension == "mp3"
	for at := range min(len(head), lead) {
		frames, length := soundfile.Run(head[at:])
		fills := frames > 1 && (at+length >= len(head) || bytes.HasPrefix(head[at+length:], []byte("TAG"))) // a short file
		if (frames >= enough || fills) && (declared || startsRecording(head)) {
			return start + int64(at), true
		}
		if !declared {
			break
		}
	}
	return 0, false
}

// startsRecording tells two frames from a steady signal that repeats at a frame's length.
// An encoder's first frame borrows no bytes from before, and differs from its second.
func startsRecording(head []byte) bool {
	f, _ := soundfile.FrameAt(head)
	side, _ := f.Side()
	return head[side] == 0 && !bytes.HasPrefix(head[f.Length():], head[:f.Length()])
}

func readCompressed(c *contents, kind string, start int64) (l layout, err error) {
	open := soundfile.Decoders[kind]
	if open == nil {
		return l, fmt.Errorf("is %s, whose decoder this program lacks; add the line: import _ %q", kind, soundfile.Import)
	}
	in := c.inOrder()
	if _, err := in.Discard(int(start)); err != nil {
		return l, err
	}
	s, err := guarded(func() (*soundfile.Sound, error) { return open(in) })
	if err != nil {
		return l, undecodable(c, kind, 0, err)
	}
	frameBytes := int64(s.Channels * s.Stored.Width)
	l = layout{container: kind, stored: s.Stored, bits: s.Bits, channels: s.Channels, pairing: likelyStereo, rate: float64(s.Rate), claimed: s.Promised * frameBytes}
	if l.claimed > c.room() {
		return l, errNoRoom
	}
	l.samples, err = c.unpacked(func(w io.Writer) error {
		var block []byte
		for size := int64(0); ; size += int64(len(block)) {
			block, err = guarded(func() ([]byte, error) { return s.Next(block[:0]) })
			switch {
			case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF) && size < l.claimed: // which count warns of
				return nil
			case errors.Is(err, io.ErrUnexpectedEOF):
				s.Warnings = append(s.Warnings, fmt.Sprintf("it is truncated: the %s data ends early, after %d samples", kind, size/frameBytes))
				return nil
			case err != nil:
				return undecodable(c, kind, size/frameBytes, err)
			}
			if _, err := w.Write(block); err != nil {
				return err
			}
		}
	})
	l.details, l.warnings = s.Details, s.Warnings
	return l, err
}

// guarded makes an error of a decoder's panic.
func guarded[T any](decode func() (T, error)) (result T, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the decoder failed: %v", cause)
		}
	}()
	return decode()
}

// undecodable does not wrap err, which may be one that readers take for the end.
func undecodable(c *contents, kind string, samples int64, err error) error {
	extension := map[string]string{soundfile.FLAC: "flac", soundfile.MP3: "mp3", soundfile.Vorbis: "ogg"}[kind]
	switch {
	case c.source.ctx.Err() != nil:
		return c.source.ctx.Err()
	case errors.Is(err, errors.ErrUnsupported):
		why := strings.TrimPrefix(err.Error(), errors.ErrUnsupported.Error()+": ")
		return fmt.Errorf("is %s of a kind that is not read (%s); %s", kind, why, bySox(extension))
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return fmt.Errorf("its %s header is cut short; download it again", kind)
	}
	return fmt.Errorf("its %s data is damaged after %d samples (%s); download it again, or save what is left with `ffmpeg -i IN.%s OUT.wav`", kind, samples, err.Error(), extension)
}
