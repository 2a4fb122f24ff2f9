package livepage

import (
	"encoding/json"
	"fmt"
	"strings"

	"github.com/iqbook/iqbook/internal/base/stored"
	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/internal/course/work"
)

// Tab is one in any browser.
type Tab interface {
	// Visit returns once the page has loaded.
	Visit(address string) error
	// Evaluate returns the string that a JavaScript expression, or its promise, gives.
	Evaluate(expression string) (string, error)
}

// Result is what a cell shows once it has run.
type Result struct {
	Failed  bool
	Seconds float64 // from its button to its end
	// Printed and Shown are the text of its streams and of its other outputs, with any error last.
	Printed, Shown string
}

// Text is all of it.
func (r Result) Text() string { return r.Printed + r.Shown }

// Cell is the JavaScript for a page's code cell, counting from 0.
func Cell(index int) string {
	return fmt.Sprintf(`document.querySelectorAll(".iqbook-cell")[%d]`, index)
}

const awaitResult = `(async (cell, press) => {
	const started = performance.now();
	if (press) cell.querySelector(".iqbook-buttons button").click();
	await new Promise((resolve, reject) => {
		const look = () => /done|failed/.test(cell.dataset.state) && resolve();
		new MutationObserver(look).observe(cell, {attributeFilter: ["data-state"]});
		setTimeout(() => reject(new Error("the cell has not ended: " + document.getElementById("iqbook-toolbar").innerText)), 300e3);
		look();
	});
	const texts = kinds => [...cell.querySelectorAll(kinds)].map(box => box.dataset.text);
	return JSON.stringify({
		Failed: cell.dataset.state == "failed", Seconds: (performance.now() - started) / 1000,
		Printed: [...texts(".iqbook-stdout"), ...texts(".iqbook-stderr")].join(""), Shown: texts(".iqbook-shown, .iqbook-error").join("\n"),
	});
})(%s, %t)`

// Run presses a cell's Run button, and waits for it.
func Run(tab Tab, index int) (Result, error) { return await(tab, index, true) }

// Await waits for a cell that has been started some other way.
func Await(tab Tab, index int) (Result, error) { return await(tab, index, false) }

func await(tab Tab, index int, press bool) (r Result, err error) {
	text, err := tab.Evaluate(fmt.Sprintf(awaitResult, Cell(index), press))
	if err == nil {
		err = json.Unmarshal([]byte(text), &r)
	}
	return r, err
}

// InGoNB returns the [Result] that stands for a cell's outputs in a notebook.
func InGoNB(c notebook.Cell) Result {
	r := Result{Printed: c.Printed("stdout") + c.Printed("stderr")}
	var shown []string
	for _, o := range c.Outputs {
		if r.Failed = o.Type == notebook.Error; o.Type != notebook.Stream {
			shown = append(shown, o.Content("text/plain")+o.ErrorValue)
		}
	}
	r.Shown = strings.Join(shown, "\n")
	return r
}

// Edits returns the records of a learner who has turned the cells of one notebook into those of another.
func Edits(from, to *notebook.Notebook) work.Records {
	records, changed := work.Records{}, to.CodeCells()
	for i, c := range from.CodeCells() {
		if changed[i].Original != c.Original {
			data, _ := stored.Work.Encode(work.Edit{Cell: c, Source: changed[i].Original, Time: 1}) // strings always can be
			records[fmt.Sprintf("cells/%s/%d.json", from.Lesson, i)] = string(data)
		}
	}
	return records
}

// Store puts records into the storage of the site that the tab is at.
func Store(tab Tab, records work.Records) error {
	data, _ := json.Marshal(records) // likewise
	_, err := tab.Evaluate(fmt.Sprintf(`Object.entries(%s).forEach(([name, text]) => localStorage.setItem("iqbook/" + name, text)) ?? ""`, data))
	return err
}
