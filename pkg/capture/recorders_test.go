package capture_test

import (
	"fmt"
	"hash/crc32"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/iqbook/iqbook/internal/testing/testkit"
)

func interleaved(x []complex128) (values []float64) {
	for _, v := range x {
		values = append(values, real(v), imag(v))
	}
	return values
}

func sdriqFile(x []complex128, bits uint32) []byte {
	file := pack(uint32(250_000), uint64(5_800_000_000), uint64(1_700_000_000_000), bits, uint32(0))
	file = append(file, pack(crc32.ChecksumIEEE(file))...)
	for _, v := range interleaved(x) {
		if bits == 16 {
			file = append(file, pack(int16(math.Round(v*0x1p15)))...)
		} else {
			file = append(file, pack(int32(math.Round(v*0x1p23)))...)
		}
	}
	return file
}

func TestSDRangelFilesAreReadAtFullScaleUnderAnyName(t *testing.T) {
	for _, gain := range []complex128{1, 0.01, 0.0005} {
		x := station(1000)
		for i := range x {
			x[i] *= gain
		}
		for bits, name := range map[uint32]string{16: "a.SDRIQ", 24: "a.cs16"} {
			got, r := mustStream(t, save(t, name, sdriqFile(x, bits)), options{})
			testkit.Near(t, name, got, interleaved(x), math.Ldexp(1, -int(bits)))
			if warns(t, name, r, ""); r.Rate != 250e3 || r.Center != 5.8e9 || r.Samples != len(x) {
				t.Errorf("got\n%v", r)
			}
		}
	}
	damaged := sdriqFile(station(100), 16)
	damaged[1]++
	warns(t, "a changed rate", mustOpen(t, save(t, "a.sdriq", damaged), options{}, options{}).Report(), "fails its CRC")
	damaged[20]++
	refused(t, save(t, "a.sdriq", damaged), "17 bits")
	got, _ := mustStream(t, save(t, "a.sdriq", damaged), options{Format: "cs16"})
	testkit.Near(t, "as given", got, interleaved(station(100)), 0x1p-16)
	refused(t, save(t, "a.sdriq", damaged[:31]), "shorter than the header")
	refused(t, save(t, "a.sdriq", sdriqFile(nil, 24)), "no samples")
}

func FuzzSDRIQ(f *testing.F) {
	fuzz(f, save(f, "a.sdriq", nil), 0, sdriqFile(station(4), 16), sdriqFile(station(4), 24))
}

func TestSatDumpsExtensionsAreIQAndSoxsAreReal(t *testing.T) {
	x, sound := station(4000), make([]complex128, 2000)
	for i := range sound {
		sound[i] = complex(real(x[2*i]), real(x[2*i+1]))
	}
	for _, format := range []string{"s16", "f32", "s8", "u8"} {
		for _, c := range []struct {
			stem    string
			x       []complex128
			forced  string
			iq      bool
			warning string
		}{
			{"2024-03-01_12-00-00_500000SPS_433920000Hz", x, "", true, ""},
			{"2024-03-01_12-00-00_500000SPS_433920000Hz", sound, "", true, "--format " + format},
			{"renamed", x, "", true, "to insist, add --format " + format},
			{"renamed", x, "real", false, ""},
			{"by sox", sound, "", false, ""},
			{"g001_433.92M_250k.am", x, "", false, ""},
		} {
			name := c.stem + "." + format
			r := mustOpen(t, save(t, name, raw(t, c.x, "c"+format)), options{Format: c.forced}, options{}).Report()
			if warns(t, name, r, c.warning); r.Complex != c.iq {
				t.Errorf("%s:\n%v", name, r)
			}
		}
	}
}

func TestEveryStatedFormatIsHeldAgainstTheContent(t *testing.T) {
	formats := map[string]string{"cf64": "cf64_le", "cf32": "cf32_le", "cs16": "ci16_le", "cs8": "ci8", "cu8": "cu8"}
	for stored := range formats {
		data := raw(t, station(600), stored)
		for stated, datatype := range formats {
			want := "--format " + stored
			if stated == stored {
				want = ""
			}
			pair := files{"a.sigmf-meta": sigmfMeta(`"core:datatype": "`+datatype+`"`, ""), "a.sigmf-data": data[:len(data)/16*16]}.save(t, "a")
			r := mustOpen(t, pair, options{}, options{}).Report()
			if warns(t, stored+" labelled "+stated, r, want); (r.Doubt == "") != (want == "") {
				t.Errorf("%s labelled %s: the doubt is %q", stored, stated, r.Doubt)
			}
			warns(t, stored+" put right", mustOpen(t, pair, options{Format: stored}, options{}).Report(), "")
			r = mustOpen(t, save(t, "a", data), options{Format: stated}, options{}).Report()
			if warns(t, stored+" given as "+stated, r, want); r.Doubt != "" {
				t.Errorf("the flag was doubted: %s", r.Doubt)
			}
		}
	}
	for want, file := range map[string][]byte{
		"--format f32": wavFile(mono16, chunk("data", raw(t, station(600), "cf32"))),
		"--format s8":  wavFile(formatChunk(1, 1, 8), chunk("data", raw(t, station(600), "cs8"))),
	} {
		warns(t, "WAV", mustOpen(t, save(t, "a.wav", file), options{}, options{}).Report(), want)
	}
}

func TestATestToneIsNotTakenForFloats(t *testing.T) {
	for _, period := range []int{4, 6, 8, 16} {
		for _, size := range []float64{0.5, 0.7, 0.9} {
			x := testkit.Noise(1000, 1)
			for i := range x {
				x[i] = x[i]/300 + complex(1, 1)*complex(size*math.Sin(2*math.Pi*float64(i)/float64(period)), 0)
			}
			for format, bits := range map[string]uint16{"cu8": 8, "cs16": 16} {
				file := wavFile(formatChunk(1, 2, bits), chunk("data", raw(t, x, format)))
				warns(t, fmt.Sprint(period, size, format), mustOpen(t, save(t, "a.wav", file), options{}, options{}).Report(), "")
			}
		}
	}
}

func TestBytesThatWereSavedAsTextAreWarnedOf(t *testing.T) {
	var text []byte
	for _, b := range raw(t, station(2000), "cu8") {
		text = append(text, string(rune(b))...) // from Latin-1
	}
	for _, name := range []string{"a.data", "a.cu8"} {
		warns(t, name, mustOpen(t, save(t, name, text), options{}, options{}).Report(), "saved as UTF-8 text")
	}
}

func inUTF16(text string) []byte { return pack(utf16.Encode([]rune(text))) }

func TestTheTuningOfAnAuxiChunk(t *testing.T) {
	inBinary := func(hertz uint64) []byte { return pack([16]uint16{2024}, uint32(hertz), [32]uint32{}) }
	xml := `<?xml version="1.0"?><SDR-XML-Root><Definition Folder="` + strings.Repeat("é", 2500) + `" RadioCenterFreq="10489750000"/></SDR-XML-Root>`
	for _, c := range []struct {
		name string
		auxi []byte
		want float64
	}{
		{"HDSDR_20240101_120000Z_5760100kHz_RF.wav", inBinary(5_760_100_000), 5_760_100_000},
		{"HDSDR_20240101_120000Z_7100kHz_RF.wav", inBinary(7_100_123), 7_100_123},
		{"a.wav", inUTF16(xml), 10_489_750_000},
		{"a.wav", inUTF16("\ufeff" + xml), 10_489_750_000},
		{"a 10489.7MHz.wav", []byte(xml), 10_489_750_000},
		{"19-Jan-2020 175024.012 7.100MHz.wav", inUTF16(xml[:100]), 7.1e6},
	} {
		f := mustOpen(t, save(t, c.name, wavFile(formatChunk(1, 2, 16), chunk("auxi", c.auxi), chunk("data", make([]byte, 16)))), options{}, options{})
		if f.Center != c.want || !f.Complex {
			t.Errorf("%s: got %+v", c.name, f.Info)
		}
	}
}

const portaPackText = "sample_rate=500000\ncenter_frequency=433920000\n"

func TestAPortaPacksTextGivesTheRateAndTheTuning(t *testing.T) {
	for _, c := range []struct {
		samples, text string
		content       []byte
		rate          float64
		warning       string
	}{
		{"BBD_0001.C16", "BBD_0001.TXT", []byte(portaPackText), 500e3, ""},
		{"bbd_250k.c8", "BBD_250K.Txt", []byte("\ufeffcenter_frequency = 433920000\r\n\r\nlatitude=1.5\r\nSample_Rate=500000"), 500e3, ""},
		{"a.C16", "a.txt", inUTF16("\ufeff" + portaPackText), 500e3, ""},
		{"a.C16", "a.txt", []byte(strings.Replace(portaPackText, "500", "500.", 1)), 0, `"500.000"`},
		{"a.C16", "a.txt", []byte(portaPackText + "sample_rate=250000"), 0, "both"},
		{"a.C16", "a.txt", []byte("center_frequency=433920000"), 0, "sample_rate in a.txt is missing"},
	} {
		folder := files{c.samples: raw(t, station(100), filepath.Ext(c.samples)), c.text: c.content}
		for _, named := range []string{c.samples, c.text} {
			r := mustOpen(t, folder.save(t, named), options{}, options{}).Report()
			if warns(t, named, r, c.warning); r.Rate != c.rate || r.Center != 433.92e6 || r.Samples != 100 || len(slices.Compact(r.Files)) != 2 {
				t.Errorf("%s: got %q and\n%v", named, r.Files, r)
			}
		}
	}
	refused(t, save(t, "a.TXT", []byte(portaPackText)), "samples are missing")
	refused(t, files{"a.TXT": []byte(portaPackText), "a.C8": three16, "a.C16": three16}.save(t, "a.TXT"), "name one of them")
}

func FuzzPortaPack(f *testing.F) {
	fuzz(f, files{"a.C16": make([]byte, 64)}.save(f, "a.TXT"), 64, []byte(portaPackText), inUTF16(portaPackText))
}

func TestOriginalsWithNoFlags(t *testing.T) {
	for path, want := range map[string]struct {
		format       string
		rate, center float64
		warning      string
	}{
		"air/ufsk-multimon/ufsk1200.raw":    {format: "ri16_le"},
		"air/nfm-voice-2m/capture.iq":       {format: "cu8"},
		"air/ble-nrf/BLE_whitening.dat":     {format: "cf32_le"},
		"air/sensor-gt-wt-02/gfile003.data": {format: "cu8", warning: "UTF-8"},
		"../inputs/rec.sdriq":               {"ci32_le", 250e3, 433.92e6, ""},
		"../inputs/BBD_0001.TXT":            {"ci16_le", 500e3, 433.92e6, ""},
		"../inputs/mislabelled.sigmf-meta":  {"cf64_le", 250e3, 0, "--format cf32"},
	} {
		r := mustOpen(t, testkit.Original(t, path), options{}, options{}).Report()
		if warns(t, path, r, want.warning); r.Format != want.format || r.Rate != want.rate || r.Center != want.center {
			t.Errorf("%s:\n%v", path, r)
		}
	}
}
