package decode

import (
	"strings"
	"testing"

	"github.com/iqbook/iqbook/pkg/capture"
)

func TestAPRSAndRTTYOffTheAir(t *testing.T) {
	for name, want := range map[string]struct{ protocol, says string }{
		"air/aprs-tnc-test-cd/TNC_Test_Ver-1.102-26400-1sec.wav": {"AX.25", "KD6FVP-2>APS224,N6EX-1*,WIDE1:>152343z[224]*We know most of your faults!!!<0x0d>"},
		"air/rtty-azaberrypi/rtty.wav":                           {"RTTY", ": WELCOME TO WIKIPEDIA, THE FREE ENCYCLOPEDIA THAT ANYONE CAN EDIT."},
	} {
		r := decodeOriginal(t, name, capture.Options{})
		if r.Protocol != want.protocol || len(r.Chain.Data.Packets) != 1 || !strings.HasSuffix(r.Chain.Data.Packets[0].Says, want.says) {
			t.Errorf("%s gave %q, %+v", name, r.Protocol, r.Chain.Data.Packets)
		}
	}
}
