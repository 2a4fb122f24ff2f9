package capture

import (
	"errors"
	"io"
	"sort"

	"github.com/iqbook/iqbook/internal/base/datatype"
)

const (
	containerRaw = "raw"
	maxChannels  = 1024
)

// errCutShort marks a header that more bytes might complete.
var errCutShort = errors.New("is cut short or damaged")

// pairing is what a container says of two real channels.
type pairing int

const (
	asStated     pairing = iota // the datatype is the last word
	likelyStereo                // unless something shows that they are I and Q
	likelyIQ                    // unless something shows that they are not
	byRadio                     // SDR software wrote them
)

// layout is what a container says of its samples. Zero fields say nothing.
type layout struct {
	container string
	stored    datatype.Type
	bits      int // in use, if fewer than stored
	channels  int
	pairing   pairing
	rate      float64
	rateFrom  string // if not simply the header
	center    *float64

	centerWraps bool // it has only 32 bits
	check       check

	samples *extents
	claimed int64 // bytes of samples that the header promises
	runsOn  bool  // the samples lie in one piece that reaches the end of the file
	sha512  string

	decode            decodeFunc // in place of stored.Decode
	details, warnings []string
}

// extents joins the pieces of a file that hold samples into one [io.ReaderAt].
type extents struct {
	file io.ReaderAt
	runs []run
	size int64
}

// run is count pieces of one length at even spacing, as KiwiSDR writes by the million.
type run struct{ joinedAt, start, length, spacing, count int64 }

func oneExtent(file io.ReaderAt, start, length int64) *extents {
	e := &extents{file: file}
	e.add(start, length)
	return e
}

func (e *extents) add(start, length int64) {
	if length <= 0 {
		return
	}
	e.size += length
	if len(e.runs) > 0 {
		last := &e.runs[len(e.runs)-1]
		if last.length == length && (last.count == 1 || start == last.start+last.count*last.spacing) {
			last.spacing = (start - last.start) / last.count
			last.count++
			return
		}
	}
	e.runs = append(e.runs, run{joinedAt: e.size - length, start: start, length: length, count: 1})
}

func (e *extents) ReadAt(p []byte, at int64) (int, error) {
	for done := 0; done < len(p); {
		if at >= e.size {
			return done, io.EOF
		}
		r := e.runs[sort.Search(len(e.runs), func(i int) bool { return e.runs[i].joinedAt > at })-1]
		piece, within := (at-r.joinedAt)/r.length, (at-r.joinedAt)%r.length
		part := p[done:][:min(int64(len(p)-done), r.length-within)]
		n, err := e.file.ReadAt(part, r.start+piece*r.spacing+within)
		if done += n; n < len(part) {
			return done, err
		}
		at += int64(n)
	}
	return len(p), nil
}
