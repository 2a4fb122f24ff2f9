package satellite

import (
	"bytes"
	"cmp"
	"encoding/hex"
	"fmt"
	"math"

	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/protocol/ax25"
)

// How readable a frame is.
const (
	noText = iota
	someText
	allText
)

// solutionOf lists every frame. Its message is from the commonest of the most
// readable, and a tie goes to the earliest.
func solutionOf(heard []ax25.Reception) lesson.Solution {
	s := lesson.Solution{ConfirmedBy: lesson.ByCRC}
	counts := map[string]int{}
	for _, r := range heard {
		s.Packets = append(s.Packets, hex.EncodeToString(r.Data))
		counts[string(r.Data)]++
	}
	best := -1
	for _, r := range heard {
		info := r.Data
		if frame, err := ax25.Parse(r.Data); err == nil {
			info = frame.Info
		}
		text, readable := textIn(info)
		if copies := counts[string(r.Data)]; readable > best || readable == best && copies > s.Copies {
			best, s.Message, s.Copies, s.Payload = readable, cmp.Or(text, hex.EncodeToString(r.Data)), copies, info
		}
	}
	s.Notes = linkNotes(heard)
	switch best {
	case noText:
		s.Notes = append(s.Notes, "No frame holds text, so the message is the commonest frame in hex.")
	case someText:
		s.Notes = append(s.Notes, "The message is the readable part of a frame that is otherwise binary.")
	}
	return s
}

// textIn returns info if it is text, or else its longest stretch that reads as words.
func textIn(info []byte) (text string, readable int) {
	const shortestStretch = 8
	binary := func(r rune) bool { return (r < ' ' || r > '~') && r != '\t' && r != '\n' && r != '\r' }
	if whole := bytes.TrimRight(info, "\x00\r\n"); len(whole) > 0 && !bytes.ContainsFunc(whole, binary) {
		return string(whole), allText
	}
	for _, stretch := range bytes.FieldsFunc(info, binary) {
		if len(stretch) >= shortestStretch && len(stretch) > len(text) && bits.TextScore(bytes.ToLower(stretch)) > 0 {
			text, readable = string(stretch), someText
		}
	}
	return text, readable
}

// linkNotes says, for each pair of stations and way of sending, what was heard.
func linkNotes(heard []ax25.Reception) (notes []string) {
	var names []string
	links := map[string][]ax25.Reception{}
	for _, r := range heard {
		who, how := "With no callsigns", "not scrambled"
		if frame, err := ax25.Parse(r.Data); err == nil {
			who = fmt.Sprintf("From %v to %v", frame.Source, frame.Destination)
		}
		if r.Scrambled {
			how = "scrambled"
		}
		name := fmt.Sprintf("%s, at %.0f baud, %s", who, 1200*math.Round(r.Baud/1200), how)
		if links[name] = append(links[name], r); len(links[name]) == 1 {
			names = append(names, name)
		}
	}
	for _, name := range names {
		link := links[name]
		count := fmt.Sprintf("%d frames, the first", len(link))
		if len(link) == 1 {
			count = "1 frame,"
		}
		notes = append(notes, fmt.Sprintf("%s: %s at %.2f s on a carrier of %.0f Hz.", name, count, link[0].Start, link[0].Carrier))
	}
	return notes
}
