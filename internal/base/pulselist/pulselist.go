// Package pulselist reads lists of pulses and gaps, as Flipper Zero and rtl_433
// save them, and draws their envelope as it is asked for.
package pulselist

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/base/datatype"
	"github.com/iqbook/iqbook/internal/base/series"
)

// Times in microseconds.
const (
	second     = 1_000_000
	longestRun = second        // longer silences are cut to this: no code has one inside it
	margin     = 20_000        // of silence around a list, so that its first and last pulses have edges
	longest    = 1800 * second // in all
	usualTick  = 4             // a sample: 250,000 a second, as rtl_433 records
	briefRun   = 5 * usualTick // too few samples for a receiver
)

const (
	maxEdges   = 4 << 20
	maxLine    = 8 << 20 // bytes
	maxSamples = longest / usualTick
	briefShare = 10 // if one run in so many is brief, a sample lasts a microsecond
	onLevel    = 96 // of 128: clear of full scale, and a multiple of usualTick
)

// An Envelope is one real int8 channel: 0 when off, and 0.75 when on. A sample
// that an edge falls in lies between, so no timing is lost.
type Envelope struct {
	series.Found
	edges     []uint32 // times; the even ones rise
	end, tick int64
	run       int64 // how long the present level has lasted
	shortened int
}

// Is reports whether a file that starts with head is a list of pulses, or any other of Flipper's files.
func Is(head []byte) bool { return isFlipper(head) || isOOK(head) }

func startsWith(head []byte, starts ...string) bool {
	text := strings.TrimLeft(string(head), "\ufeff \t\r\n")
	return slices.ContainsFunc(starts, func(start string) bool { return strings.HasPrefix(text, start) })
}

// Read takes a file for which [Is] holds.
func Read(r io.Reader) (*Envelope, error) {
	const headBytes = 1024
	buffered := bufio.NewReader(r)
	head, _ := buffered.Peek(headBytes) // an error will come again
	e := &Envelope{end: margin}
	var format interface {
		line(text string) error
		finish() error
	} = &ook{Envelope: e}
	if isFlipper(head) {
		format = &flipper{Envelope: e}
	}
	lines := bufio.NewScanner(buffered)
	lines.Buffer(nil, maxLine)
	for n := 1; lines.Scan(); n++ {
		if err := format.line(strings.Trim(lines.Text(), "\ufeff \t\r")); err != nil {
			return nil, fmt.Errorf("line %d: %w", n, err)
		}
	}
	if err := lines.Err(); errors.Is(err, bufio.ErrTooLong) {
		return nil, fmt.Errorf("has a line of over %d MiB, the limit; break it into several", maxLine>>20)
	} else if err != nil {
		return nil, err
	}
	if err := format.finish(); err != nil {
		return nil, err
	}
	if err := e.settle(); err != nil {
		return nil, err
	}
	return e, nil
}

func (e *Envelope) isOn() bool { return len(e.edges)%2 == 1 }

// add appends a level that lasts so many microseconds.
func (e *Envelope) add(on bool, length int64) error {
	if length == 0 {
		return nil
	}
	if on != e.isOn() {
		e.edges, e.run = append(e.edges, uint32(e.end)), 0
	}
	if room := longestRun - e.run; length > room {
		if length = room; room > 0 {
			e.shortened++
		}
	}
	e.run += length
	if e.end += length; e.end > longest || len(e.edges) > maxEdges {
		return fmt.Errorf("the list passes the limit of %d minutes or %d pulses; keep the lines before this one", longest/second/60, maxEdges/2)
	}
	return nil
}

// rest ends a burst with at least a margin of silence.
func (e *Envelope) rest() error {
	if e.isOn() {
		return e.add(false, margin)
	}
	return e.add(false, max(0, margin-e.run))
}

func (e *Envelope) settle() error {
	if len(e.edges) == 0 {
		return errors.New("lists no pulses; record it again")
	}
	if err := e.rest(); err != nil {
		return err
	}
	brief := 0
	for i := 1; i < len(e.edges); i++ {
		if e.edges[i]-e.edges[i-1] < briefRun {
			brief++
		}
	}
	if e.tick = usualTick; brief*briefShare > len(e.edges) && e.end <= maxSamples {
		e.tick = 1
	}
	e.Type, e.Channels = datatype.Type{Kind: datatype.Signed, Width: 1}, 1
	e.Rate, e.RateFrom = float64(second/e.tick), "chosen to draw the pulses at"
	e.Note("the envelope of %d pulses, after %d ms of silence", len(e.edges)/2, margin*1000/second)
	if e.shortened > 0 {
		e.Warn("%d silence(s) or pulse(s) of over %d s are cut to that, so later times are early", e.shortened, longestRun/second)
	}
	return nil
}

// Size returns the number of samples, each of one byte.
func (e *Envelope) Size() int64 { return e.end / e.tick }

// ReadAt draws samples. It is safe for several goroutines.
func (e *Envelope) ReadAt(p []byte, at int64) (n int, err error) {
	if left := max(0, e.Size()-at); left < int64(len(p)) {
		p, err = p[:left], io.EOF
	}
	clear(p)
	from, to := at*e.tick, (at+int64(len(p)))*e.tick
	i, _ := slices.BinarySearch(e.edges, uint32(from))
	for i &^= 1; i < len(e.edges) && int64(e.edges[i]) < to; i += 2 {
		rise, fall := max(from, int64(e.edges[i]))-from, min(to, int64(e.edges[i+1]))-from
		for k := rise / e.tick; rise < fall; k++ {
			next := min(fall, (k+1)*e.tick)
			p[k] += byte((next - rise) * (onLevel / e.tick))
			rise = next
		}
	}
	return len(p), err
}
