package decode

import (
	"testing"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/capture"
)

func TestListsOfPulsesGiveTheirRows(t *testing.T) {
	const inverse = "011010100010101000101011" // of 95d5d4
	for _, name := range []string{"../inputs/remote.sub", "../inputs/remote.ook"} {
		if rows := decodeOriginal(t, name, capture.Options{}).Bits(); len(rows) != 4 || list.Count(rows, inverse) != 4 {
			t.Errorf("%s: got %v", name, rows)
		}
	}
	r := decodeOriginal(t, "air/flipper-princeton/princeton_raw.sub", capture.Options{})
	if lengths := list.Map(r.Bits(), func(row string) int { return len(row) }); list.Count(lengths, 24) < 24 || r.Checked {
		t.Errorf("the real remote gives rows of %v bits; checked: %v", lengths, r.Checked)
	}
}

func TestAnOscilloscopesTableGivesItsFlag(t *testing.T) {
	if text := decodeOriginal(t, "../inputs/scope.csv", capture.Options{}).Text(); text != "flag{a_small_input_of_my_own}" {
		t.Errorf("got %q", text)
	}
}
