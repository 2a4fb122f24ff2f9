// Files that come to the page or leave it: saved work, a teacher's handout, and the reader's own captures.

import { addCell, arrange, cells } from "./cells.js";
import { ask, dropped } from "./client.js";
import { handout, keepHandout } from "./handout.js";
import * as store from "./store.js";
import { make, note } from "./toolbar.js";

/** work.LargestFile: the host refuses more, so no more is read. */
const largestWork = 32 << 20;

/**
 * @param {string} name
 * @param {BlobPart} content
 */
const download = (name, content) => make("a", { href: URL.createObjectURL(new Blob([content])), download: name }).click();

export async function saveWork() {
  download("iqbook-work.json", await ask("save", {}));
  store.noteDownloaded();
  note("file", "Your work on every lesson is in iqbook-work.json. “Load work or a handout” takes it into another browser, and `iqbook load` into JupyterLab.");
}

/** @param {File} file */
export async function loadWork(file) {
  if ((await file.slice(0, 2).text()) === "PK") return openHandout(file); // a zip file
  const gains = await ask("load", { name: file.name, text: await file.slice(0, largestWork + 1).text() });
  Object.entries(gains).forEach(([name, content]) => store.put(name, content));
  await arrange();
  note("file", Object.keys(gains).length ? `Loaded ${file.name}. All that was here is kept.` : `This browser already has all that is in ${file.name}.`);
}

/** @param {File} offered */
async function openHandout(offered) {
  const label = await ask("inspect", { name: offered.name, offered });
  const own = handout?.label.folder === label.folder ? handout.label : undefined;
  if (own && own.made > label.made && label.lessons.every((name) => own.lessons.includes(name))) {
    return note("file", `This browser already has a newer handout than ${offered.name}.`);
  }
  if (handout && !own && !confirm(`This browser has the handout for ${handout.label.name}. Replace it? The work that is here stays, and would be handed in as that of ${label.name}.`)) return;
  await keepHandout({ file: new Blob([await offered.arrayBuffer()]), label });
  // Flags that were captured before it are not those that it carries.
  label.flags.filter((flag) => !own?.flags.includes(flag)).forEach((flag) => store.put(flag, null));
  note("file", `Your teacher's captures are now in place, in: ${label.lessons.join(", ")}. When you have done, press Hand in.`);
}

export async function handIn() {
  const name = `${handout?.label.folder || "iqbook"}-handin.zip`;
  download(name, Uint8Array.from(atob(await ask("handIn", {})), (character) => character.charCodeAt(0)));
  note("file", `Your edits and flags are in ${name}. Send that to your teacher.`);
}

export async function resetLesson() {
  const edited = cells.filter((cell) => !cell.added && cell.source !== cell.original);
  if (!edited.length) return note("file", "There is nothing to reset: you have changed none of this lesson's cells.");
  if (!confirm(`Put back the lesson's own code in ${edited.length} of its cells? Your version is first saved as a file. Your progress, and cells that you added, stay.`)) return;
  await saveWork();
  edited.forEach((cell) => cell.save(cell.original));
  await arrange();
}

/**
 * Gives cells the files, and returns the cell that opens the largest, which it adds if there is none.
 * @param {File[]} files more than one if a description goes with the samples
 */
export async function openCapture(files) {
  files.forEach((file) => dropped.set(file.name, file));
  const { name } = files.reduce((a, b) => (b.size > a.size ? b : a));
  const source = await ask("open", { name });
  const naming = source.split("\n").find((line) => line.startsWith("myCapture")) ?? source;
  const above = cells.findLast(({ element }) => element.getBoundingClientRect().top < innerHeight / 2) ?? cells[0];
  note("file", `Cells can now open ${name}, until you leave or reload this page. It is not sent anywhere.`);
  return cells.find((cell) => cell.source.includes(naming)) ?? (await addCell(above, source));
}
