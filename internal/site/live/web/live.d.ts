// What the page, the host (package host, in Go) and the processes tell each other.

declare namespace Live {
  /** What the site's builder writes into a lesson's page. */
  interface Lesson {
    name: string;
    host: string;
    catalogue: string;
    /** A lesson of the course has a program that makes its captures, and a walkthrough has the files, by their names in a workspace. */
    transmitter: string;
    captures: Record<string, string> | null;
    /** The files that its cells will ask for. */
    needs: string[];
    /** Every file and folder of this edition of the site. */
    all: string[];
    cells: LessonCell[];
  }

  /** work.Cell */
  interface Original {
    original: string;
    exercise?: string;
    twin?: number;
  }

  interface LessonCell {
    cell: Original;
    number: number;
    heading: string;
    /** The record that says that it is solved, if there is anything in it to solve. */
    goal?: string;
  }

  /** work.Version */
  interface Version {
    record: string;
    source: string;
  }

  /** work.Placed */
  interface Placed extends Version {
    index: number;
    added: string;
    changed: boolean;
    others: Version[] | null;
  }

  /** program.Cell */
  interface Source {
    source: string;
    number: number;
    heading: string;
    ran: boolean;
  }

  /** The host's verbs, each with its request and its answer. Every request also has the lesson and the records. */
  interface Verbs {
    prepare: [object, null];
    run: [{ cells: Source[]; at: number }, { Kind: string; Text: string } | null];
    stop: [object, null];
    complete: [{ cells: Source[]; at: number; name: string }, Members | null];
    arrange: [{ originals: Original[] }, Placed[]];
    save: [object, string];
    load: [{ name: string; text: string }, Record<string, string>];
    inspect: [{ name: string; offered: Blob }, Label];
    /** The file, in base64. */
    handIn: [object, string];
    open: [{ name: string }, string];
  }

  /** Of a handout. */
  interface Label {
    name: string;
    folder: string;
    made: number;
    lessons: string[];
    /** The records that say that its lessons' flags are captured. */
    flags: string[];
  }

  type Members = Record<string, { detail?: string; info?: string }>;

  type Output = { kind: "print"; stream: string; text: string } | { kind: "show"; text: string; html: string };

  /** From the host. Its id, if it has one, is that of a request. */
  type Event = { id: number } & (
    | Output
    | { kind: "store"; name: string; content: string | null }
    | { kind: "progress"; text: string; fraction?: number }
    | { kind: "start"; helper: number; script: string; port: MessagePort }
    | { kind: "end"; helper: number }
    | { kind: "done" | "failed"; text: string }
  );

  type Bytes = Uint8Array<ArrayBuffer>;
  type Content = Bytes | Blob;

  interface Process {
    program: Blob;
    args: string[];
    env: Record<string, string>;
    files: Record<string, Content>;
  }

  /** A run of the compiler or the linker. */
  interface Step {
    tool: WebAssembly.Module;
    args: string[];
    env: Record<string, string>;
    /** Those that are new. Their buffers are moved, not copied. */
    files: Record<string, Bytes>;
    leastPages: number;
  }

  interface Ending {
    code: number;
    overflow?: boolean;
  }

  type ProcessEvent = { kind: "print"; stream: number; text: string } | { kind: "file"; path: string; content: Content | null };

  /** What host.js gives the Go program. */
  interface Machine {
    download(name: string): Promise<Bytes>;
    compile(name: string): Promise<WebAssembly.Module>;
    free(bytes: Uint8Array): void;
    /** Puts a file among the host's own. */
    add(path: string, content: Content): void;
    /** One at a time. */
    runTool(step: Step): Promise<{ code: number; printed: string; written: Content | null }>;
    spawn(process: Process, tell: (event: ProcessEvent) => void): { ended: Promise<Ending>; kill(): void };
    started(handle: (message: unknown) => void): void;
  }

  /** As much of a service worker's scope as offline.js uses; TypeScript cannot have its library beside the page's. */
  interface Keeper {
    registration: ServiceWorkerRegistration;
    clients: { claim(): Promise<void>; matchAll(): Promise<{ postMessage(message: unknown): void }[]> };
    skipWaiting(): Promise<void>;
    addEventListener(type: string, listener: (event: KeeperEvent) => void): void;
  }

  interface KeeperEvent {
    request: Request;
    data: string[];
    waitUntil(work: Promise<unknown>): void;
    respondWith(response: Promise<Response>): void;
  }
}

declare class FileReaderSync {
  readAsArrayBuffer(blob: Blob): ArrayBuffer;
}
