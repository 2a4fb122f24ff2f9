package workspace

import (
	"context"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/course/lesson"
)

// yourTurnState is all that is kept of a personal capture. Its flag and seed
// are forgotten once it is made, so only decoding it can reveal them.
type yourTurnState struct {
	File   string `json:"file"`
	SHA256 string `json:"sha256"`
	Answer string `json:"answer"` // the digest of its flag
}

// layYourTurn returns the digest of the flag in the lesson's personal capture,
// which it makes, with a new flag, if there is none.
func (w *Workspace) layYourTurn(ctx context.Context, l lesson.Lesson, changed onChanged) (answer string, err error) {
	if l.YourTurn == nil {
		return "", nil
	}
	name := lesson.YourTurnName(*l.YourTurn)
	if w.exists(name) {
		known := w.knownYourTurn(l)
		found, _ := HashFile(w.path(name)) // what cannot be read is not ours
		switch {
		case known.Answer != "" && (found == known.SHA256 || known.SHA256 == "" && changed == keepChanged):
			return known.Answer, w.record(l.Name, func(s *lessonState) { s.YourTurn = known })
		case changed == keepChanged:
			w.say("Kept %s, whose flag iqbook cannot confirm. To set it aside and get a new one: %s", name, w.opts.Command("reset "+l.Name))
			return known.Answer, nil
		}
		if err := w.setAside(name); err != nil {
			return "", err
		}
	}
	return w.makeYourTurn(ctx, l, name, w.opts.Personal(l))
}

// knownYourTurn falls back on the answers file, which outlives a lost state.
func (w *Workspace) knownYourTurn(l lesson.Lesson) yourTurnState {
	if known := w.state.Lessons[l.Name].YourTurn; known.File == l.YourTurn.File {
		return known
	}
	set, _ := answers.Load(w.path(answers.Path)) // without it, nothing is known
	return yourTurnState{File: l.YourTurn.File, Answer: set[l.Name].YourTurn}
}

func (w *Workspace) makeYourTurn(ctx context.Context, l lesson.Lesson, name string, signal lesson.Signal) (answer string, err error) {
	draft, digest, err := Draft(ctx, signal, *l.YourTurn, w.dir, name, w.opts.Log)
	if err != nil {
		return "", err
	}
	defer draft.Discard()
	made := yourTurnState{File: l.YourTurn.File, SHA256: digest, Answer: answers.Digest([]byte(signal.Message))}
	// Recorded first: a capture must never exist whose flag cannot be confirmed.
	if err := w.record(l.Name, func(s *lessonState) { s.YourTurn = made }); err != nil {
		return "", err
	}
	return made.Answer, draft.Commit()
}
