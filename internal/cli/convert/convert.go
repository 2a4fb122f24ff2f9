// Package convert writes a capture in another format: raw samples, WAV or SigMF.
package convert

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/iqbook/iqbook/internal/base/atomicfile"
	"github.com/iqbook/iqbook/internal/base/datatype"
	"github.com/iqbook/iqbook/internal/base/plain"
	"github.com/iqbook/iqbook/internal/base/wavfile"
	"github.com/iqbook/iqbook/pkg/capture"
)

// Source is a [capture.Stream].
type Source interface {
	Read(dst []float64) (int, error)
	Report() capture.Report
}

// Result tells what was written.
type Result struct {
	Type     datatype.Type
	Samples  int // of one channel
	Warnings []string
}

// container is what surrounds the samples in their file.
type container interface {
	// Head has the same length whatever the size of the samples, in bytes.
	Head(size int64) ([]byte, error)
	Tail(size int64) []byte
}

// bare is no container.
type bare struct{}

func (bare) Head(int64) ([]byte, error) { return nil, nil }
func (bare) Tail(int64) []byte          { return nil }

// Write converts all of in. The target's files appear whole or not at all,
// in place of any that were there.
func (t Target) Write(in Source) (Result, error) {
	from := in.Report()
	out, warnings, err := t.plan(from)
	if err != nil {
		return Result{}, fmt.Errorf("%s: %w", t.path, err)
	}
	var drafts []*atomicfile.Draft
	for _, path := range t.Files() {
		draft, err := atomicfile.Create(path)
		if err != nil {
			return Result{}, err
		}
		defer draft.Discard()
		drafts = append(drafts, draft)
	}
	var around container = bare{}
	switch t.kind {
	case wavFile:
		around = wavfile.File{Signal: out, Expected: cmp.Or(int64(from.Samples)*int64(out.FrameBytes()), -1)}
	case sigmfArchive:
		around = newArchive(t.stem(), out)
	case sigmfPair:
		if _, err := drafts[1].Write(sigmfMetadata(out)); err != nil {
			return Result{}, err
		}
	}
	c := copier{Type: out.Type, addQ: out.Complex && !from.Complex && from.Channels == 1}
	if err := c.fill(drafts[0], around, in); err != nil {
		return Result{}, err
	}
	if c.clipped > 0 {
		warnings = append(warnings, fmt.Sprintf("%d value(s) were clipped: the input reaches %.4g, beyond what %s holds; a float format would keep them", c.clipped, plain.Number(c.peak), out.Words()))
	} else if out.Kind != datatype.Float && c.peak > 0 && c.peak*out.FullScale() < 0.5 {
		warnings = append(warnings, fmt.Sprintf("every sample was rounded to 0: the input reaches only %.4g; a float format would keep it", c.peak))
	}
	return Result{Type: out.Type, Samples: int(c.size) / out.FrameBytes(), Warnings: warnings}, atomicfile.CommitAll(drafts...)
}

// copier encodes samples, and notes what that does to them.
type copier struct {
	datatype.Type
	addQ    bool // the input is real, and each sample gains a Q of 0
	size    int64
	clipped int
	peak    float64
}

// fill writes a whole file. The head comes again at the end, when the size is known.
func (c *copier) fill(file *atomicfile.Draft, around container, in Source) error {
	head, err := around.Head(0)
	if err != nil {
		return err
	}
	if _, err := file.Write(head); err != nil {
		return err
	}
	if err := c.copy(file, in); err != nil {
		return err
	}
	if _, err := file.Write(around.Tail(c.size)); err != nil {
		return err
	}
	head, err = around.Head(c.size)
	_, unwritten := file.WriteAt(head, 0)
	return cmp.Or(err, unwritten)
}

func (c *copier) copy(w io.Writer, in Source) error {
	const blockValues = 1 << 14
	block, pairs := make([]float64, blockValues), make([]float64, 2*blockValues)
	var data []byte
	for {
		n, err := in.Read(block)
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		values := block[:n]
		for _, v := range values {
			if size := math.Abs(v); size > c.peak {
				c.peak = size
			}
		}
		if c.addQ {
			for i, v := range values {
				pairs[2*i] = v
			}
			values = pairs[:2*n]
		}
		var clipped int
		data, clipped = c.Encode(data, values)
		c.clipped += clipped
		c.size += int64(len(data))
		if _, err := w.Write(data); err != nil {
			return err
		}
	}
}
