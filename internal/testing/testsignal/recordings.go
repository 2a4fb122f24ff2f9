package testsignal

import (
	"path/filepath"

	"github.com/iqbook/iqbook/pkg/capture"
	_ "github.com/iqbook/iqbook/pkg/capture/sound" // some recordings are FLAC, MP3 or Ogg Vorbis
)

// Recording is a real capture, with the only hints that it may be given.
type Recording struct {
	Path string // in the folder of originals; a pattern, where the name is long
	capture.Options
}

// In returns its file, in that folder.
func (r Recording) In(folder string) string {
	path := filepath.Join(folder, r.Path)
	if matches, _ := filepath.Glob(path); len(matches) > 0 {
		return matches[0]
	}
	return path
}

// Recordings are those that `decode` is tried on.
var Recordings = []Recording{
	{Path: "yellow6/yellow6-maxxing.wav"},
	{Path: "yellow6/yellow6-maxxing-noisy.wav"},
	{Path: "red40/red40-maxxing.wav"},
	{Path: "yellow5/yellow5-maxxing.wav"},
	{"ofdm/flag.iq", capture.Options{Rate: 350e3}},
	{Path: "satellite/picsat.wav"},
	{Path: "satellite/zhou_enlai.wav"},
	{Path: "satellite/itasat1.wav"},
	{"wifi/dot11a_6mbps_*.dat", capture.Options{Format: "cs16", Rate: 20e6}},
	{"wifi/dot11a_24mbps_*.dat", capture.Options{Format: "cs16", Rate: 20e6}},
	{Path: "unknown/fcsc2024-fftea/fftea"},
	{Path: "unknown/brixel2020-morse/message.wav"},
	{Path: "unknown/bcactf2019-wavey/straightfire.wav"},
	{"unknown/htb-rflag/signal.cf32", capture.Options{Rate: 2.048e6}},
	{"unknown/powder-qpsk-tx/QPSK_signal.iq", capture.Options{Rate: 250e3}},
	{Path: "unknown/urh-fsk/fsk.complex"},
	{Path: "unknown/urh-ask/ask.complex"},
	{Path: "unknown/urh-enocean/enocean.complex"},
	{"unknown/rtl433-nexus/gfile001.data", rtl433},
	{"unknown/rtl433-fineoffset-wh2/gfile001.data", rtl433},
	{Path: "unknown/dtmf-ribt/perfect-example.wav"},
	{"unknown/fcsc2022-daddy-morse/signal.iq", capture.Options{Rate: 24e3}},
	{Path: "air/adsb-eifel/adsb_offair_2m.sigmf-meta"},
	{Path: "air/ais-swiftais/sentence1.wav"},
	{Path: "air/aprs-tnc-test-cd/*.wav"},
	{"air/ble-nrf/BLE_whitening.dat", capture.Options{Format: "cf32", Rate: 10e6}},
	{Path: "air/brixel2020-tape/CTF-TAPe.wav"},
	{Path: "air/fm-rds/station_98.5M_250k.cu8"},
	{"air/lora-unicorn/*.cs8", capture.Options{Rate: 2e6}},
	{"air/nfm-voice-2m/capture.iq", capture.Options{Format: "cu8", Rate: 280e3}},
	{Path: "air/pocsag-multimon-1200/*.flac"},
	{Path: "air/rgbctf2020-hallo/hmm.mp3"},
	{Path: "air/rtty-azaberrypi/rtty.wav"},
	{Path: "air/sat-us01/us01.wav"},
	{"air/sensor-acurite/VN1TXC_02.data", rtl433},
	{"air/sensor-gt-wt-02/gfile003.data", rtl433},
	{"air/sensor-rubicson/gfile004.data", rtl433},
	{Path: "air/sfi2024-painted/audio.wav"},
	{Path: "air/sstv-colaclanth-m1/m1.ogg"},
	{"air/ufsk-multimon/ufsk1200.raw", capture.Options{Format: "ri16_le", Rate: 22050}},
	{Path: "air/x10-multimon/x10rf.wav"},
	{Path: "../inputs/rec.sdriq"},
	{Path: "../inputs/*SPS_*Hz.s16"},
	{Path: "../inputs/BBD_0001.C16"},
	{Path: "../inputs/beside_a_neighbour.cf32"},
	{Path: "../inputs/cc1101_868M_1000k.cu8"},
	{Path: "../inputs/chirps_868.1M_250k.cu8"},
	{Path: "../inputs/scope.csv"},
	{Path: "../inputs/remote.sub"},
	{Path: "../inputs/remote.ook"},
	{Path: "air/flipper-princeton/princeton_raw.sub"},
}

var rtl433 = capture.Options{Format: "cu8", Rate: 250e3}
