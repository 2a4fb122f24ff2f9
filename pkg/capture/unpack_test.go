package capture

import (
	"strings"
	"testing"
)

func TestUnpackingStopsAtItsLimit(t *testing.T) {
	const packed, limit = 1000, 256<<20 + 1000*1000
	u := unpacker{source: &source{ctx: t.Context(), packing: "bzip2"}, packed: &counter{done: packed}, unpacked: strings.NewReader("ab"), size: limit - 1}
	if _, err := u.Read(make([]byte, 1)); err != nil {
		t.Errorf("at the limit: %v", err)
	}
	if _, err := u.Read(make([]byte, 1)); err == nil || !strings.Contains(err.Error(), "bzip2 -d") {
		t.Errorf("past the limit: %v", err)
	}
}
