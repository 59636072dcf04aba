import { createHash, randomBytes } from "node:crypto";
import { dirname, join } from "node:path";
import { type Disk, realDisk, syncAll } from "./disk.js";
import { readIfThere } from "./files.js";
import { sha256Of, sha256OfFile } from "./hash.js";
import type { FileRecord } from "./manifest.js";
import { pack, unpack } from "./pack.js";

/** What a stage made of its inputs. */
export interface StageResult<
  Value = unknown,
  Files extends Partial<Record<string, FileRecord>> = Partial<Record<string, FileRecord>>,
> {
  /** `STAGE/HASH`, where the hash covers all that the result depends on. */
  key: string;
  value: Value;
  files: Files;
}

export const STAGES_FOLDER = "stages";
export const REPORTS_FOLDER = "reports";
export const TEMPORARY_FOLDER = "tmp";

/**
 * Files named by their own SHA-256, and records of which stage made them. A file never changes and appears by one
 * rename, so any number of runs, workers and readers can share a store. Whatever is read back is checked against its
 * hash, and damage counts as absence: the stage then runs again.
 */
export class Store {
  private readonly madeFolders = new Set<string>();

  /** `runId` is the claim of the run that writes; its temporary files are cleared away once it is dead. */
  constructor(
    readonly dir: string,
    readonly runId: string,
    private readonly disk: Disk = realDisk,
  ) {}

  /** Writes `FOLDER/HASH.EXTENSION` from pieces that are made as they are asked for. */
  put(folder: string, extension: string, pieces: Iterable<Uint8Array[]>): FileRecord {
    const temporary = this.temporaryPath();
    const hash = createHash("sha256");
    let size = 0;
    for (const parts of pieces) {
      const bytes = Buffer.concat(parts);
      hash.update(bytes);
      size += bytes.length;
      this.disk.append(temporary, bytes);
    }
    const sha256 = hash.digest("hex");
    const file = { path: `${folder}/${sha256}.${extension}`, sha256, size_bytes: size };
    // A report may rest on the file that is there, and ours is not yet synced.
    if (this.isWhole(file)) this.disk.remove(temporary);
    else this.moveIn(temporary, file.path);
    return file;
  }

  putPacked(value: unknown): FileRecord {
    return this.put("cache", "bin", [pack(value)]);
  }

  /** Gives undefined if the file is missing or damaged. */
  read(file: FileRecord): Buffer | undefined {
    const bytes = readIfThere(join(this.dir, file.path));
    return bytes && sha256Of(bytes) === file.sha256 ? bytes : undefined;
  }

  readPacked<Value>(file: FileRecord): Value | undefined {
    const bytes = this.read(file);
    return bytes && unpack<Value>(bytes);
  }

  /** Reads a file that this run has just written or checked, and throws if it is missing or damaged. */
  require(file: FileRecord): Buffer {
    const bytes = this.read(file);
    if (bytes) return bytes;
    throw Object.assign(new Error(`${join(this.dir, file.path)} was damaged or removed during the run. Run again.`), {
      syscall: "read",
    });
  }

  requirePacked<Value>(file: FileRecord): Value {
    return unpack<Value>(this.require(file));
  }

  isWhole(file: FileRecord): boolean {
    return sha256OfFile(join(this.dir, file.path)) === file.sha256;
  }

  /** Records a result whose files are already in the store, and gives it as `recall` would: with no undefined files. */
  remember<Result extends StageResult>(result: Result): Result {
    const text = JSON.stringify(result);
    this.write(`${STAGES_FOLDER}/${result.key}`, `${sha256Of(text)}\n${text}`);
    return JSON.parse(text);
  }

  /** The result recorded under a key. Its files are not looked at. */
  recall<Result extends StageResult>(key: string): Result | undefined {
    const [sha256, text = ""] = String(readIfThere(join(this.dir, STAGES_FOLDER, key)) ?? "").split("\n");
    const result: Result | undefined = sha256 === sha256Of(text) ? JSON.parse(text) : undefined;
    return result?.key === key ? result : undefined;
  }

  /** Gives the result recorded under a key, but only if all its files are there and undamaged. */
  recallWhole<Result extends StageResult>(key: string): Result | undefined {
    const result = this.recall<Result>(key);
    return result && Object.values(result.files).every((file) => this.isWhole(file!)) ? result : undefined;
  }

  /** Writes or replaces a small file in one step. */
  write(path: string, text: string): void {
    const temporary = this.temporaryPath();
    this.disk.append(temporary, text);
    this.moveIn(temporary, path);
  }

  /** Makes files, and the folders that list them, survive a power cut. */
  async sync(paths: readonly string[]): Promise<void> {
    const files = paths.map((path) => join(this.dir, path));
    await syncAll(this.disk, files);
    await syncAll(this.disk, [...files.map((file) => dirname(file)), this.dir]);
  }

  private temporaryPath(): string {
    return this.prepare(`${TEMPORARY_FOLDER}/${this.runId}/${randomBytes(8).toString("hex")}`);
  }

  private moveIn(temporary: string, path: string): void {
    this.disk.rename(temporary, this.prepare(path));
  }

  private prepare(path: string): string {
    const full = join(this.dir, path);
    if (!this.madeFolders.has(dirname(full))) this.disk.makeFolder(dirname(full));
    this.madeFolders.add(dirname(full));
    return full;
  }
}
