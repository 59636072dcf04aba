import { createRequire } from "node:module";
import { dirname, join, relative } from "node:path";
import { noteGdalUse } from "./uses.js";

/** The part of gdal3.js's Emscripten module that is used. */
interface WasmModule {
  ccall(name: string, result: "number", types: "number"[], values: number[]): number;
  UTF8ToString(address: number): string;
  _malloc(bytes: number): number;
  _free(address: number): void;
  HEAPU8: Uint8Array;
  FS: {
    writeFile(path: string, bytes: Uint8Array, options: { canOwn: true }): void;
    mkdir(path: string): void;
    readdir(path: string): string[];
    unlink(path: string): void;
    rmdir(path: string): void;
  };
}

/** A number or a handle, a C string, or a list of C strings that ends in a null. */
type Argument = number | string | string[];

const ENTRY = "gdal3.js/node";

const CONFIGURATION = {
  // The index of a shapefile is made afresh, so that a missing or stale one does no harm.
  SHAPE_RESTORE_SHX: "YES",
  GML_FIELDTYPES: "ALWAYS_STRING",
  // INSPIRE gives a line's state as a link in an XML attribute.
  GML_ATTRIBUTES_TO_OGR_FIELDS: "YES",
  GML_DOWNLOAD_SCHEMA: "NO",
  GML_SKIP_RESOLVE_ELEMS: "ALL",
  PROJ_NETWORK: "OFF",
};

/** GDAL has stopped in the middle of a call, as it may on a damaged file. */
export class GdalCrash extends Error {}

/**
 * GDAL and PROJ as WebAssembly. They see only files that are copied into their memory, have no network, and print
 * nothing. Its C functions are called directly, since gdal3.js's own `open` cannot be held to one driver.
 */
export class Gdal {
  private static loading: Promise<Gdal> | undefined;
  /** Receives each line that GDAL writes to its standard output. */
  onOutput: (line: string) => void = () => {};
  private firstError: string | undefined;
  private wasm!: WasmModule;

  /** Starts GDAL at the first call, which takes about a second. */
  static load(): Promise<Gdal> {
    noteGdalUse();
    return (Gdal.loading ??= new Gdal().start());
  }

  /** Calls a C function. One that returns nothing gives a meaningless number. */
  call(name: string, ...values: Argument[]): number {
    const allocated: number[] = [];
    const addressOf = (value: Argument): number => {
      if (typeof value === "number") return value;
      const isText = typeof value === "string";
      const address = this.copyIn(isText ? Buffer.from(`${value}\0`) : Uint32Array.from([...value.map(addressOf), 0]));
      allocated.push(address);
      return address;
    };
    const addresses = values.map(addressOf);
    try {
      const result = this.wasm.ccall(name, "number", Array(addresses.length).fill("number"), addresses);
      for (const address of allocated) this.free(address);
      return result;
    } catch (cause) {
      // Its memory cannot be trusted, so the next file gets a fresh copy.
      Gdal.loading = undefined;
      throw new GdalCrash(`GDAL stopped in ${name}`, { cause });
    }
  }

  /** The first error that GDAL has reported since this was last called. */
  takeError(): string | undefined {
    const error = this.firstError;
    this.firstError = undefined;
    return error;
  }

  textAt(address: number): string {
    return this.wasm.UTF8ToString(address);
  }

  /** The address of a copy in GDAL's memory, which the caller frees. */
  copyIn({ buffer, byteOffset, byteLength }: ArrayBufferView): number {
    const address = this.wasm._malloc(byteLength) >>> 0;
    if (address === 0) throw new GdalCrash("GDAL is out of memory");
    this.wasm.HEAPU8.set(new Uint8Array(buffer, byteOffset, byteLength), address);
    return address;
  }

  /** Copies bytes out of GDAL's memory, and frees them there. */
  moveOut(address: number, byteLength: number): ArrayBuffer {
    const { buffer } = this.wasm.HEAPU8.slice(address, address + byteLength);
    this.free(address);
    return buffer;
  }

  free(address: number): void {
    this.wasm._free(address);
  }

  /** Lets GDAL see `files`, keyed by name, in `folder` for as long as `use` runs. */
  withFiles<Result>(folder: string, files: Record<string, Uint8Array>, use: () => Result): Result {
    const { FS } = this.wasm;
    FS.mkdir(folder);
    try {
      for (const [name, { buffer, byteOffset, length }] of Object.entries(files)) {
        FS.writeFile(`${folder}/${name}`, new Uint8Array(buffer, byteOffset, length), { canOwn: true });
      }
      return use();
    } finally {
      for (const name of FS.readdir(folder)) if (name !== "." && name !== "..") FS.unlink(`${folder}/${name}`);
      FS.rmdir(folder);
    }
  }

  private async start(): Promise<Gdal> {
    const require = createRequire(import.meta.url);
    const folder = join(dirname(require.resolve(ENTRY)), "dist", "package");
    const location = Object.getOwnPropertyDescriptor(globalThis, "location");
    const { Module } = await require(ENTRY)({
      // gdal3.js takes this path as relative to the working folder, even if it is absolute.
      path: relative(process.cwd(), folder) || ".",
      env: CONFIGURATION,
      logHandler: (line: string) => this.onOutput(line),
      errorHandler: (line: string) => (this.firstError ??= /^ERROR \d+: (.*)/.exec(line)?.[1]),
    });
    this.wasm = Module;
    // gdal3.js sets a global `location`, by which other libraries would take the process for a browser.
    if (location) Object.defineProperty(globalThis, "location", location);
    else Reflect.deleteProperty(globalThis, "location");
    // gdal3.js starts only once each time that it is loaded, so a restart after a crash must load it afresh.
    for (const path of [require.resolve(ENTRY), join(folder, "gdal3.node.js")]) delete require.cache[path];
    return this;
  }
}
