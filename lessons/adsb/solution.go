package adsb

import (
	"cmp"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/pkg/protocol"
	"github.com/iqbook/iqbook/pkg/protocol/adsb"
)

func solutionOf(heard []protocol.Frame) lesson.Solution {
	all := adsb.Follow(heard)
	s := lesson.Solution{ConfirmedBy: lesson.ByCRC, Message: fmt.Sprintf("%d aircraft", len(all)), Text: strings.Join(list.Map(all, adsb.Track.String), "; ")}
	for _, frame := range heard {
		if s.Packets = append(s.Packets, hex.EncodeToString(frame.Data)); frame.Detail.(adsb.Reception).Repaired == 0 {
			s.Copies++
		}
	}
	s.Notes = []string{fmt.Sprintf("Aircraft: %d. Frames: %d, of which repaired: %d.", len(all), len(heard), len(heard)-s.Copies)}
	if slices.ContainsFunc(all, func(a adsb.Track) bool { return a.Position != nil && !a.Placed }) {
		s.Notes = append(s.Notes, fmt.Sprintf("A position is left out where no even and odd frame came within %d s of each other.", adsb.PairSeconds))
	}
	if message, copies := spelt(all); copies > 0 {
		s.Message, s.Copies, s.Payload = string(message), copies, message
		if s.Pieced = true; copies == 1 { // if one piece came so seldom, another may not have come at all
			s.ConfirmedBy = ""
		}
		s.Notes = append(s.Notes, "The message is the hex in the call signs that begin "+teamCode+", from west to east.")
	} else {
		s.Payload = []byte(strings.Join(s.Packets, "\n") + "\n")
	}
	return s
}

// spelt returns the team's message, and the fewest times that a piece of it came.
// That is 0 if there is no team, if one of them has no place, or if they spell no text.
func spelt(all []adsb.Track) (message []byte, copies int) {
	members := slices.DeleteFunc(slices.Clone(all), func(a adsb.Track) bool { return !strings.HasPrefix(a.CallSign, teamCode) })
	if len(members) == 0 || slices.ContainsFunc(members, func(a adsb.Track) bool { return !a.Placed }) {
		return nil, 0
	}
	slices.SortFunc(members, func(a, b adsb.Track) int { return cmp.Compare(a.Longitude, b.Longitude) })
	message, err := hex.DecodeString(strings.Join(list.Map(members, func(a adsb.Track) string { return a.CallSign[len(teamCode):] }), ""))
	if err != nil || len(message) == 0 || !lesson.IsText(message) {
		return nil, 0
	}
	return message, slices.Min(list.Map(members, func(a adsb.Track) int { return a.Names }))
}
