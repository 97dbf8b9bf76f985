/** What the engine uses of WebAssembly. The language's own library does not declare it, and the DOM's is kept out. */

export interface Memory {
  buffer: ArrayBufferLike;
  grow(pages: number): number;
}

interface Limits {
  initial: number;
  maximum?: number;
  shared?: boolean;
}

declare const WebAssembly: {
  Memory: new (limits: Limits) => Memory;
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: unknown };
};

export const PAGE = 2 ** 16;

export const newMemory = (limits: Limits): Memory => new WebAssembly.Memory(limits);

export function moduleOf(base64: string): object {
  const letters = atob(base64);
  const bytes = new Uint8Array(letters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = letters.charCodeAt(i);
  return new WebAssembly.Module(bytes);
}

export const exportsOf = <Exports>(module: object, imports: object): Exports =>
  new WebAssembly.Instance(module, imports).exports as Exports;
