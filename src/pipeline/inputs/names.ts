import { sep } from "node:path";
import type { InputFile } from "../../ingest/source.js";
import { logNameOf } from "../side-files.js";

/**
 * Names each file uniquely, by putting as many of its folders before its name as that takes. Files of one stem get the
 * same number of folders, which keeps the parts of a shapefile together, and a log with its side files.
 */
export function uniqueNames(files: readonly InputFile[]): string[] {
  const byStem = new Map<string, number[]>();
  files.forEach(({ name }, index) => {
    const stem = stemOf(logNameOf(name));
    if (!byStem.has(stem)) byStem.set(stem, []);
    byStem.get(stem)!.push(index);
  });
  const names = files.map(({ name }) => name);
  for (const group of byStem.values()) {
    const folders = group.map((index) => foldersOf(files[index]));
    const deepest = folders.reduce((most, { length }) => Math.max(most, length), 0);
    for (let depth = 1; new Set(group.map((index) => names[index])).size < group.length; depth++) {
      group.forEach((index, at) => {
        // Names that still clash at the root come from an archive that holds one path twice, so they are numbered.
        const lead = depth > deepest ? [String(at + 1)] : folders[at].slice(-depth);
        names[index] = [...lead, files[index].name].join("/");
      });
    }
  }
  return names;
}

/** Gives a file's name up to its first dot, in lower case: `drive` for `day 1/Drive.2.nmf`. */
export function stemOf(name: string): string {
  return ownName(name).split(".")[0].toLowerCase();
}

export function ownName(name: string): string {
  return name.slice(name.lastIndexOf("/") + 1);
}

function foldersOf({ path, entry }: InputFile): string[] {
  const steps = [...path.split(sep), ...entry.flatMap((step) => step.split("/"))];
  return steps
    .slice(0, -1)
    .filter((step) => !/^\.*$/.test(step) && !step.includes(":"))
    .map((step) => step.normalize());
}
