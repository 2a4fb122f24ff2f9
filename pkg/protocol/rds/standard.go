package rds

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/pkg/protocol"
)

// searchCost, in bits, is that of the places, carriers and repairs that are tried. One group alone does not pay it.
const searchCost = 4 * checkBits

// Standard is the [protocol.Standard] for the data of broadcast FM.
type Standard struct{}

// Suits is true of I/Q or a multiplex that is fast enough, and long enough for two groups. FM must stand out from the noise to be heard.
func (Standard) Suits(s protocol.Sight) bool {
	return s.Rate >= leastRate && s.Rate <= mostRate && s.Seconds >= 2*groupSeconds && s.Width > 0
}

// Frames is the function of that name.
func (Standard) Frames(ctx context.Context, x protocol.Source, rate float64) ([]protocol.Frame, error) {
	return Frames(ctx, x, rate)
}

// Read gives the groups of each station in turn, the strongest first. Its text has a line for each: the RadioText, or else the name.
func (Standard) Read(frames []protocol.Frame) protocol.Reading {
	r := protocol.Reading{Name: "RDS", Lesson: "fm", Modulation: "BPSK", Baud: BitRate, OtherBaud: 2 * BitRate}
	var texts, names []string
	for _, h := range Stations(frames) {
		for _, g := range h.Groups {
			r.Packets = append(r.Packets, protocol.Packet{Hex: g.String(), Says: h.describe(g)})
		}
		if text := cmp.Or(h.Text, strings.TrimSpace(h.Name)); text != "" && !slices.Contains(texts, text) {
			texts = append(texts, text)
		}
		names = append(names, fmt.Sprintf("%q, with PI code %04x", h.Name, h.PI))
	}
	if len(r.Packets) > 0 {
		r.Checked, r.Evidence, r.Text = true, float64(4*checkBits*len(r.Packets)-searchCost), strings.Join(texts, "\n")
		r.Why = "On a subcarrier at 57 kHz within broadcast FM, each group's four check words fit. Stations: " + strings.Join(names, "; ") + "."
	}
	return r
}

func (s Station) describe(g Group) string {
	version := 'A'
	if g[1]&versionB != 0 {
		version = 'B'
	}
	words := fmt.Sprintf("PI %04x, group %d%c", g[0], g[1]>>typeShift, version)
	switch g[1] >> typeShift {
	case nameType:
		words += fmt.Sprintf(": part of the name %q", s.Name)
	case textType:
		words += ": part of a RadioText"
	}
	return words
}
