package wifi

import (
	"regexp"
	"strings"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/protocol/wifi"
)

var flagShape = regexp.MustCompile(`[A-Za-z]\w{2,}\{[\w !?.'@$+-]{4,}\}`)

// messageIn returns the most telling thing that the frames say, how often they
// say it, and what kind of thing it is. It is "" if they say nothing readable.
func messageIn(frames [][]byte) (message string, copies int, what string) {
	names := namesIn(frames)
	var flags, texts []string
	for _, name := range names {
		flags = append(flags, flagShape.FindAllString(name, 1)...)
	}
	for _, frame := range frames {
		if wifi.NetworkName(frame) != "" || wifi.IsEncrypted(frame) {
			continue
		}
		flags = append(flags, flagShape.FindAllString(string(frame), 1)...)
		texts = append(texts, wifi.Texts(frame)...)
	}
	for _, kind := range []struct {
		what  string
		found []string
	}{{"a flag that the frames carry", flags}, {"the commonest name of a network", names}, {"the commonest text in the frames", texts}} {
		if message, copies = list.Commonest(kind.found); copies > 0 {
			return message, copies, kind.what
		}
	}
	return "", 0, ""
}

// namesIn joins a name that is full in the midst of a flag to the next, as our transmitter splits them.
func namesIn(frames [][]byte) (names []string) {
	var open, previous string
	for _, frame := range frames {
		name := wifi.NetworkName(frame)
		if name == "" {
			continue
		}
		if open != "" && name != previous {
			names[len(names)-1] += name
		} else {
			names = append(names, name)
		}
		if open, previous = names[len(names)-1], name; len(name) < longestName || strings.Count(open, "{") <= strings.Count(open, "}") {
			open = ""
		}
	}
	return names
}
