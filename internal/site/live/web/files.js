// A file system in memory, for a Go program. Go's package syscall calls it as it would Node's.

import { Contents } from "./contents.js";

const home = "/work";
/** A file that passes this is being written by a loop that never ends. */
const largestFile = 1 << 30;
const constants = { O_WRONLY: 1, O_RDWR: 2, O_CREAT: 64, O_EXCL: 128, O_TRUNC: 512, O_APPEND: 1024, O_DIRECTORY: 65536 };

/**
 * @param {string} code
 * @returns {never}
 */
function fail(code) {
  throw Object.assign(new Error(code), { code });
}

/** @param {string} path */
function resolve(path) {
  const parts = [];
  for (const part of (path.startsWith("/") ? path : `${home}/${path}`).split("/")) {
    if (part === "..") parts.pop();
    else if (part && part !== ".") parts.push(part);
  }
  return "/" + parts.join("/");
}

/** @param {string} path */
const parentOf = (path) => path.slice(0, path.lastIndexOf("/")) || "/";

/**
 * Makes these the files of every Go program in this worker.
 * @param {Live.Process["files"]} initial
 * @param {(stream: number, bytes: Uint8Array) => void} print
 * @param {(path: string, content: Live.Content | null) => boolean | void} [changed]
 *   Hears of each file that is closed after writing, moved or removed. It returns true to take the file away.
 * @returns {(path: string, content: Live.Content) => void} adds a file
 */
export function mount(initial, print, changed) {
  /** @type {Map<string, Contents>} */
  const files = new Map();
  const folders = new Set(["/", home, "/tmp", "/spool"]);
  /** @type {ReturnType<typeof mount>} */
  const add = (path, content) => {
    if (!path.endsWith("/")) files.set(path, new Contents(content));
    for (let folder = parentOf(path); !folders.has(folder); folder = parentOf(folder)) folders.add(folder);
  };
  Object.entries(initial).forEach(([path, content]) => add(path, content));
  /** @type {Map<number, {path: string, file?: Contents, flags: number, at: number}>} */
  const handles = new Map();
  let lastHandle = 2;

  /** @param {number} fd */
  const handle = (fd) => handles.get(fd) ?? fail("EBADF");
  /** @param {string} path @returns {Contents | undefined} none for a folder */
  const find = (path) => files.get(path) ?? (folders.has(path) ? undefined : fail("ENOENT"));
  /** @param {string} path */
  const list = (path) => [...files.keys(), ...folders].filter((other) => other !== "/" && parentOf(other) === path);
  /** @param {string} path */
  const report = (path) => changed?.(path, files.get(path)?.whole() ?? null) && files.delete(path);
  /** @param {Contents} [file] */
  const status = (file) => ({
    ...{ dev: 0, ino: 0, nlink: 1, uid: 0, gid: 0, rdev: 0, blksize: 4096, blocks: 0, atimeMs: 0, ctimeMs: 0 },
    ...{ mode: file ? 0o100644 : 0o40755, size: file?.size ?? 0, mtimeMs: file?.modified ?? 0, isDirectory: () => !file },
  });
  /** @param {string} path */
  const mayCreate = (path) => (folders.has(path) ? fail("EEXIST") : folders.has(parentOf(path)) || fail("ENOENT"));

  const calls = {
    /** @param {string} name @param {number} flags */
    open(name, flags) {
      const path = resolve(name);
      if (files.has(path) && flags & constants.O_EXCL) fail("EEXIST");
      if (!files.has(path) && flags & constants.O_CREAT && mayCreate(path)) files.set(path, new Contents());
      const file = find(path);
      if (flags & constants.O_TRUNC) file?.resize(0);
      handles.set(++lastHandle, { path, file, flags, at: 0 });
      return lastHandle;
    },
    /** @param {number} fd */
    close(fd) {
      const { path, file, flags } = handle(fd);
      handles.delete(fd);
      if (flags & (constants.O_WRONLY | constants.O_RDWR) && files.get(path) === file) report(path);
    },
    /** @param {number} fd @param {Uint8Array} into @param {number} offset @param {number} count @param {number | null} at */
    read(fd, into, offset, count, at) {
      if (fd === 0) return 0;
      const open = handle(fd);
      const bytes = (open.file ?? fail("EISDIR")).read(at ?? open.at, count);
      into.set(bytes, offset);
      if (at === null) open.at += bytes.length;
      return bytes.length;
    },
    /** @param {number} fd @param {Live.Bytes} from @param {number} offset @param {number} count @param {number | null} at */
    write(fd, from, offset, count, at) {
      const bytes = from.subarray(offset, offset + count);
      if (fd === 1 || fd === 2) return (print(fd, bytes), count);
      const open = handle(fd);
      const file = open.file ?? fail("EISDIR");
      const start = at ?? (open.flags & constants.O_APPEND ? file.size : open.at);
      if (start + count > largestFile) fail("EFBIG");
      file.write(start, bytes);
      if (at === null) open.at = start + count;
      return count;
    },
    /** @param {number} fd */
    fstat: (fd) => status(fd > 2 ? handle(fd).file : new Contents()),
    /** @param {string} name */
    stat: (name) => status(find(resolve(name))),
    /** @param {string} name */
    lstat: (name) => status(find(resolve(name))),
    /** @param {string} name */
    readdir: (name) => list(resolve(name)).map((path) => path.slice(path.lastIndexOf("/") + 1)),
    /** @param {string} name */
    mkdir(name) {
      const path = resolve(name);
      if (files.has(path) || !mayCreate(path)) fail("EEXIST");
      folders.add(path);
      changed?.(path + "/", new Uint8Array(0));
    },
    /** @param {string} name */
    rmdir(name) {
      const path = resolve(name);
      if (find(path)) fail("ENOTDIR");
      if (list(path).length) fail("ENOTEMPTY");
      folders.delete(path);
      changed?.(path + "/", null);
    },
    /** @param {string} name */
    unlink(name) {
      if (!find(resolve(name))) fail("EISDIR");
      files.delete(resolve(name));
      report(resolve(name));
    },
    /** @param {string} from @param {string} to */
    rename(from, to) {
      const file = find(resolve(from)) ?? fail("ENOSYS");
      mayCreate(resolve(to));
      calls.unlink(from);
      files.set(resolve(to), file);
      report(resolve(to));
    },
    /** @param {number} fd @param {number} size */
    ftruncate: (fd, size) => (size > largestFile ? fail("EFBIG") : handle(fd).file?.resize(size)),
    fsync() {},
    chmod() {},
    fchmod() {},
  };

  /** @type {{fs: Record<string, unknown>, process: object}} wasm_exec.js has made these, with calls that all fail. */
  const { fs, process } = /** @type {any} */ (globalThis);
  for (const [name, call] of Object.entries(calls)) {
    fs[name] = (/** @type {any[]} */ ...args) => {
      const callback = args.pop();
      let result;
      try {
        result = Reflect.apply(call, null, args);
      } catch (error) {
        // Anything else is the browser's refusal of memory, or of a file that has changed on the disk.
        const { code } = /** @type {{code: unknown}} */ (error);
        return callback({ code: typeof code === "string" ? code : "EIO" });
      }
      callback(null, result);
    };
  }
  Object.assign(fs, { constants, writeSync: print });
  Object.assign(process, { cwd: () => home });
  Object.assign(globalThis, { path: { resolve } });
  return add;
}
