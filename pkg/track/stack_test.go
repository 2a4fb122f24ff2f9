package track_test

import (
	"testing"

	"github.com/iqbook/iqbook/internal/testkit"
	"github.com/iqbook/iqbook/pkg/track"
)

func TestStackTurnsPlacesAndAverages(t *testing.T) {
	got := track.Stack([]complex128{99, 4, 1, 99, 3i, 5i}, []track.Stretch{{Start: 1, End: 3, Place: 3, Turn: 1}, {Start: 4, End: 6, Turn: -1i}}, 4)
	testkit.Near(t, "message", got, []complex128{2, 5, 0, 4}, 0)
}
