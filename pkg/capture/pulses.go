package capture

import "github.com/iqbook/iqbook/internal/base/pulselist"

func isPulses(head []byte) bool { return pulselist.Is(head) }

// readPulses keeps only the list, and draws the samples as they are read.
func readPulses(c *contents) (layout, error) {
	envelope, err := pulselist.Read(c.inOrder())
	if err != nil {
		return layout{}, err
	}
	return layoutOf("list of pulses", envelope.Found, oneExtent(watcher{c.source, envelope}, 0, envelope.Size())), nil
}
