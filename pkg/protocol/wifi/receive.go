package wifi

import (
	"math/cmplx"
	"slices"

	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/track"
)

// Status says what became of a frame.
type Status int

// Only a Good frame has data.
const (
	Good    Status = iota // its checksum holds
	Damaged               // its header makes sense, but its checksum fails
	CutOff                // the capture ends before it does
	Newer                 // it is 802.11n or 802.11ac, which begin as 802.11a does
)

// Frame is a frame whose header could be read.
type Frame struct {
	Status Status
	Data   []byte // without the checksum
	Mbps   int    // as the header has it; a Newer frame's says 6
	// Start and End count samples, and may lie outside the capture.
	Start, End int
	Freq       float64 // how far off tune it is, in cycles per sample
	Mirrored   bool    // its spectrum was, as when I and Q are swapped
}

// Receive returns the frames in x, in order. They may be at any level, up to
// 600 kHz off tune, and have a DC offset and echoes as late as the prefix is long.
func Receive(x []complex128) []Frame {
	frames := byShortTraining(x)
	frames = append(frames, byLongTraining(x, frames)...)
	slices.SortFunc(frames, func(a, b Frame) int { return a.Start - b.Start })
	return frames
}

func byShortTraining(x []complex128) (frames []Frame) {
	last := Frame{Start: -dataStart, End: -dataStart}
	for _, short := range track.Repetitions(x, shortPeriod, shortCopies, leastLikeness) {
		if last.Status == Good && short.Start < last.End-longStart {
			continue
		}
		f, ok := receive(tuning{x: x, start: short.Start, freq: short.Freq, dc: dsp.Mean(x[short.Start:][:shortPeriod*shortCopies])})
		// Inside another frame, only a checksum shows that a header was no accident.
		if !ok || f.Status != Good && f.Start < last.End-symbolLength {
			continue
		}
		if len(frames) > 0 && f.Start < last.Start+longStart {
			frames = frames[:len(frames)-1] // the same frame, read better
		}
		frames, last = append(frames, f), f
	}
	return frames
}

// byLongTraining looks between the frames that are known for good ones whose
// short training is lost. An echo exactly one of its periods late can cancel it.
func byLongTraining(x []complex128, known []Frame) (frames []Frame) {
	const likeness = 0.5 // noise has about 0.12, and data 0.2
	readTo := 0
	for _, long := range track.Repetitions(x, fftSize, 2, likeness) {
		for ; len(known) > 0 && known[0].Start < long.Start+2*fftSize; known = known[1:] {
			readTo = max(readTo, known[0].End)
		}
		// So long a period cannot tell tunings that are a whole carrier apart.
		for _, carriersOff := range []float64{0, -1, 1} {
			if long.Start < readTo {
				break
			}
			guess := tuning{x: x, start: long.Start - longStart + prefix, freq: long.Freq + carriersOff/fftSize, dc: dsp.Mean(x[long.Start:][:2*fftSize])}
			if f, ok := receive(guess); ok && f.Status == Good && (len(known) == 0 || f.Start < known[0].Start-longStart) {
				frames, readTo = append(frames, f), f.End
			}
		}
	}
	return frames
}

// receive reads the frame that is roughly where guess says, if it has a header.
func receive(guess tuning) (Frame, bool) {
	t, ok := guess.acquire()
	if !ok {
		return Frame{}, false
	}
	l := newLink(t, t.bestEarly())
	h, newer, ok := l.readHeader()
	if !ok {
		return Frame{}, false
	}
	f := Frame{Status: Damaged, Mbps: h.rate.Mbps, Start: t.start, Freq: t.freq, Mirrored: t.mirrored}
	f.End = f.Start + dataStart + h.rate.symbols(h.length)*symbolLength
	if f.End > len(t.x) {
		f.Status = CutOff
	}
	switch {
	case newer:
		f.Status = Newer
	case f.End < len(t.x)+symbolLength: // the code can make up for a few missing samples
		if f.Data, ok = l.readData(h); ok {
			f.Status = Good
		}
	}
	return f, true
}

// readHeader also learns from the header, and tells whether a newer kind of frame follows it.
func (l *link) readHeader() (h header, newer, ok bool) {
	points := newFollower(*l).follow(3, noGuess)
	own, second := points[:carrierCount], points[2*carrierCount:]
	if h, ok = parseHeader(headerRate.decode(l.soften(own, headerRate.Points, nearest(headerRate.Points)), headerBits)); !ok {
		return h, false, false
	}
	l.learn(own, h.points(nil))
	// Newer frames claim the slowest rate, and then send BPSK on the Q axis.
	var alongI, alongQ float64
	for i, point := range second {
		if v := point * cmplx.Conj(l.gains[i]); !isPilot(i) {
			alongI, alongQ = alongI+real(v)*real(v), alongQ+imag(v)*imag(v)
		}
	}
	return h, h.rate.Mbps == headerRate.Mbps && alongQ > 1.5*alongI, true
}

// readData decodes the frame. If the checksum fails most bits are still right,
// so it encodes them again, treats the whole frame as training, and has another go.
func (l link) readData(h header) (data []byte, ok bool) {
	const attempts = 3
	symbols, count := h.rate.symbols(h.length), serviceBits+8*h.length+tailBits
	sent := h.points(nil)
	for range attempts {
		guess := known(sent, nearest(h.rate.Points))
		received := newFollower(l).follow(1+symbols, guess)
		afterHeader := func(i int, point complex128) complex128 { return guess(carrierCount+i, point) }
		packed := h.rate.decode(l.soften(received[carrierCount:], h.rate.Points, afterHeader), count)
		if data, ok = checked(unpack(packed)); ok {
			break
		}
		sent = h.points(packed[:count-count%h.rate.dataBits()]) // the padding was not decoded
		l.learn(received, sent)
	}
	return data, ok
}
