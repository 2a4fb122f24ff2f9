package infer_test

import (
	"math"
	"testing"

	"github.com/iqbook/iqbook/internal/base/infer"
)

var names = map[string]struct {
	format       string
	rate, center float64
}{
	"gqrx_20240101_120000_145800000_48000_fc.raw":               {"cf32", 48000, 145.8e6},
	"old/gqrx_20240101_120000_7100000_1800000_fc (1).RAW.gz":    {"cf32", 1.8e6, 7.1e6},
	"g001_433.92M_250k.cu8":                                     {"cu8", 250e3, 433.92e6},
	"g001_433.92M_250k":                                         {"", 250e3, 433.92e6},
	"g002_868M_2.048M.CS16.bz2":                                 {"cs16", 2.048e6, 868e6},
	"band_27.145M_1024k.cs8":                                    {"cs8", 1.024e6, 27.145e6},
	"baseband_145800000Hz_12-00-00_01-01-2024.wav":              {"", 0, 145.8e6},
	"SDRSharp_20240101_120000Z_145800000Hz_IQ.wav":              {"", 0, 145.8e6},
	"HDSDR_20240101_120000Z_7100kHz_RF.wav":                     {"", 0, 7.1e6},
	"20171127T104156Z_77500_DF0KL_iq.wav":                       {"", 0, 77500},
	"RTL-SDR-20240101_120000-433_92MHz-1_5MSps-1MHz.complex16s": {"cs8", 1.5e6, 433.92e6},
	"pass_fc137100000Hz_fs62500.5Hz.cf32":                       {"cf32", 62500.5, 137.1e6},
	"wifi_2.412GHz_20Msps_sc16.dat":                             {"cs16", 20e6, 2.412e9},
	"voice_48k.s16":                                             {"s16", 48000, 0},
	"g003_250k.cu8":                                             {"cu8", 250e3, 0},
	"g003_1024k.cu8":                                            {"cu8", 1024e3, 0},
	"music_44.1k.s16":                                           {"s16", 44100, 0},
	"pass_12k.cf32":                                             {"cf32", 0, 0},
	"noise_100k.cf32":                                           {"cf32", 0, 0},
	"tone_8k.s16":                                               {"s16", 0, 0},
	"qpsk_250k_baud.cf32":                                       {"cf32", 0, 0},
	"fsk_433.92M_dev_50k.cu8":                                   {"cu8", 0, 433.92e6},
	"fsk_433.92M_10k_offset.cu8":                                {"cu8", 0, 433.92e6},
	"fsk_433.92M_250k_offset_10k.cu8":                           {"cu8", 250e3, 433.92e6},
	"carrier_433.92M_fs250k_tone.cu8":                           {"cu8", 250e3, 433.92e6},
	"x.ci16_be":                                                 {"ci16_be", 0, 0},
	"take_10ms_4MHz_cf32.iq":                                    {"cf32", 0, 0},
	"test-44100Hz-2ch.wav":                                      {"", 0, 0},
	"dot11a_24mbps_e4_90.dat":                                   {"", 0, 0},
	"first_100k_samples_fc32.bin":                               {"cf32", 0, 0},
	"qpsk_8sps_20m_5G.iq":                                       {"", 0, 0},
	"capture_2.4M.iq":                                           {"", 0, 0},
	"a_433.92M_250k/plain.iq":                                   {"", 0, 0},
	"n_250k_433.92M.cu8":                                        {"cu8", 250e3, 433.92e6},
	"n_1024k_27.145M.cs16":                                      {"cs16", 1024e3, 27.145e6},
	"n_2.048M_868M.cs16":                                        {"cs16", 2.048e6, 868e6},
	"n_300k.cu8":                                                {"cu8", 300e3, 0},
	"n_433.92M_250k.am.s16":                                     {"s16", 250e3, 433.92e6},
	"n_300k_433.92MHz.FM.S16":                                   {"s16", 300e3, 433.92e6},
	"19-Jan-2020 175024.012 7.100MHz.wav":                       {"", 0, 7.1e6},
	"19-janv.-2020 175024.012 0,198MHz 001.wav":                 {"", 0, 198e3},
	"forty metres 7.100MHz.wav":                                 {"", 0, 7.1e6},
	"2024-03-01_12-00-00_2400000SPS_137100000Hz.s16":            {"cs16", 2.4e6, 137.1e6},
	"2024-03-01_12-00-00_48000SPS_77500Hz (1).f32.gz":           {"cf32", 48000, 77500},
	"2024-03-01_12-00-00_48000SPS_137100000Hz_audio.s16":        {"s16", 48000, 137.1e6},
}

func TestNamesGiveWhatTheyStateAndNoMore(t *testing.T) {
	for name, want := range names {
		got, format := infer.FromName(name), ""
		if got.Type.Width != 0 {
			format = got.Type.Short()
		}
		if format != want.format || got.Rate != want.rate || got.Center != want.center {
			t.Errorf("%s: got %q and %+v, want %+v", name, format, got, want)
		}
	}
}

func FuzzName(f *testing.F) {
	for name := range names {
		f.Add(name)
	}
	f.Fuzz(func(t *testing.T, name string) {
		if got := infer.FromName(name); !(got.Rate >= 0 && got.Center >= 0) || math.IsInf(got.Rate+got.Center, 0) || got.IQ && got.Audio {
			t.Errorf("%q gave %+v", name, got)
		}
	})
}
