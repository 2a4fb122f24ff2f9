package bits

import (
	"encoding/hex"
	"math/rand/v2"
	"slices"
	"testing"
)

// The values are the CRC RevEng catalogue's. The digits add up to 0x1dd, and Semtech inverts SPI-FUJITSU.
func TestChecksGiveTheirPublishedValues(t *testing.T) {
	want := map[string]uint32{
		"sum of the bytes": 0xdd, "negated sum of the bytes": 0x23, "inverted sum of the bytes": 0x22, "XOR of the bytes": 0x31,
		"CRC-8/SMBUS": 0xf4, "CRC-8/I-432-1": 0xa1, "CRC-8/ROHC": 0xd0, "CRC-8/MAXIM-DOW": 0xa1, "CRC-8/NRSC-5": 0xf7,
		"CRC-8/SAE-J1850": 0x4b, "CRC-8/AUTOSAR": 0xdf, "CRC-8/CDMA2000": 0xda, "CRC-8/DVB-S2": 0xbc,
		"CRC-16/IBM-3740": 0x29b1, "CRC-16/XMODEM": 0x31c3, "CRC-16/KERMIT": 0x2189, "CRC-16/IBM-SDLC": 0x906e, "CRC-16/MCRF4XX": 0x6f91,
		"CRC-16/GENIBUS": 0xd64e, "CRC-16/GSM": 0xce3c, "CRC-16/SPI-FUJITSU": 0xe5cc, "CRC-16 of Semtech's radios": 0xe5cc ^ 0xffff,
		"CRC-16/CMS": 0xaee7, "CRC-16/UMTS": 0xfee8, "CRC-16/ARC": 0xbb3d, "CRC-16/MODBUS": 0x4b37, "CRC-16/USB": 0xb4c8,
		"CRC-16/MAXIM-DOW": 0x44c2, "CRC-16/EN-13757": 0xc2b7, "CRC-16/DNP": 0xea82,
		"CRC-24/BLE": 0xc25a56, "CRC-24/OPENPGP": 0x21cf02, "CRC-24/LTE-A": 0xcde703,
		"CRC-32/ISO-HDLC": 0xcbf43926, "CRC-32/BZIP2": 0xfc891918, "CRC-32/MPEG-2": 0x0376e6e7, "CRC-32/CKSUM": 0x765e7680, "CRC-32/ISCSI": 0xe3069283,
	}
	for _, c := range Checks() {
		if got := c.Of(Unpack([]byte("123456789"), HighFirst)); got != want[c.Name] {
			t.Errorf("%s: got %#x, want %#x", c.Name, got, want[c.Name])
		}
	}
}

func TestWhiteningsGiveTheirPublishedSequences(t *testing.T) {
	usual := Whitenings()
	for _, c := range []struct {
		whitening Whitening
		order     Order
		want      string
	}{
		{usual[0], HighFirst, "ffe11d9aed853324"}, // TI's DN509
		{usual[1], HighFirst, "ff87b859b7a1cc24"}, // Semtech's AN1200.18
		{usual[2], HighFirst, "0f70b3"},
		{usual[3], HighFirst, "ff480ec09a"},
		{BluetoothWhitening(37), LowFirst, "8dd257a13da766b0"},
	} {
		if got := hex.EncodeToString(Pack(c.whitening.Remove(make([]byte, 4*len(c.want))), c.order)); got != c.want {
			t.Errorf("%s: got %s, want %s", c.whitening.Name, got, c.want)
		}
	}
}

func TestASelfSynchronisingWhiteningNeedsNoSeed(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	plain, line := make([]byte, 200), make([]byte, 200)
	for n := range plain {
		plain[n], line[n] = byte(r.IntN(2)), byte(r.IntN(2))
		if n >= 17 {
			line[n] = plain[n] ^ line[n-12] ^ line[n-17]
		}
	}
	if got := Whitenings()[4].Remove(line); !slices.Equal(got[17:], plain[17:]) {
		t.Errorf("got %v", got)
	}
}
