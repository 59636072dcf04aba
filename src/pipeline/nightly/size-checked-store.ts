import { statSync } from "node:fs";
import { join } from "node:path";
import type { FileRecord } from "../../store/manifest.js";
import { type StageResult, Store } from "../../store/store.js";

/**
 * A read-only store that looks up stage results without hashing their files: one of the right size is taken to be
 * whole. Hashing a year of samples each night would cost more than the night's own work.
 */
export class SizeCheckedStore extends Store {
  private readonly results = new Map<string, StageResult>();
  private readonly present = new Set<string>();

  override recall<Result extends StageResult>(key: string): Result | undefined {
    const result = this.results.get(key) ?? super.recall(key);
    if (result) this.results.set(key, result);
    return result as Result | undefined;
  }

  override isWhole({ path, size_bytes: size }: FileRecord): boolean {
    if (this.present.has(path)) return true;
    if (statSync(join(this.dir, path), { throwIfNoEntry: false })?.size !== size) return false;
    this.present.add(path);
    return true;
  }
}
