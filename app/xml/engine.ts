import type loadLibxml2 from 'libxml2-wasm/lib/libxml2raw.mjs';

/** An address in libxml2's memory; 0 is null. */
export type Pointer = number;

type Libxml2 = Awaited<ReturnType<typeof loadLibxml2>>;
type Callback = (first: Pointer, second: Pointer, third: Pointer) => number;

// WebAssembly memory never shrinks, so an instance that grew past this is left to the garbage collector.
const REUSABLE_BYTES = 192 * 1024 * 1024;

/** One instance of libxml2. Its raw interface is used because the wrapper makes an object for every node it visits. */
export class Engine {
  readonly lib: Libxml2;
  /** Set when a call was cut short: its allocator can no longer be trusted to free anything. */
  interrupted = false;
  /** C function pointers that forward to the handlers of `calling`. */
  readonly callbacks: { readonly error: Pointer; readonly write: Pointer; readonly visible: Pointer };
  #handlers: Partial<Record<keyof Engine['callbacks'], Callback>> = {};
  #view: Buffer = Buffer.alloc(0);

  constructor(lib: Libxml2) {
    this.lib = lib;
    lib._xmlInitParser();
    this.callbacks = {
      error: lib.addFunction((_: Pointer, error: Pointer) => void this.#handlers.error?.(error, 0, 0), 'vii'),
      write: lib.addFunction((a: Pointer, b: Pointer, c: Pointer) => this.#handlers.write?.(a, b, c), 'iiii'),
      visible: lib.addFunction((a: Pointer, b: Pointer, c: Pointer) => this.#handlers.visible?.(a, b, c), 'iiii'),
    };
  }

  /** All of the memory. Any allocation may replace it. */
  get bytes(): Buffer {
    if (this.#view.length === 0) this.#view = Buffer.from(this.lib.HEAPU8.buffer);
    return this.#view;
  }

  /** False once no new document will be parsed here, which makes freeing the old ones a waste of time. */
  get reusable(): boolean {
    return !this.interrupted && this.bytes.length <= REUSABLE_BYTES;
  }

  get(address: Pointer, offset: number): number {
    return this.lib.HEAP32[(address + offset) >> 2]!;
  }

  set(address: Pointer, offset: number, value: number): void {
    this.lib.HEAP32[(address + offset) >> 2] = value;
  }

  string(address: Pointer, encoding: 'utf8' | 'latin1' = 'utf8'): string {
    const { bytes } = this;
    return address ? bytes.toString(encoding, address, bytes.indexOf(0, address)) : '';
  }

  /** The length of the C string at `address`, in bytes. */
  length(address: Pointer): number {
    return address && this.bytes.indexOf(0, address) - address;
  }

  /** Whether the C string at `address` is `expected`. */
  equals(address: Pointer, expected: Uint8Array): boolean {
    const memory = this.lib.HEAPU8;
    for (let i = 0; i < expected.length; i++) if (memory[address + i] !== expected[i]) return false;
    return memory[address + expected.length] === 0;
  }

  /** Lends `borrower` a zero-terminated copy of `content`; its address is 0 when memory has run out. */
  withCopy<T>(content: Uint8Array | string, borrower: (address: Pointer) => T): T {
    const bytes = typeof content === 'string' ? Buffer.from(content) : content;
    const address = this.lib._malloc(bytes.length + 1);
    if (!address) return borrower(0);
    this.lib.HEAPU8.set(bytes, address);
    this.lib.HEAPU8[address + bytes.length] = 0;
    try {
      return borrower(address);
    } finally {
      if (!this.interrupted) this.lib._free(address);
    }
  }

  /** Runs `call` with these handlers behind `callbacks`. A handler must not throw. */
  calling<T>(handlers: Partial<Record<keyof Engine['callbacks'], Callback>>, call: () => T): T {
    const previous = this.#handlers;
    this.#handlers = handlers;
    try {
      return call();
    } finally {
      this.#handlers = previous;
    }
  }
}

let shared: Promise<Engine> | undefined;

export async function loadEngine(): Promise<Engine> {
  const loading = (shared ??= import('libxml2-wasm/lib/libxml2raw.mjs').then(
    // libxml2 would repeat on the terminal the errors that are thrown from here.
    async ({ default: load }) => new Engine(await Reflect.apply(load, undefined, [{ printErr: () => undefined }])),
  ));
  const engine = await loading;
  if (engine.reusable) return engine;
  if (shared === loading) shared = undefined;
  return loadEngine();
}
