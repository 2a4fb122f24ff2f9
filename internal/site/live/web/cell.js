// One cell on the page: its code, its buttons and its result.

import * as store from "./store.js";
import { lesson, make } from "./toolbar.js";

/**
 * What a cell asks of the page.
 * @typedef {object} Page
 * @property {(cell: Cell) => void} run
 * @property {() => void} stop
 * @property {(cell: Cell) => void} addBelow
 * @property {() => void} rearrange
 * @property {(cell: Cell, name: string) => Promise<Live.Members | null>} members
 */

/** A name that sorts by time, and that no other tab makes. */
export const newName = () => `${Date.now().toString(36)}-${Math.random().toString(36).slice(2, 8)}`;

export class Cell {
  number = 0;
  ran = false;
  /** @type {import("@codemirror/view").EditorView | undefined} */
  editor;
  #page;
  #record = ""; // that holds the source
  /** @type {string | undefined} That record, as this tab last saw it. */
  #seen;
  /** @type {Live.Version[]} */
  #others = [];

  /**
   * @param {Page} page
   * @param {number} index among the lesson's cells: its own, or that of the one that it follows
   * @param {HTMLElement} element
   * @param {string} added its name, if it is the learner's own
   */
  constructor(page, index, element, added = "") {
    this.#page = page;
    this.index = index;
    this.element = element;
    this.added = added;
    this.given = lesson.cells[index];
    this.source = this.original;
    this.code = /** @type {HTMLElement} */ (element.querySelector(".highlight-go") ?? element.appendChild(make("div", {})));
    this.code.tabIndex = 0;
    this.label = make("span", { className: "iqbook-label" });
    this.runButton = make("button", { onclick: () => page.run(this) }, "Run");
    this.stopButton = make("button", { onclick: () => (this.runButton.focus(), page.stop()), hidden: true }, "Stop");
    this.undoButton = make("button", { onclick: () => (added ? this.#delete() : this.reset()) }, added ? "Delete" : "Reset");
    this.addButton = make("button", { onclick: () => page.addBelow(this) }, "Add a cell");
    this.notices = make("div", { className: "iqbook-notices" });
    this.result = make("div", { className: "iqbook-output iqbook-result", tabIndex: -1, role: "group" });
    this.code.after(make("div", { className: "iqbook-buttons" }, this.runButton, this.undoButton, this.addButton, this.stopButton, this.label), this.notices);
    element.append(this.result);
  }

  get original() {
    return this.added ? "" : this.given.cell.original;
  }

  /** @param {Record<string, string>} records */
  relabel(records) {
    const name = `cell ${this.number}`;
    const solved = !this.added && this.given.goal && records[this.given.goal];
    this.label.textContent = solved ? `✓ solved · ${name}` : name;
    this.undoButton.hidden = !this.added && this.source === this.original;
    this.runButton.ariaLabel = `Run ${name}`;
    this.undoButton.ariaLabel = `${this.undoButton.textContent} ${name}`;
    this.addButton.ariaLabel = `Add a cell below ${name}`;
    this.result.ariaLabel = `Result of ${name}`;
    this.editor?.contentDOM.setAttribute("aria-label", `Code of ${name}`);
  }

  /** @param {typeof import("./editor.js")} editors */
  makeEditable({ makeEditor }) {
    if (this.editor) return;
    const focused = this.code.contains(document.activeElement);
    this.editor = makeEditor(this.source, {
      changed: (source) => source !== this.source && this.save(source),
      members: (name) => this.#page.members(this, name),
    });
    // The theme takes / and Escape for its search, from anything but a plain field.
    this.editor.dom.addEventListener("keydown", (event) => event.stopPropagation());
    this.code.replaceWith(this.editor.dom);
    this.code = this.editor.dom;
    if (focused) this.editor.focus();
  }

  /**
   * Stores a new version. One that another tab has stored meanwhile is not written over.
   * @param {string} source
   * @param {string} [record] in place of the cell's own
   */
  save(source, record) {
    const records = store.all();
    if (!this.#record || records[this.#record] !== this.#seen) this.#record = `cells/${lesson.name}/${newName()}.json`;
    // The latest version is the one in place, and another machine's clock may be ahead.
    const times = [this.#seen, ...this.#others.map((other) => records[other.record])].map((text) => JSON.parse(text ?? "{}").time ?? 0);
    const time = Math.max(Date.now(), ...times) + 1;
    this.#record = record ?? this.#record;
    this.#seen = JSON.stringify({ version: 1, ...this.given.cell, added: this.added, source, time });
    this.#setSource(source);
    store.put(this.#record, this.#seen);
  }

  /** @param {string} source */
  #setSource(source) {
    this.source = source;
    const doc = this.editor?.state.doc;
    if (doc && doc.toString() !== source) this.editor?.dispatch({ changes: { from: 0, to: doc.length, insert: source }, userEvent: "replace" });
  }

  /** Ctrl+Z undoes it. */
  reset() {
    this.save(this.original);
    this.editor?.focus();
    this.#page.rearrange();
  }

  #delete() {
    if (this.source.replace("%%", "").trim() && !confirm(`Delete cell ${this.number}, and its code?`)) return;
    if (this.element.dataset.state === "running") this.#page.stop();
    this.#forget(this.#record);
  }

  /** @param {string} record */
  #forget(record) {
    store.put(record, null);
    this.#page.rearrange();
  }

  /**
   * @param {Live.Placed} placed
   * @param {Record<string, string>} records that it was made from
   */
  place({ record, source, changed, others }, records) {
    [this.#record, this.#seen, this.#others] = [record, records[record], others ?? []];
    this.#setSource(source);
    if (source !== this.original) this.#dropStoredResult();
    const notices = this.#others.map((other) => {
      const use = () => (this.save(other.source, other.record), this.#page.rearrange());
      const drop = () => confirm("Delete this version?") && this.#forget(other.record);
      const buttons = [make("button", { onclick: use }, "Use this one"), make("button", { onclick: drop }, "Delete")];
      return aside("Another version of yours, from another tab, a file or an earlier lesson. It does not run.", other.source, ...buttons);
    });
    if (changed) notices.unshift(aside("The lesson's own version of this cell has changed since you edited it. Yours is above, and this is the new one.", this.original));
    this.notices.replaceChildren(...notices);
  }

  #dropStoredResult() {
    this.element.querySelector(":scope > :is(.iqbook-spoiler, .iqbook-output:not(.iqbook-result))")?.remove();
  }

  /** @param {"waiting" | "running" | "done" | "failed" | "idle"} state */
  setState(state) {
    this.element.dataset.state = state;
    this.stopButton.hidden = state !== "running";
    this.result.ariaBusy = String(state === "running");
  }

  /** Removes the last result, once there is something to put in its place. */
  clear() {
    this.#dropStoredResult();
    this.result.replaceChildren();
  }

  /** @param {Live.Output} output Its HTML is the library's, which escapes all text. */
  show(output) {
    const kind = output.kind === "print" ? `iqbook-${output.stream}` : "iqbook-shown";
    const last = /** @type {HTMLElement | null} */ (this.result.lastElementChild);
    const goesOn = output.kind === "print" && last?.classList.contains(kind);
    const box = goesOn && last ? last : this.result.appendChild(make("div", { className: `iqbook-box ${kind}` }));
    box.dataset.text = (box.dataset.text ?? "") + output.text;
    if (output.kind === "show" && output.html) box.innerHTML = output.html;
    else box.replaceChildren(make("pre", {}, box.dataset.text));
    if (!goesOn) box.dispatchEvent(new Event("iqbook-box", { bubbles: true })); // for narrow.js
  }
}

/**
 * @param {string} title
 * @param {string} source
 * @param {HTMLElement[]} buttons
 */
function aside(title, source, ...buttons) {
  return make("details", { open: true }, make("summary", {}, title), make("pre", {}, source), make("div", { className: "iqbook-buttons" }, ...buttons));
}
