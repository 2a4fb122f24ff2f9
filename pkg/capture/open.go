package capture

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/base/infer"
	"github.com/iqbook/iqbook/internal/base/input"
	"github.com/iqbook/iqbook/internal/base/plain"
	"github.com/iqbook/iqbook/internal/base/rtltcp"
)

// request is what the caller asked for.
type request struct {
	ctx             context.Context
	path            string
	forced, assumed Options
	progress        func(done, total int64)
	streaming       bool // the samples will be read once, in order
}

// opened is a capture whose facts are settled.
type opened struct {
	name    string // for messages
	source  *source
	layout  layout
	sidecar sidecar
	codec   codec
	report  Report
	twins   bool // two channels hold the same signal
}

// open is the one door. Its errors name the file.
func open(r request) (*opened, error) {
	o := &opened{name: input.Name(r.path)}
	err := o.load(r)
	if err == nil && !o.source.pipe {
		err = r.ctx.Err() // a walk that it cut short looks like the end of a file
	}
	if err != nil {
		if o.source != nil {
			_ = o.source.Close() // only read from
		}
		return nil, o.named(err)
	}
	return o, nil
}

func (o *opened) named(err error) error {
	if pathErr, ok := err.(*fs.PathError); ok { //nolint:errorlint // a wrapped one has been explained already
		err = pathErr.Err
	}
	return fmt.Errorf("%s: %w", o.name, err)
}

func (o *opened) load(r request) error {
	if err := cmp.Or(r.forced.Validate(), r.assumed.Validate()); err != nil {
		return err
	}
	if rtltcp.IsAddress(r.path) {
		return o.loadRadio(r)
	} else if r.forced.forRadio() {
		return errors.New("is not a radio, so it has no use for a tuning, a gain, a ppm or a duration; leave those out, or name rtl_tcp://HOST:PORT")
	}
	path, meta, err := locate(r.path, &o.report)
	if err == nil && meta == nil {
		path, o.sidecar, err = locatePortaPack(path, &o.report)
	}
	if err != nil {
		return err
	}
	if o.source, err = openSource(r.ctx, path, r.progress); err != nil {
		return err
	}
	name := infer.FromName(path)
	_, forced := r.forced.datatype()
	if r.streaming {
		err = o.source.storeHead(forced || name.Type.Width != 0)
	} else {
		err = o.source.storeAll()
	}
	if err != nil {
		return err
	}
	if err := o.findLayout(meta, r); err != nil {
		return err
	}
	if err := o.settleFormat(r, name); err != nil {
		return err
	}
	o.settleTuning(r, name)
	if !r.streaming {
		defer o.source.detach()
	}
	if o.source.rest != nil {
		return nil // a Stream counts as it goes
	}
	return o.count(o.layout.samples.size)
}

// findLayout reads the container. Of a source that is still arriving, it
// stores the rest too, unless the samples simply run on from what is there.
func (o *opened) findLayout(meta *sigmfMeta, r request) (err error) {
	for {
		if o.layout, err = readLayout(o.source, meta, r); o.source.rest == nil {
			return err
		}
		if err == nil && o.layout.runsOn {
			return nil
		}
		if err != nil && !errors.Is(err, errCutShort) {
			return err
		}
		if err := o.source.storeAll(); err != nil {
			return err
		}
	}
}

// count records the length, once it is known that there are so many bytes of samples.
func (o *opened) count(size int64) error {
	const terabyte = 1e12
	frame, claimed := int64(o.codec.frameBytes), o.layout.claimed
	o.report.Samples = int(size / frame)
	switch {
	case claimed > size && claimed >= terabyte:
		return fmt.Errorf("its header claims %.3g terabytes of samples, and there are %d bytes; it is damaged, so record or download it again", plain.Number(float64(claimed)/terabyte), size)
	case size == 0:
		return errors.New("has a header but no samples; record or download it again")
	case size < frame:
		return fmt.Errorf("its %d bytes are less than one %s sample; record or download it again", size, o.report.Format)
	case claimed > size:
		o.report.warn("it is truncated: the header promises %d samples, and %d are there", claimed/frame, o.report.Samples)
	case o.source.cut:
		o.report.warn("it is truncated: the %s data ends early, after %d samples", o.source.packing, o.report.Samples)
	case size%frame != 0:
		o.report.warn("it ends %d byte(s) into a sample, so it is truncated or is not %s", size%frame, o.report.Format)
	}
	return nil
}

// storage describes the container, its packing and its numbers.
func (o *opened) storage() string {
	words := o.codec.stored.Words()
	if bits := o.codec.bits; bits < 8*o.codec.stored.Width {
		words = fmt.Sprintf("%d bits in %s", bits, words)
	}
	parts := []string{o.layout.container, words, o.source.packing}
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), ", ")
}

// snapshot returns a report that the caller may keep.
func (o *opened) snapshot() Report {
	r := o.report
	r.Files, r.Details, r.Warnings = slices.Clone(r.Files), slices.Clone(r.Details), slices.Clone(r.Warnings)
	return r
}
