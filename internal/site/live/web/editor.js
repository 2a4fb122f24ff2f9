// A cell's editor: CodeMirror, coloured by live.css.

import { acceptCompletion, autocompletion, completeAnyWord } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { goLanguage } from "@codemirror/lang-go";
import { bracketMatching, indentOnInput, indentUnit, syntaxHighlighting } from "@codemirror/language";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";

/**
 * @param {string} source
 * @param {object} cell
 * @param {(source: string) => void} cell.changed
 * @param {(name: string) => Promise<Live.Members | null>} cell.members of the package with this name
 */
export function makeEditor(source, { changed, members }) {
  /** @param {import("@codemirror/autocomplete").CompletionContext} context */
  const complete = async (context) => {
    const name = context.matchBefore(/[\w.]+\.\w*/)?.text.split(".")[0];
    if (!name) return context.explicit ? completeAnyWord(context) : null;
    const options = Object.entries((await members(name)) ?? {}).map(([label, member]) => ({ label, ...member }));
    return { from: context.matchBefore(/\w*/)?.from ?? context.pos, options, validFor: /^\w*$/ };
  };
  return new EditorView({
    doc: source,
    extensions: [
      // The page has Shift+Enter and Ctrl+Enter, which would otherwise make a new line.
      keymap.of([...["Shift-Enter", "Mod-Enter"].map((key) => ({ key, run: () => true })), { key: "Tab", run: acceptCompletion }]),
      keymap.of([...defaultKeymap, ...historyKeymap, indentWithTab]),
      [goLanguage, syntaxHighlighting(classHighlighter), indentUnit.of("\t"), indentOnInput(), bracketMatching()],
      [lineNumbers(), history(), highlightSpecialChars(), EditorView.lineWrapping],
      autocompletion({ override: [complete], icons: false }),
      EditorView.contentAttributes.of({ "aria-describedby": "iqbook-keys" }),
      EditorView.updateListener.of(({ docChanged, state }) => docChanged && changed(state.doc.toString())),
    ],
  });
}
