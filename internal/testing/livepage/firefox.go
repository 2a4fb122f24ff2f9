package livepage

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"strings"

	"github.com/coder/websocket"
	"github.com/coder/websocket/wsjson"

	"github.com/iqbook/iqbook/internal/system/proc"
)

// Firefox is a [Tab], driven by WebDriver BiDi.
type Firefox struct {
	ctx    context.Context
	socket *websocket.Conn
	tab    string
	lastID int
}

type object = map[string]any

// StartFirefox starts a headless browser, with its profile in an empty folder.
func StartFirefox(ctx context.Context, profile string) (f *Firefox, stop func(), err error) {
	program, err := exec.LookPath("firefox-esr")
	if err != nil {
		if program, err = exec.LookPath("firefox"); err != nil {
			return nil, nil, errors.New("there is no firefox-esr or firefox on PATH; install one, or run scripts/test without --full")
		}
	}
	ctx, cancel := context.WithCancel(ctx)
	said, says := io.Pipe()
	cmd := exec.Command(program, "--headless", "--no-remote", "--profile", profile, "--remote-debugging-port", "0")
	cmd.Env, cmd.Stderr = append(cmd.Environ(), "HOME="+profile), says
	ended := make(chan struct{})
	go func() {
		defer close(ended)
		_ = says.CloseWithError(proc.Run(ctx, cmd))
	}()
	stop = func() { cancel(); <-ended }
	f = &Firefox{ctx: ctx}
	if err := f.connect(said); err != nil {
		stop()
		return nil, nil, fmt.Errorf("starting Firefox: %w", err)
	}
	return f, stop, nil
}

// connect waits for Firefox to say where it listens.
func (f *Firefox) connect(said io.Reader) (err error) {
	var address string
	for lines := bufio.NewScanner(said); address == "" && lines.Scan(); {
		_, address, _ = strings.Cut(lines.Text(), "WebDriver BiDi listening on ")
	}
	go func() { _, _ = io.Copy(io.Discard, said) }()
	if f.socket, _, err = websocket.Dial(f.ctx, address+"/session", nil); err != nil { //nolint:bodyclose // Dial closes it.
		return err
	}
	f.socket.SetReadLimit(-1)
	var created struct{ Context string }
	err = errors.Join(f.call("session.new", object{"capabilities": object{}}, new(any)), f.call("browsingContext.create", object{"type": "tab"}, &created))
	f.tab = created.Context
	return err
}

func (f *Firefox) call(method string, params object, result any) error {
	f.lastID++
	err := wsjson.Write(f.ctx, f.socket, object{"id": f.lastID, "method": method, "params": params})
	var reply struct {
		ID      int
		Message string
		Result  json.RawMessage
	}
	for err == nil && reply.ID != f.lastID {
		err = wsjson.Read(f.ctx, f.socket, &reply)
	}
	if err != nil || reply.Result == nil {
		return fmt.Errorf("%s: %w %s", method, err, reply.Message)
	}
	return json.Unmarshal(reply.Result, result)
}

// Visit implements [Tab].
func (f *Firefox) Visit(address string) error {
	return f.call("browsingContext.navigate", object{"context": f.tab, "url": address, "wait": "complete"}, new(any))
}

// Evaluate implements [Tab].
func (f *Firefox) Evaluate(expression string) (string, error) {
	var ended struct {
		Result           struct{ Value string }
		ExceptionDetails *struct{ Text string }
	}
	err := f.call("script.evaluate", object{"expression": expression, "target": object{"context": f.tab}, "awaitPromise": true}, &ended)
	if ended.ExceptionDetails != nil {
		err = errors.New(ended.ExceptionDetails.Text)
	}
	return ended.Result.Value, err
}
