package capture

import (
	"io"

	"github.com/iqbook/iqbook/internal/base/series"
	"github.com/iqbook/iqbook/internal/base/sheet"
)

func isCSV(c *contents) bool { return sheet.Is(io.NewSectionReader(c.file, 0, c.file.Size())) }

func readCSV(c *contents) (layout, error) {
	var found series.Found
	samples, err := c.unpacked(func(w io.Writer) (err error) {
		found, err = sheet.Read(w, c.inOrder())
		return err
	})
	return layoutOf("CSV", found, samples), err
}

func layoutOf(container string, found series.Found, samples *extents) layout {
	l := layout{
		container: container, stored: found.Type, channels: found.Channels, samples: samples,
		rate: found.Rate, rateFrom: found.RateFrom, center: found.Center, details: found.Details, warnings: found.Warnings,
	}
	if found.MaybeIQ {
		l.pairing = likelyIQ
	}
	return l
}
