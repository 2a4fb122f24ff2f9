package adsb

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/iqbook/iqbook/pkg/protocol"
)

// PairSeconds is the longest that an even and an odd frame may be apart, to give a place. In that time no airliner flies 3 miles.
const PairSeconds = 10

// Track is the last that one aircraft has said of itself.
type Track struct {
	Message
	Names               int     // how many times its call sign came
	Placed              bool    // an even and an odd frame gave the next two
	Latitude, Longitude float64 // degrees north and east

	positionTime float64
}

// Follow returns the aircraft that sent frames, in the order in which they were first heard. It leaves out what [Parse] refuses.
func Follow(frames []protocol.Frame) (tracks []Track) {
	places := map[uint32]int{}
	for _, frame := range frames {
		m, err := Parse(frame.Data)
		if err != nil {
			continue
		}
		if _, known := places[m.Address]; !known {
			places[m.Address], tracks = len(tracks), append(tracks, Track{})
		}
		tracks[places[m.Address]].hear(m, frame.Start)
	}
	return tracks
}

func (t *Track) hear(m Message, seconds float64) {
	if m.CallSign != "" {
		t.Names++
	}
	if m.Position != nil {
		if t.Position != nil && seconds-t.positionTime <= PairSeconds {
			if north, east, ok := m.Position.With(*t.Position); ok {
				t.Placed, t.Latitude, t.Longitude = true, north, east
			}
		}
		t.Position, t.positionTime = m.Position, seconds
	}
	t.Address, t.CallSign, t.Squawk = m.Address, cmp.Or(m.CallSign, t.CallSign), cmp.Or(m.Squawk, t.Squawk)
	t.Altitude, t.Velocity = cmp.Or(m.Altitude, t.Altitude), cmp.Or(m.Velocity, t.Velocity)
}

// String gives the address, and whatever else is known, on one line.
func (t Track) String() string {
	facts := []string{strings.TrimSpace(fmt.Sprintf("%06x %s", t.Address, t.CallSign))}
	if t.Squawk != "" {
		facts = append(facts, "squawk "+t.Squawk)
	}
	if t.Altitude != nil {
		facts = append(facts, fmt.Sprintf("%.0f ft", *t.Altitude))
	}
	if t.Placed {
		facts = append(facts, degrees(t.Latitude, "N", "S")+" "+degrees(t.Longitude, "E", "W"))
	}
	if t.Velocity != nil {
		facts = append(facts, fmt.Sprintf("%.0f kt towards %.0f°", t.Velocity.Speed, t.Velocity.Heading))
	}
	return strings.Join(facts, ", ")
}

func degrees(angle float64, positive, negative string) string {
	if angle < 0 {
		return fmt.Sprintf("%.4f°%s", -angle, negative)
	}
	return fmt.Sprintf("%.4f°%s", angle, positive)
}
