package decode

import (
	"encoding/hex"
	"hash/crc32"
	"testing"

	"github.com/iqbook/iqbook/internal/testing/testkit"
)

// The answers are the manifest's: multimon-ng's, SwiftAIS's and Dire Wolf's.
func TestPagersShipsAndFastPacketsOffTheAir(t *testing.T) {
	t.Run("POCSAG", func(t *testing.T) {
		r := decodePath(t, testkit.Original(t, "air/pocsag-multimon-1200/POCSAG_sample_-_1200_bps.flac"))
		const want = `address 273040, function 3: "+++TIME=0008300324+++TIME=0008300324"`
		if got := r.Chain.Data.Packets; r.Protocol != "POCSAG" || len(got) != 1 || got[0].Says != want {
			t.Errorf("got %s, %+v", r.Protocol, got)
		}
	})
	t.Run("AIS", func(t *testing.T) {
		r := decodePath(t, testkit.Original(t, "air/ais-swiftais/sentence1.wav"))
		if got := string(r.Chain.Data.Message); r.Protocol != "AIS" || got != "!AIVDM,1,1,,B,E>k`HC0VTah9QTb:Pb2h0ab0P00=N97j<4dDP00000<020,4*6F" {
			t.Errorf("got %s, %s", r.Protocol, got)
		}
	})
	t.Run("G3RUH", func(t *testing.T) {
		r := decodePath(t, testkit.Original(t, "air/sat-us01/us01.wav"))
		if r.Protocol != "AX.25" || len(r.Chain.Data.Packets) != 1 {
			t.Fatalf("got %s, %+v", r.Protocol, r.Chain.Data.Packets)
		}
		if data, _ := hex.DecodeString(r.Chain.Data.Packets[0].Hex); crc32.ChecksumIEEE(data) != 0xb38083a0 {
			t.Errorf("got %x", data)
		}
	})
}
