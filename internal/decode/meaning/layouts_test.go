package meaning

import (
	"maps"
	"slices"
	"strings"
	"testing"
)

const preamble = "10101010101010101010101010101010" + "1101001110010001"

// layouts are the ways in which a message may come. least is the percentage that must
// be read exactly. Junk beside a message is sometimes a letter, so some cannot be.
var layouts = []struct {
	name  string
	least int
	send  func(s *sender, text string) received
}{
	{"alone", 92, func(s *sender, text string) received { return s.signal(0.1, s.spell(text)) }},
	{"after a preamble", 90, func(s *sender, text string) received {
		return s.signal(0.1, s.junk(s.IntN(20))+preamble+s.spell(text)+strings.Repeat("0", s.IntN(30)))
	}},
	{"among junk", 80, func(s *sender, text string) received {
		return s.signal(0.1, s.junk(s.IntN(500))+s.spell(text)+s.junk(s.IntN(500)))
	}},
	{"repeated and cut, in noise", 90, func(s *sender, text string) received {
		all := strings.Repeat(s.spell(text+s.pick("", " | ", "\n", " ")), 40)
		return s.signal(0.45, all[s.IntN(100):len(all)-s.IntN(100)])
	}},
	{"repeated, with 4% of bits wrong", 85, func(s *sender, text string) received {
		all := []byte(strings.Repeat(s.spell(text+" | "), 40))
		for n := range all {
			if s.IntN(25) == 0 {
				all[n] ^= 1
			}
		}
		return s.signal(0.1, string(all[s.IntN(100):]))
	}},
	{"two to four copies", 88, func(s *sender, text string) received {
		return s.signal(0.1, s.junk(s.IntN(60))+strings.Repeat(s.spell(text+s.pick("", " | ", "\n", " ")), 2+s.IntN(3))+s.junk(s.IntN(60)))
	}},
	{"no copy whole", 80, func(s *sender, text string) received {
		all := strings.Repeat(s.spell(text+s.pick(" | ", "\n")), 2)
		return s.signal(0.1, all[10+s.IntN(20):len(all)-35-s.IntN(10)])
	}},
	{"with slips", 88, func(s *sender, text string) received {
		signal := s.signal(0.4, strings.Repeat(s.spell(text+" | "), 40))
		for range 8 {
			symbols := signal.Symbols[0]
			s.turn(symbols[s.IntN(len(symbols)):])
			at := s.IntN(len(symbols) - 1)
			signal.Symbols[0] = slices.Concat(symbols[:at+1], symbols[at+2*s.IntN(2):])
		}
		return signal
	}},
	{"once a burst, in noise", 85, func(s *sender, text string) received {
		var bursts []string
		for spelt := s.spell(text); len(bursts) < 20; {
			bursts = append(bursts, s.junk(s.width()*s.IntN(12))+preamble+spelt+s.junk(s.IntN(30)))
		}
		return s.signal(0.4, bursts...)
	}},
	{"with junk between copies", 85, func(s *sender, text string) received {
		all, spelt := "", s.spell(text)
		for range 12 {
			all += s.junk(12*(2+s.IntN(12))) + spelt + strings.Repeat("0", 12-len(spelt)%12)
		}
		return s.signal(0.33, all)
	}},
	{"spread over bursts", 80, func(s *sender, text string) received {
		var bursts []string
		for piece := range slices.Chunk([]byte(text), (len(text)+2)/3) {
			bursts = append(bursts, preamble+s.spell(string(piece)))
		}
		return s.signal(0.1, bursts...)
	}},
}

func testLayouts(t *testing.T, rounds, slack int) {
	for _, layout := range layouts {
		right, total := 0, 0
		for round := range rounds {
			for n, scheme := range schemes {
				s := newSender(scheme, uint64(100*round+n))
				if s.framing = s.pick("8H", "8H", "8H", "8L", "7H", "7L"); s.width() == 1 && s.IntN(4) == 0 {
					s.framing = s.pick("8N1", "8E1", "7E1")
				}
				text := s.pick(s.flag(), s.flag(), s.prose())
				r := read(t.Context(), layout.send(s, text), "")
				if total++; r.Text == text {
					right++
				} else {
					t.Logf("%s, round %d, %s, %s: read %.90q, not %q", layout.name, round, scheme, s.framing, r.Text, text)
				}
			}
		}
		if t.Logf("%s: %d of %d", layout.name, right, total); 100*right < (layout.least-slack)*total {
			t.Errorf("%s: only %d of %d were read exactly", layout.name, right, total)
		}
	}
}

func TestLayouts(t *testing.T) { testLayouts(t, 1, 12) }

// meaningless are bits that hold no message.
var meaningless = map[string]func(s *sender) []string{
	"random": func(s *sender) []string { return []string{s.junk(24 << s.IntN(7))} },
	"periodic": func(s *sender) []string {
		return []string{s.junk(s.IntN(20)) + strings.Repeat(s.junk(1+s.IntN(32)), 3+s.IntN(60))}
	},
	"sensor": func(s *sender) []string {
		return slices.Repeat([]string{preamble[s.IntN(48):] + s.junk(24+s.IntN(48))}, 1+s.IntN(12))
	},
	"counting": func(s *sender) (bursts []string) {
		for fixed := s.junk(32); len(bursts) < 12; {
			bursts = append(bursts, preamble[16:]+fixed+s.junk(12))
		}
		return bursts
	},
	"pulse-coded": func(s *sender) []string {
		codes := [][2]string{{"100", "110"}, {"1000", "1110"}, {"10", "100"}, {"01", "10"}, {"00", "11"}, {"100", "10000"}}[s.IntN(6)]
		return []string{strings.NewReplacer("0", codes[0], "1", codes[1]).Replace(s.junk(24 + s.IntN(200)))}
	},
}

// falseAlarms returns how many of so many meaningless inputs, in each scheme, are read as messages.
func falseAlarms(t *testing.T, rounds int, schemes []string, names ...string) (alarms, total int) {
	for _, name := range names {
		for n, scheme := range schemes {
			for round := range rounds {
				s := newSender(scheme, uint64(100*round+n))
				r := read(t.Context(), s.signal(0.15*float64(s.IntN(4)), meaningless[name](s)...), "")
				if total++; r.Evidence > 0 || r.Text != "" || r.Payload != nil {
					t.Logf("%s, round %d, %s: read %.60q, with %.1f bits", name, round, scheme, r.Payload, r.Evidence)
					alarms++
				}
			}
		}
	}
	return alarms, total
}

func TestNoMessageInMeaninglessBits(t *testing.T) {
	if alarms, total := falseAlarms(t, 2, schemes, slices.Sorted(maps.Keys(meaningless))...); alarms > 0 {
		t.Errorf("%d of %d were read as messages", alarms, total)
	}
}
