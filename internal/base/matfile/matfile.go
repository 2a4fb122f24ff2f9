package matfile

import (
	"compress/flate"
	"compress/zlib"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/iqbook/iqbook/internal/base/series"
)

// The samples may take freeBytes, and maxRatio times the file's size besides.
// A recording shrinks 2 to 20 times.
const (
	freeBytes = 256 << 20
	maxRatio  = 200
)

const blockFrames = 4096

// Is reports whether a file that starts with head is MATLAB's.
func Is(head []byte) bool {
	v, _ := level4Header(head)
	return orderOf(head) != nil || v != nil && v.count > 0
}

// Read writes to w the samples of a file for which [Is] holds.
func Read(w io.Writer, file *io.SectionReader) (series.Found, error) {
	all, err := list(file)
	if err != nil {
		return series.Found{}, explained(err)
	}
	c, err := all.choose()
	if err != nil {
		return series.Found{}, err
	}
	if size := c.lanes[0].length() * int64(c.FrameBytes()); size > freeBytes+maxRatio*file.Size() {
		return series.Found{}, fmt.Errorf("it claims %d MB of samples, over %d times its size, which no recording does; if you trust it, save it uncompressed, with -v6", size/1e6, maxRatio)
	}
	if all.cut {
		c.Warn("it is truncated: it ends within a variable")
	}
	err = c.write(w)
	return c.Found, explained(err)
}

func list(file *io.SectionReader) (all *contents, err error) {
	head := make([]byte, headerBytes)
	n, _ := file.ReadAt(head, 0) // an error will come again
	all = &contents{}
	switch order := orderOf(head[:n]); {
	case order == nil:
		err = all.level4(file)
	case order.Uint16(head[headerBytes-4:]) == version73:
		err = errors.New("is a MATLAB 7.3 file, which is HDF5; load it, and save it again with save('old.mat', '-v7')")
	default:
		err = all.level5(file, order)
	}
	if isCut(err) {
		all.cut, err = true, nil
	}
	return all, err
}

func explained(err error) error {
	var corrupt flate.CorruptInputError
	if errors.As(err, &corrupt) || slices.ContainsFunc([]error{errDamaged, zlib.ErrChecksum, zlib.ErrHeader, zlib.ErrDictionary}, func(e error) bool { return errors.Is(err, e) }) {
		return errDamaged
	}
	return err
}

// write interleaves the lanes, as far as all of them go.
func (c *choice) write(w io.Writer) error {
	readers, blocks := make([]*laneReader, len(c.lanes)), make([][]float64, len(c.lanes))
	for k, l := range c.lanes {
		readers[k], blocks[k] = l.open(), make([]float64, blockFrames)
	}
	var out []byte
	length, done := c.lanes[0].length(), int64(0)
	for more := true; more && done < length; {
		n := int(min(blockFrames, length-done))
		for k, r := range readers {
			n = len(r.numbers(blocks[k][:n]))
			more = more && r.err == nil
		}
		out = out[:0]
		for i := range n {
			for _, block := range blocks {
				out = appendNumber(out, c.Type, block[i])
			}
		}
		if _, err := w.Write(out); err != nil {
			return err
		}
		done += int64(n)
	}
	if err := verify(readers); err != nil {
		return err
	}
	if done == 0 {
		return errors.New("is cut short before its first whole sample; save or download it again")
	} else if done < length {
		c.Warn("%d samples are promised, and %d are there", length, done)
	}
	return c.readTime(done)
}

// verify returns any fault but a cut. It reads each compressed element to its end, where the checksum is.
func verify(readers []*laneReader) error {
	for k, r := range readers {
		if r.err == nil && r.packed && (k+1 == len(readers) || readers[k+1].file != r.file) {
			_, r.err = io.Copy(io.Discard, r.r)
		}
		if r.err != nil && !isCut(r.err) {
			return r.err
		}
	}
	return nil
}

// readTime checks the first so many times, and takes the rate from them.
func (c *choice) readTime(length int64) error {
	if c.time == nil {
		return nil
	}
	head, r, block := c.time.head(), c.time.open(), make([]float64, blockFrames)
	clock := series.NewClock(head)
	for done := int64(0); done < length && r.err == nil; {
		for _, t := range r.numbers(block[:min(blockFrames, length-done)]) {
			done++
			if err := clock.Add(c.time.stamp(t)); err != nil {
				return fmt.Errorf("the time, at %s(%d), %w; resample the signal evenly, or %s", c.time.name, done, err, saveAlone)
			}
		}
	}
	if series.Counts(head) {
		c.Note("%s counts the samples", c.time.name)
	} else {
		c.Timed(clock.Rate(1), fmt.Sprintf("from the times in %s, taken as seconds", c.time.name))
	}
	return verify([]*laneReader{r})
}
