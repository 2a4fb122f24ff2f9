/**
 * Gives back an array's memory now. A worker is so seldom collected that its garbage would be a third of the tab.
 * @param {Uint8Array} bytes
 */
export function free(bytes) {
  /** @type {{transfer?(length: number): unknown}} */ (bytes.buffer).transfer?.(0);
}
