package ais

import (
	"fmt"
	"math"
	"strings"

	"github.com/iqbook/iqbook/pkg/bits"
)

const (
	typeBits, mmsiAt, mmsiBits = 6, 8, 30
	letterBits                 = 6
	nameLetters, callLetters   = 20, 7
	shortest, longest          = 9, 133 // bytes; the longest takes five slots
	lastType                   = 28

	aidToNavigation, aidNameRestAt = 21, 272
	staticReport, partAt           = 24, 38
)

// layout is where a type's fields start, in bits; 0 if it has none such.
// Latitude follows longitude, and the course comes after both.
type layout struct{ bits, speed, longitude, name, callSign int }

var (
	classA      = layout{bits: 168, speed: 50, longitude: 61}
	baseStation = layout{bits: 168, longitude: 79}
	layouts     = map[int]layout{
		1: classA, 2: classA, 3: classA, 4: baseStation, 11: baseStation,
		5:               {bits: 416, callSign: 70, name: 112},
		18:              {bits: 168, speed: 46, longitude: 57},
		19:              {bits: 312, speed: 46, longitude: 57, name: 143},
		aidToNavigation: {bits: 272, name: 43, longitude: 164},
	}
	staticParts = [4]layout{{bits: 160, name: 40}, {bits: 160, callSign: 90}}
)

// Message is who sent a frame, and what it says of them. A number that it does not give is NaN.
type Message struct {
	Type, MMSI          int
	Latitude, Longitude float64 // degrees north and east
	Speed, Course       float64 // over the ground, in knots and degrees from true north
	Name, CallSign      string
}

// fields are a message's bits.
type fields []byte

func (f fields) unsigned(at, width int) (n int) {
	for _, bit := range f[at : at+width] {
		n = n<<1 | int(bit)
	}
	return n
}

func (f fields) signed(at, width int) int { return f.unsigned(at, width) - int(f[at])<<width }

// text reads six-bit letters, up to the first @.
func (f fields) text(at, count int) string {
	const alphabet = `@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\]^_ !"#$%&'()*+,-./0123456789:;<=>?`
	letters := bits.Characters(f[at:at+count*letterBits], letterBits, bits.HighFirst)
	for i, letter := range letters {
		letters[i] = alphabet[letter]
	}
	text, _, _ := strings.Cut(string(letters), "@")
	return text
}

// given returns a number of units, or NaN if it is beyond the most, which is how AIS says "not available".
func given(n int, perUnit, most float64) float64 {
	if v := float64(n) / perUnit; math.Abs(v) <= most {
		return v
	}
	return math.NaN()
}

// Parse reads the type and MMSI of any frame's Data, and the rest for types 1 to 5, 11, 18, 19, 21 and 24.
func Parse(data []byte) (Message, error) {
	const (
		longitudeBits, latitudeBits, speedBits, courseBits = 28, 27, 10, 12
		perDegree, tenths                                  = 600_000, 10
		fastest, lastCourse                                = 102.2, 359.9
	)
	if len(data) < shortest || len(data) > longest {
		return Message{}, fmt.Errorf("an AIS message has %d to %d bytes, not %d", shortest, longest, len(data))
	}
	f, none := fields(bits.Unpack(data, bits.HighFirst)), math.NaN()
	m := Message{Type: f.unsigned(0, typeBits), MMSI: f.unsigned(mmsiAt, mmsiBits), Latitude: none, Longitude: none, Speed: none, Course: none}
	l := layouts[m.Type]
	if m.Type == staticReport {
		l = staticParts[f.unsigned(partAt, 2)]
	}
	if m.Type < 1 || m.Type > lastType || len(f) < l.bits {
		return Message{}, fmt.Errorf("AIS has no message of type %d and %d bits; give the Data of a frame from ais.Frames", m.Type, len(f))
	}
	if l.longitude > 0 {
		m.Longitude = given(f.signed(l.longitude, longitudeBits), perDegree, 180)
		m.Latitude = given(f.signed(l.longitude+longitudeBits, latitudeBits), perDegree, 90)
	}
	if l.speed > 0 {
		m.Speed = given(f.unsigned(l.speed, speedBits), tenths, fastest)
		m.Course = given(f.unsigned(l.longitude+longitudeBits+latitudeBits, courseBits), tenths, lastCourse)
	}
	if l.name > 0 {
		if m.Name = f.text(l.name, nameLetters); m.Type == aidToNavigation && len(m.Name) == nameLetters {
			m.Name += f.text(aidNameRestAt, (len(f)-aidNameRestAt)/letterBits)
		}
	}
	if l.callSign > 0 {
		m.CallSign = f.text(l.callSign, callLetters)
	}
	m.Name, m.CallSign = strings.TrimSpace(m.Name), strings.TrimSpace(m.CallSign)
	return m, nil
}

// String returns what the message gives, on one line.
func (m Message) String() string {
	s := fmt.Sprintf("type %d, MMSI %09d", m.Type, m.MMSI)
	if m.Name != "" {
		s += ", name " + m.Name
	}
	if m.CallSign != "" {
		s += ", call sign " + m.CallSign
	}
	if !math.IsNaN(m.Latitude + m.Longitude) {
		s += fmt.Sprintf(", at %.5f, %.5f", m.Latitude, m.Longitude)
	}
	if !math.IsNaN(m.Speed) {
		s += fmt.Sprintf(", %.1f knots", m.Speed)
	}
	if !math.IsNaN(m.Course) {
		s += fmt.Sprintf(", course %.1f°", m.Course)
	}
	return s
}
