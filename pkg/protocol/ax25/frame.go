package ax25

import (
	"fmt"
	"slices"
	"strings"
)

const (
	callsignBytes = 6
	addressBytes  = callsignBytes + 1
	mostRepeaters = 8
	highestSSID   = 15
)

// Address names a station.
type Address struct {
	Callsign string // up to six capitals and digits
	SSID     int    // from 0 to 15: which of its owner's stations
}

// String returns the address as operators write it, such as "N0CALL-1".
func (a Address) String() string { return fmt.Sprintf("%s-%d", a.Callsign, a.SSID) }

// Frame is an AX.25 frame, without its checksum.
type Frame struct {
	Destination, Source Address
	Via                 []Address // up to eight repeaters
	Control             byte      // 0x03 for a broadcast: "unnumbered information"
	Protocol            byte      // 0xf0 for none; only frames that carry information have this byte
	Info                []byte
}

// hasProtocol is true of numbered and unnumbered information, whatever the poll bit.
func (f Frame) hasProtocol() bool { return f.Control&1 == 0 || f.Control&^0x10 == 0x03 }

// Bytes returns the frame as a command that no repeater has yet passed on. It
// panics if an address is impossible, or there are too many.
func (f Frame) Bytes() []byte {
	var data []byte
	for _, a := range slices.Concat([]Address{f.Destination, f.Source}, f.Via) {
		if len(a.Callsign) > callsignBytes || strings.ContainsFunc(a.Callsign, notInCallsign) || a.SSID < 0 || a.SSID > highestSSID || len(f.Via) > mostRepeaters {
			panic("ax25: a frame has up to ten addresses, each of up to six capitals and digits, with an SSID from 0 to 15")
		}
		for _, letter := range fmt.Appendf(nil, "%-6s", a.Callsign) {
			data = append(data, letter<<1)
		}
		data = append(data, 0x60|byte(a.SSID)<<1)
	}
	data[callsignBytes] |= 0x80 // a command
	data[len(data)-1] |= 1      // the last address
	if data = append(data, f.Control); f.hasProtocol() {
		data = append(data, f.Protocol)
	}
	return append(data, f.Info...)
}

// Parse takes a frame apart. Some satellites never mark their last address, so
// the list also ends where no callsign follows. Info shares data's memory.
func Parse(data []byte) (Frame, error) {
	if len(data) < shortestFrame {
		return Frame{}, fmt.Errorf("%d bytes are too few for an AX.25 frame, which has at least %d", len(data), shortestFrame)
	}
	var addresses []Address
	rest := data
	for last := false; !last && len(rest) > addressBytes && len(addresses) < 2+mostRepeaters; rest = rest[addressBytes:] {
		a, ok := parseAddress(rest)
		if !ok {
			break
		}
		addresses = append(addresses, a)
		last = len(addresses) >= 2 && rest[callsignBytes]&1 == 1
	}
	if len(addresses) < 2 {
		return Frame{}, fmt.Errorf("the frame starts with % x, which is not two AX.25 callsigns; read it as plain bytes", data[:2*addressBytes])
	}
	f := Frame{Destination: addresses[0], Source: addresses[1], Via: append([]Address(nil), addresses[2:]...), Control: rest[0], Info: rest[1:]}
	if f.hasProtocol() && len(f.Info) > 0 {
		f.Protocol, f.Info = f.Info[0], f.Info[1:]
	}
	return f, nil
}

func parseAddress(data []byte) (a Address, ok bool) {
	var letters []byte
	for _, b := range data[:callsignBytes] {
		if b&1 == 1 || notInCallsign(rune(b>>1)) {
			return Address{}, false
		}
		letters = append(letters, b>>1)
	}
	return Address{strings.TrimRight(string(letters), " "), int(data[callsignBytes] >> 1 & highestSSID)}, true
}

func notInCallsign(r rune) bool { return r != ' ' && (r < '0' || r > '9') && (r < 'A' || r > 'Z') }
