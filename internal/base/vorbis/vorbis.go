// Package vorbis decodes Ogg Vorbis, as the Vorbis I specification and RFC 3533 describe it.
//
// Each packet is a block of sound, as a spectrum: a coarse floor, times a
// residue. The inverse MDCT of each is faded into the next.
package vorbis

import (
	"bufio"
	"io"
)

// Reader decodes the first stream of an Ogg file.
type Reader struct {
	Rate, Channels int
	// Gaps counts the places where pages are missing, so far.
	Gaps int

	pages       pages
	short, long *transform
	modes       []mode
	channels    []*channel

	frames   []float32
	position int64 // at the end of the last page that had sound
	begun    bool
	end      error
}

// NewReader reads the headers. What it will not decode is [errors.ErrUnsupported].
func NewReader(in *bufio.Reader) (*Reader, error) {
	r := &Reader{pages: pages{in: in}}
	// The second header holds comments. Sound starts on a new page.
	for headers := []func([]byte) error{r.identify, func([]byte) error { return nil }, r.setUp}; len(headers) > 0; {
		p, err := r.pages.next()
		if err != nil {
			return nil, err
		}
		if len(p.packets) > len(headers) {
			return nil, errHeader
		}
		for _, data := range p.packets {
			if err := headers[0](data); err != nil {
				return nil, err
			}
			headers = headers[1:]
		}
	}
	return r, nil
}

// Next returns a page of sound, which may be empty, with the channels interleaved. It is good
// until the next call. The end is [io.EOF], or for a file that is cut, [io.ErrUnexpectedEOF].
func (r *Reader) Next() ([]float32, error) {
	if r.end != nil {
		return nil, r.end
	}
	p, err := r.pages.next()
	if err != nil {
		return nil, err
	}
	if p.afterGap && r.begun { // a broadcast is joined part way
		r.Gaps++
	}
	if p.last {
		r.end = io.EOF
	}
	r.frames = r.frames[:0]
	for _, data := range p.packets {
		r.frames = r.decode(r.frames, data)
	}
	if len(p.packets) == 0 {
		return nil, nil
	}
	// A position short of the blocks trims the last page at its end, and the first at its start.
	frames, first, length := r.frames, !r.begun, p.position-r.position
	r.position, r.begun = p.position, true
	switch {
	case p.cut || length < 0 || length >= int64(len(frames)/r.Channels):
	case p.last:
		frames = frames[:int(length)*r.Channels]
	case first:
		frames = frames[len(frames)-int(length)*r.Channels:]
	}
	return frames, nil
}
