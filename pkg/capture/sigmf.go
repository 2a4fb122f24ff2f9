package capture

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/iqbook/iqbook/internal/base/datatype"
	"github.com/iqbook/iqbook/internal/base/plain"
)

// layout applies the metadata to its dataset.
func (m *sigmfMeta) layout(dataset *io.SectionReader, forced Options) (layout, error) {
	g := m.Global
	l := layout{container: "SigMF", channels: 1, check: checkAll, rate: float64(g.Rate)}
	var err error
	if l.stored, err = datatype.Parse(strings.TrimSpace(g.Datatype)); err != nil {
		var given bool
		if l.stored, given = forced.datatype(); !given {
			return layout{}, fmt.Errorf("its core:datatype, %.40q, is not one of SigMF's; mend it, or name the format with --format", g.Datatype)
		}
	}
	if g.Rate < 0 {
		return layout{}, damagedSigMF(fmt.Errorf("core:sample_rate is %v", g.Rate))
	}
	if g.Channels != nil {
		if *g.Channels < 1 || *g.Channels > maxChannels {
			return layout{}, damagedSigMF(fmt.Errorf("core:num_channels is %v, where 1 to %d are possible", *g.Channels, maxChannels))
		}
		l.channels = int(*g.Channels)
	}
	frameBytes := float64(l.channels * l.stored.Numbers() * l.stored.Width)
	if l.samples, err = m.extents(dataset, frameBytes); err != nil {
		return layout{}, err
	}
	if l.samples.size == dataset.Size() {
		l.sha512 = g.SHA512
	}
	if length, described := float64(l.samples.size)/frameBytes, m.described(); described > length {
		l.warnings = append(l.warnings, fmt.Sprintf("it may be truncated: the metadata describes %.6g samples, and %.0f are there", plain.Number(described), length))
	}
	m.readTuning(&l)
	if description, _ := g.Description.(string); description != "" {
		l.details = append(l.details, fmt.Sprintf("described as %.200q", description))
	}
	if len(m.Annotations) > 0 {
		l.details = append(l.details, fmt.Sprintf("%d annotation(s)", len(m.Annotations)))
	}
	return l, nil
}

// origin returns the index of the dataset's first sample. Indices count from
// core:offset, though some writers start them from 0 all the same.
func (m *sigmfMeta) origin() float64 {
	if len(m.Captures) > 0 && m.Captures[0].Start < m.Global.Offset {
		return 0
	}
	return float64(m.Global.Offset)
}

// extents leaves out the trailing bytes, and the header before each capture
// segment. A segment's start counts only samples, never those headers.
// The sums are floats so that no claim can overflow them.
func (m *sigmfMeta) extents(dataset *io.SectionReader, frameBytes float64) (*extents, error) {
	samples := &extents{file: dataset}
	end := float64(dataset.Size()) - float64(m.Global.TrailingBytes)
	var from, headers float64
	for _, segment := range m.Captures {
		if segment.HeaderBytes == 0 {
			continue
		}
		to := (float64(segment.Start)-m.origin())*frameBytes + headers
		if to < from {
			return nil, damagedSigMF(errors.New("its captures are not in order of core:sample_start"))
		}
		if from < end {
			samples.add(int64(from), int64(min(to, end)-from))
		}
		headers += float64(segment.HeaderBytes)
		from = to + float64(segment.HeaderBytes)
	}
	if from < end {
		samples.add(int64(from), int64(end-from))
	}
	if samples.size == 0 {
		return nil, fmt.Errorf("core:header_bytes and core:trailing_bytes leave no samples in its %d bytes; mend the metadata, or download it again", dataset.Size())
	}
	return samples, nil
}

// described returns how many samples the captures and annotations speak of.
func (m *sigmfMeta) described() float64 {
	last := 0.0
	for _, segment := range m.Captures {
		last = max(last, float64(segment.Start))
	}
	for _, annotation := range m.Annotations {
		start, _ := annotation.Start.(float64)
		length, _ := annotation.Length.(float64)
		last = max(last, start+length)
	}
	return last - m.origin()
}

func (m *sigmfMeta) readTuning(l *layout) {
	for _, segment := range m.Captures {
		switch frequency := (*float64)(segment.Frequency); {
		case frequency == nil:
		case l.center == nil:
			l.center = frequency
		case *frequency != *l.center:
			l.warnings = append(l.warnings, fmt.Sprintf("the tuning changes at sample %.0f; only the first is reported", float64(segment.Start)-m.origin()))
			return
		}
	}
}
