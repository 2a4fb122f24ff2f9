package main

import (
	"cmp"
	"context"
	"encoding/json"
	"os"
	"regexp"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/iqbook/iqbook/internal/jupyter/page"
	"github.com/iqbook/iqbook/internal/jupyter/program"
)

// execute runs a cell, and returns the content of the reply.
func (k *kernel) execute(r request) object {
	if k.interrupts.Load() != r.interrupts {
		return object{"status": "aborted"} // Interrupt ends a Run All
	}
	asked := struct {
		Code    string
		Silent  bool
		Counted bool `json:"store_history"`
	}{Counted: true}
	_ = json.Unmarshal(r.content, &asked) // what is missing keeps its default
	if asked.Counted && !asked.Silent {
		k.count++
	}
	if !asked.Silent {
		k.publish(r.message, "execute_input", object{"code": asked.Code, "execution_count": k.count})
	}

	cells, at, id := k.notebook(r.message, asked.Code)
	p := program.New(cells, at)
	report := p.Unreadable()
	if report == nil {
		report = k.run(r, p)
	}
	if report == nil || report.Kind != program.CompileError {
		k.remember(id, asked.Code)
	}
	if report == nil || k.gonb.alive.Err() != nil {
		return object{"status": "ok", "execution_count": k.count, "user_expressions": object{}}
	}
	failure := object{"ename": report.Kind, "evalue": report.Text, "traceback": strings.Split(report.Text, "\n")}
	k.publish(r.message, "error", failure)
	failure["status"], failure["execution_count"] = "error", k.count
	return failure
}

// programEnd is GoNB's error for a program that ran and failed.
var programEnd = regexp.MustCompile(`^(exit status \d+|signal: .+)$`)

// run has GoNB build and run a program, and returns why it failed, or nil.
func (k *kernel) run(r request, p *program.Program) *program.Report {
	shown := k.page(r)
	for _, note := range p.Notes() {
		shown.Note(note)
	}
	k.gonb.forget()

	var watching sync.WaitGroup
	var stoppedFor string
	ctx, done := context.WithCancel(context.Background())
	watching.Go(func() { stoppedFor = k.watch(ctx, r, shown) })
	r.metadata = []byte("{}")
	reply := k.gonb.ask(r.with(object{"code": p.Source(), "silent": false, "store_history": true}), func(m message) { k.relay(m, shown) })
	done()
	watching.Wait()

	var result struct{ Status, Evalue string }
	_ = json.Unmarshal(reply.content, &result) // there is none if GoNB has died
	failed := result.Status == "error"
	crash := shown.Close(failed)
	switch {
	case !failed && stoppedFor == "":
		return nil
	case stoppedFor != "" || crash != "":
		return p.Crashed(crash, k.gonb.mainGo(), stoppedFor)
	case !programEnd.MatchString(result.Evalue):
		return p.Uncompiled(result.Evalue, k.gonb.mainGo())
	case k.interrupts.Load() != r.interrupts:
		return program.Interrupted
	case result.Evalue == "signal: killed":
		return &program.Report{Kind: program.Stopped, Text: "The system killed this cell, most likely for lack of memory."}
	}
	return program.Ended(result.Evalue)
}

// lastWords is how long a program has to say where it was.
const lastWords = 5 * time.Second

// watch stops a cell that takes too much, until ctx ends, and returns why if it did.
func (k *kernel) watch(ctx context.Context, r request, shown *page.Page) (why string) {
	family := family{parent: k.gonb.process.Pid}
	var stopped time.Time
	tick := time.NewTicker(watchEvery)
	defer tick.Stop()
	for {
		select {
		case <-ctx.Done():
			return why
		case <-tick.C:
		}
		if k.interrupts.Load() != r.interrupts {
			// GoNB overlooks an interrupt that comes while it is building.
			_ = k.gonb.process.Signal(os.Interrupt)
		}
		largest, held := family.measure()
		switch {
		case largest == 0:
		case why != "" && time.Since(stopped) > lastWords:
			send(largest, syscall.SIGKILL)
		case why == "":
			if why = cmp.Or(shown.Flooded(), tooMuchMemory(held)); why != "" {
				stopped = time.Now()
				send(largest, syscall.SIGQUIT) // at which Go prints its stack
			}
		}
	}
}

// send signals a process, unless it has just ended.
func send(pid int, signal os.Signal) {
	if process, err := os.FindProcess(pid); err == nil {
		_, _ = process.Signal(signal), process.Release()
	}
}
