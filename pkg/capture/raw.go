package capture

import (
	"errors"
	"fmt"
	"io"
)

// openRaw takes the format from the first of its three sources that names one.
func (f *File) openRaw(size int64, forced, extension, assumed string) error {
	name := forced
	if _, known := extensions[normalName(extension)]; name == "" && (known || isWAVName(extension)) {
		name = extension
	}
	if name == "" {
		name = assumed
	}
	if name == "" {
		return errors.New("its name does not tell the sample format; give it an extension such as .cf32, or use --format")
	}
	if isWAVName(name) {
		return errors.New("has no WAV header; if it holds raw samples, name their format with --format, such as --format s16")
	}
	form, err := parseFormat(name)
	if err != nil {
		return err
	}
	sampleBytes := int64(form.width)
	if form.complex {
		sampleBytes *= 2
	}
	if size < sampleBytes {
		return fmt.Errorf("its %d bytes are less than one %s sample; record or download it again", size, form.name)
	}
	f.Info = Info{Format: form.name, Samples: int(size / sampleBytes), Channels: 1, Complex: form.complex}
	f.values = func(dst []float64, first int) error {
		data := make([]byte, len(dst)*form.width)
		if _, err := f.file.ReadAt(data, int64(first)*int64(form.width)); err != nil {
			return fmt.Errorf("reading samples: %w", err)
		}
		form.decode(dst, data)
		return nil
	}
	return nil
}

// WriteIQ appends x to w as raw samples in a complex format, named as in
// [Options]. Integer formats clip at full scale.
func WriteIQ(w io.Writer, x []complex128, formatName string) error {
	form, err := parseFormat(formatName)
	if err != nil {
		return err
	}
	if !form.complex {
		return fmt.Errorf("%s holds real samples; choose a complex format such as cf32", form.name)
	}
	pairs := make([]float64, 0, blockValues)
	for len(x) > 0 {
		n := min(len(x), blockValues/2)
		pairs = pairs[:0]
		for _, v := range x[:n] {
			pairs = append(pairs, real(v), imag(v))
		}
		if _, err := w.Write(form.encode(pairs)); err != nil {
			return err
		}
		x = x[n:]
	}
	return nil
}
