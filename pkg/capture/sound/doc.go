// Package sound lets package capture open FLAC, MP3 and Ogg Vorbis. It exports nothing:
//
//	import _ "github.com/iqbook/iqbook/pkg/capture/sound"
//
// The decoders are kept apart so that a cell which needs none does not link them.
// A file is decoded once, when it is opened, to a temporary file. Two channels
// are stereo or I/Q, as in a WAV file.
package sound

import "github.com/iqbook/iqbook/internal/base/soundfile"

func init() {
	soundfile.Decoders[soundfile.FLAC] = openFLAC
	soundfile.Decoders[soundfile.MP3] = openMP3
	soundfile.Decoders[soundfile.Vorbis] = openVorbis
}
