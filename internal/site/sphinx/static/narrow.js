// For narrow screens: stacks a table of prose that is too wide, says so where a
// box scrolls sideways, and lets a figure that has been shrunk to fit be zoomed.
// It zooms in place, so a slider still works.
"use strict";

(() => {
  // Below this share of its width, a figure's labels are hard to read.
  const legible = 0.85;

  /** @param {HTMLElement} box */
  const overflows = (box) => box.scrollWidth > box.clientWidth + 1;

  /**
   * Turns each row into a list of its cells, under the names of their columns.
   * @param {HTMLElement} box
   */
  function stackIfTooWide(box) {
    const headings = box.querySelectorAll("th");
    box.querySelectorAll("td").forEach((cell) => (cell.dataset.column = headings[cell.cellIndex]?.textContent ?? ""));
    box.classList.remove("iqbook-stacked");
    box.classList.toggle("iqbook-stacked", overflows(box));
  }

  /** @param {HTMLElement} box */
  function markIfItScrolls(box) {
    const scrolls = overflows(box);
    box.classList.toggle("iqbook-scrolls", scrolls);
    if (scrolls) {
      box.tabIndex = 0; // for the arrow keys
    } else {
      box.removeAttribute("tabindex");
    }
  }

  /**
   * @param {HTMLElement} box
   * @param {HTMLImageElement} figure
   * @returns {() => void} what to call when the box has a new size
   */
  function addZoom(box, figure) {
    const button = box.appendChild(Object.assign(document.createElement("button"), { className: "iqbook-zoom", hidden: true }));
    const zoomed = () => box.classList.contains("iqbook-zoomed");
    /**
     * @param {boolean} on
     * @param {number} across the point to bring to the middle, from 0 at the left to 1
     */
    const zoom = (on, across = 0) => {
      box.classList.toggle("iqbook-zoomed", on);
      button.textContent = on ? "Fit to the page" : "Zoom in";
      markIfItScrolls(box);
      if (on) box.scrollLeft = across * box.scrollWidth - box.clientWidth / 2;
    };
    button.textContent = "Zoom in";
    button.addEventListener("click", () => zoom(!zoomed()));
    box.addEventListener("click", ({ target, offsetX }) => {
      if (target instanceof HTMLImageElement && !button.hidden) zoom(!zoomed(), offsetX / target.width);
    });
    box.addEventListener("keydown", ({ key }) => {
      if (key === "Escape") zoom(false);
    });
    return () => {
      button.hidden = box.clientWidth >= legible * Number(figure.getAttribute("width"));
      if (button.hidden && zoomed()) zoom(false);
    };
  }

  /** @type {WeakMap<Element, () => void>} */
  const onResize = new WeakMap();
  // It also reports a box that has just been unfolded. A box grows when it is
  // marked, which must wait for the next frame, or the browser reports a loop.
  const observer = new ResizeObserver((entries) =>
    requestAnimationFrame(() => entries.forEach(({ target }) => (target.isConnected ? onResize.get(target)?.() : observer.unobserve(target)))),
  );
  /** @param {EventTarget | null} box */
  function watch(box) {
    if (!(box instanceof HTMLElement)) return;
    const figure = box.querySelector("img");
    const offerZoom = figure && addZoom(box, figure);
    onResize.set(box, () => {
      offerZoom?.();
      if (box.matches(".table-wrapper")) stackIfTooWide(box);
      markIfItScrolls(box);
    });
    observer.observe(box);
  }
  document.querySelectorAll("article :is(.iqbook-box, .table-wrapper)").forEach(watch);
  // A cell that has been run makes new boxes.
  document.addEventListener("iqbook-box", ({ target }) => watch(target));
})();
