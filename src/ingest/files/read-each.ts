import { InputError, StrayFileError } from "../../domain/errors.js";
import { compareText } from "../../domain/order.js";
import type { InputFile } from "../source.js";
import type { FileError } from "./discover.js";

/** What became of a set of files. Each is in exactly one list, and each list is sorted by name. */
export interface FileOutcomes {
  used: InputFile[];
  /** Files of another kind that were found in a folder or archive. */
  strays: FileError[];
  /** Files that are unreadable, or are of another kind though the user named them. */
  refused: FileError[];
}

export function byName(a: InputFile, b: InputFile): number {
  return compareText(a.name, b.name);
}

/** Reads files one by one; a fault in one does not stop the rest. `results` runs parallel to `used`. */
export async function readEach<Result>(
  files: readonly InputFile[],
  read: (file: InputFile) => Promise<Result>,
): Promise<FileOutcomes & { results: Result[] }> {
  const outcomes: FileOutcomes & { results: Result[] } = { used: [], strays: [], refused: [], results: [] };
  for (const file of files.toSorted(byName)) {
    try {
      outcomes.results.push(await read(file));
      outcomes.used.push(file);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      (error instanceof StrayFileError && !file.named ? outcomes.strays : outcomes.refused).push({ file, error });
    }
  }
  return outcomes;
}
