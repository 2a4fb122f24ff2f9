// Package capture reads and writes recordings of signals: raw samples, WAV,
// SigMF and NumPy's .npy, plain or packed by gzip or bzip2. The path "-" is
// standard input, and rtl_tcp://HOST:PORT is a live radio.
//
// Sun's .au is read too. FLAC, MP3 and Ogg Vorbis need one more import:
//
//	import _ "github.com/iqbook/iqbook/pkg/capture/sound"
//
// [Read] loads a whole file. For a long one, [Open] it, take windows with
// [File.IQ] or [File.Real], and close it; [OpenStream] follows a pipe. [WriteIQ]
// and [WriteWAV] go the other way.
//
// Samples come back as float64 or complex128 with full scale at 1, whatever
// the file holds. Read and Open print on standard error what may spoil a
// reading, such as a file that is cut short. Printing a [Report] shows how each
// fact was learnt.
//
// Where a message names --format, --rate or another flag, give [OpenAs] the field
// of [Options] with that name.
package capture
