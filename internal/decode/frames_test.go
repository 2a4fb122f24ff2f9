package decode

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/chain"
)

func TestCapturesOfUndocumentedFramesGiveTheirPackets(t *testing.T) {
	const flag = "flag{a_small_input_of_my_own}"
	ramp := "0078"
	for n := range 0x78 {
		ramp += fmt.Sprintf("%02x", 2*n+2)
	}
	for path, c := range map[string]struct {
		given                            capture.Options
		text, packet, whitening, checked string
	}{
		"../inputs/cc1101_868M_1000k.cu8": {text: flag, packet: fmt.Sprintf("1d%x", flag), whitening: "PN9", checked: "0x8005, from 0xffff"},
		"air/ble-nrf/BLE_whitening.dat":   {given: capture.Options{Format: "cf32", Rate: 10e6}, packet: ramp + "8247c3", whitening: "Bluetooth LE", checked: "from 0x00ffff"},
		// Its published bits are f4dc1d98… after the sync word, and PN9 starts ffe11d9a.
		"unknown/urh-fsk/fsk.complex": {packet: "0b3d0002", whitening: "PN9", checked: "CRC-16/CMS"},
	} {
		t.Run(path, func(t *testing.T) {
			r := decodeOriginal(t, path, c.given)
			says := func(what, value string) bool {
				return slices.ContainsFunc(r.Findings, func(f chain.Finding) bool { return f.What == what && strings.Contains(f.Value, value) })
			}
			if r.Text() != c.text || !r.Checked || r.Protocol != "" || !strings.HasPrefix(strings.Join(r.Packets(), " "), c.packet) || !says("whitening", c.whitening) || !says("check", c.checked) {
				t.Errorf("got %q, %v and %+v", r.Text(), r.Packets(), r.Findings)
			}
		})
	}
}
