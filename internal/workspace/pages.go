package workspace

import (
	"io/fs"

	"github.com/iqbook/iqbook/internal/answers"
)

// updatePages puts the reference pages beside the notebooks, and refreshes those that are untouched.
func (w *Workspace) updatePages() error {
	if w.opts.Pages == nil {
		return nil
	}
	names, err := fs.Glob(w.opts.Pages, "*.md")
	if err != nil {
		return err
	}
	for _, name := range names {
		data, err := fs.ReadFile(w.opts.Pages, name)
		if err != nil {
			return err
		}
		ours, written := answers.Digest(data), w.state.Pages[name]
		found, _ := hashFile(w.path(name)) // what cannot be read is not ours
		if found != ours && w.exists(name) && (found == "" || found != written) {
			if written != ours {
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
