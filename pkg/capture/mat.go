package capture

import (
	"io"

	"github.com/iqbook/iqbook/internal/base/matfile"
	"github.com/iqbook/iqbook/internal/base/series"
)

func isMAT(head []byte) bool { return matfile.Is(head) }

func readMAT(c *contents) (layout, error) {
	var found series.Found
	samples, err := c.unpacked(func(w io.Writer) (err error) {
		found, err = matfile.Read(w, c.file)
		return err
	})
	return layoutOf("MATLAB", found, samples), err
}
