// What the site's builder has put in the page, and what the page has to say.

/** @param {string} name */
export const part = (name) => /** @type {HTMLElement} */ (document.getElementById(`iqbook-${name}`));

/** @type {Live.Lesson} */
export const lesson = JSON.parse(part("lesson").textContent ?? "");

/**
 * Makes an element. Text is only ever text.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 */
export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/**
 * @param {string} text
 * @param {number} [fraction] for the progress bar
 */
export function say(text, fraction) {
  if (part("status").textContent !== text) part("status").textContent = text;
  Object.assign(part("progress"), { hidden: fraction === undefined, value: fraction ?? 0 });
}

/**
 * Tells a screen reader what others can see.
 * @param {string} text
 */
export function announce(text) {
  part("spoken").textContent = text;
}

/**
 * Shows a message until it is dismissed, or another on its topic replaces it.
 * @param {HTMLElement} list
 * @param {string} topic
 * @param {string} text "" for none
 */
function post(list, topic, text) {
  const old = document.getElementById(`iqbook-about-${topic}`);
  if (old?.firstChild?.textContent === text) return;
  old?.remove();
  if (!text) return;
  const message = make("p", { id: `iqbook-about-${topic}` }, text, make("button", { onclick: () => message.remove() }, "Dismiss"));
  list.append(message);
}

/** @type {(topic: string, text: string) => void} */
export const warn = (topic, text) => post(part("warnings"), topic, text);

/** @type {(topic: string, text: string) => void} */
export const note = (topic, text) => post(part("notes"), topic, text);
