// The bytes of one file.

/** What is written past this goes to a Blob, which the browser keeps outside the tab's memory. */
const mostHeld = 24 << 20;
/** A Blob is read in pieces of at least this, since each read is a call to another process. */
const leastRead = 256 << 10;

/** A Blob, and then an array. Either may be empty. */
export class Contents {
  #head = new Blob();
  #tail = new Uint8Array(0);
  #used = 0; // of the tail
  #lastRead = { at: 0, bytes: new Uint8Array(0) };
  modified = Date.now();

  /** @param {Live.Content} [content] */
  constructor(content) {
    if (content instanceof Blob) this.#head = content;
    else if (content) [this.#tail, this.#used] = [content, content.length];
  }

  get size() {
    return this.#head.size + this.#used;
  }

  /** @returns {Live.Content} */
  whole() {
    const tail = this.#tail.slice(0, this.#used);
    return this.#head.size ? new Blob([this.#head, tail]) : tail;
  }

  /**
   * Returns some of the bytes from a position on: at most count, and none only at the end.
   * @param {number} at
   * @param {number} count
   */
  read(at, count) {
    const head = this.#head;
    if (at >= head.size) return this.#tail.subarray(at - head.size, Math.min(at - head.size + count, this.#used));
    if (at < this.#lastRead.at || at >= this.#lastRead.at + this.#lastRead.bytes.length) {
      const piece = head.slice(at, at + Math.max(count, leastRead));
      this.#lastRead = { at, bytes: new Uint8Array(new FileReaderSync().readAsArrayBuffer(piece)) };
    }
    return this.#lastRead.bytes.subarray(at - this.#lastRead.at, at - this.#lastRead.at + count);
  }

  /**
   * @param {number} at
   * @param {Live.Bytes} bytes
   */
  write(at, bytes) {
    const head = this.#head;
    const inHead = bytes.subarray(0, Math.max(0, head.size - at));
    if (inHead.length) this.#setHead([head.slice(0, at), inHead, head.slice(at + inHead.length)]);
    if (inHead.length === bytes.length) return;
    this.resize(Math.max(this.size, at + bytes.length));
    this.#tail.set(bytes.subarray(inHead.length), at + inHead.length - head.size);
    if (this.#used > mostHeld) {
      this.#setHead([this.#head, this.#tail.subarray(0, this.#used)]);
      this.resize(this.#head.size);
    }
  }

  /** @param {number} size */
  resize(size) {
    if (size < this.#head.size) this.#setHead([this.#head.slice(0, size)]);
    const used = size - this.#head.size;
    if (used > this.#tail.length) {
      const larger = new Uint8Array(Math.max(used, 2 * this.#tail.length));
      larger.set(this.#tail);
      this.#tail = larger;
    }
    this.#tail.fill(0, used, this.#used);
    this.#used = used;
    this.modified = Date.now();
  }

  /** @param {BlobPart[]} parts */
  #setHead(parts) {
    this.#head = new Blob(parts);
    this.#lastRead.bytes = new Uint8Array(0);
  }
}
