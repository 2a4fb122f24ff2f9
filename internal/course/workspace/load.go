package workspace

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/internal/course/work"
)

// Load takes in work that a browser saved, and returns the notebooks that now hold its edits.
// A notebook that was edited here too stays as it is, and the browser's goes beside it.
func (w *Workspace) Load(ctx context.Context, records work.Records) (notebooks []string, err error) {
	offered := w.handout.Offered(w.opts.Course)
	for _, name := range records.Lessons() {
		at := slices.IndexFunc(offered, func(l lesson.Lesson) bool { return l.Name == name })
		if at < 0 {
			w.say("This workspace has no lesson named %s, so that work stays in the file alone.", name)
			continue
		}
		for file, content := range records.Progress(name) {
			if !w.exists(file) {
				if err := w.write(file, []byte(content)); err != nil {
					return nil, err
				}
			}
		}
		written, err := w.loadEdits(ctx, offered[at], records)
		if err != nil {
			return nil, err
		}
		if written != "" {
			notebooks = append(notebooks, written)
		}
	}
	return notebooks, w.UpdateOutline()
}

// loadEdits returns the name of the notebook that holds the lesson's edits, or "" if there are none.
func (w *Workspace) loadEdits(ctx context.Context, l lesson.Lesson, records work.Records) (string, error) {
	edited, err := w.handout.Notebook(w.opts.Course, l)
	if err != nil {
		return "", err
	}
	ours := edited.Fingerprint()
	if edited.Apply(records); edited.Fingerprint() == ours {
		return "", nil
	}
	if err := w.updateNotebook(l); err != nil {
		return "", err
	}
	name := w.Notebook(l)
	if found := w.readNotebook(name); found != nil && found.Fingerprint() == ours {
		err = w.adoptYourTurn(ctx, l, records)
	} else if name = w.placeBeside(name, edited); w.exists(name) {
		return name, nil
	}
	if err != nil {
		return "", err
	}
	data, err := edited.Encode()
	if err != nil {
		return "", err
	}
	return name, w.write(name, data)
}

// placeBeside returns the first of name, NAME.browser.ipynb, NAME.browser-2.ipynb and so on that is free, or holds nb already.
func (w *Workspace) placeBeside(name string, nb *notebook.Notebook) string {
	stem := strings.TrimSuffix(name, ".ipynb") + ".browser"
	for n, place := 1, name; ; n++ {
		if found := w.readNotebook(place); found != nil && found.Fingerprint() == nb.Fingerprint() {
			return place
		} else if !w.exists(place) {
			w.say("Kept your edited %s. The browser's version is beside it.", name)
			return place
		}
		if place = stem + ".ipynb"; n > 1 {
			place = fmt.Sprintf("%s-%d.ipynb", stem, n)
		}
	}
}

// adoptYourTurn makes the browser's personal capture here, if the learner has begun on it.
func (w *Workspace) adoptYourTurn(ctx context.Context, l lesson.Lesson, records work.Records) error {
	key := records.Key(l.Name)
	if w.handout != nil || l.YourTurn == nil || key == "" || !records.TookTurn(l.Name) {
		return nil
	}
	name := lesson.YourTurnName(*l.YourTurn)
	if w.exists(name) {
		if err := w.setAside(name); err != nil {
			return err
		}
	}
	if _, err := w.makeYourTurn(ctx, l, name, lesson.PersonalSignal(key)); err != nil {
		return err
	}
	return w.UpdateCaptures(ctx, l)
}
