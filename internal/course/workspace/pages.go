package workspace

import (
	"cmp"

	"github.com/iqbook/iqbook/internal/base/answers"
)

// updatePages puts the reference pages beside the notebooks, and refreshes those that are untouched.
func (w *Workspace) updatePages() error {
	pages, err := w.handout.Pages(w.opts.Course, w.opts.Pages)
	if err != nil || pages == nil {
		return err
	}
	for _, page := range pages {
		name, data := page.Name, page.Data
		ours, written := answers.Digest(data), w.state.Pages[name]
		found, _ := HashFile(w.path(name)) // what cannot be read is not ours
		if w.outdated() && w.exists(name) {
			continue
		}
		if found != ours && w.exists(name) && (found == "" || found != written && found != w.state.FirstPages[name]) {
			if cmp.Or(written, w.state.FirstPages[name]) != ours {
				w.say("Kept your %s, which differs from ours. To get ours, rename yours and run: %s", name, w.opts.Command("lab"))
			}
			continue
		}
		if found != ours {
			if err := w.write(name, data); err != nil {
				return err
			}
		}
		if w.state.Pages == nil {
			w.state.Pages = map[string]string{}
		}
		w.state.Pages[name] = ours
	}
	return w.saveState()
}
