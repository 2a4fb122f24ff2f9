package wavebird

// TextCarried returns the first text that a run of frames carries whole, or "".
// Each frame is its 200 bits in hex.
func TextCarried(frames []string) string {
	text, _ := textIn(frames)
	return text
}
