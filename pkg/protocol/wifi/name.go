package wifi

// NetworkName returns the name that a beacon or a probe response announces. It
// is up to 32 bytes of any kind. Other frames, and hidden networks, give "".
func NetworkName(data []byte) string {
	const (
		probeResponse, beacon = 0x50, 0x80
		fixedBytes            = 36 // addresses, a timestamp and so on
		nameElement           = 0
		longestName           = 32
	)
	if len(data) < fixedBytes+2 || data[0] != probeResponse && data[0] != beacon {
		return ""
	}
	element, length, rest := data[fixedBytes], int(data[fixedBytes+1]), data[fixedBytes+2:]
	if element != nameElement || length == 0 || length > min(longestName, len(rest)) || rest[0] == 0 {
		return ""
	}
	return string(rest[:length])
}
