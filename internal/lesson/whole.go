package lesson

import (
	"fmt"

	"github.com/iqbook/iqbook/pkg/capture"
)

// WholeReal reads all of a real capture, for a receiver that holds it in
// memory and takes at most limit samples.
func WholeReal(f *capture.File, limit int) ([]float64, error) {
	if f.Samples > limit {
		return nil, fmt.Errorf("%d samples are more than the %d that this receiver takes; cut out a part", f.Samples, limit)
	}
	return f.Real(0, f.Samples)
}
