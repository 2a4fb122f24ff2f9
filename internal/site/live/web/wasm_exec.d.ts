// Go's own wasm_exec.js, which the site's builder copies from the installed Go.

declare global {
  class Go {
    argv: string[];
    env: Record<string, string>;
    exit(code: number): void;
    importObject: WebAssembly.Imports;
    run(instance: WebAssembly.Instance): Promise<void>;
    _scheduledTimeouts: Map<number, number>;
  }
}

export {};
