import { statSync } from "node:fs";
import { InputError } from "../../domain/errors.js";
import type { InputRole } from "../../domain/provenance.js";
import type { InputFile } from "../../ingest/source.js";

export const ROLES: readonly InputRole[] = ["log", "gps", "lines", "sites", "roads"];

/** A file's size and times. They are the same on every machine that mounts it, and a write changes them. */
export interface FileStamp {
  size: number;
  modifiedMs: number;
  changedMs: number;
}

/** An input that has been hashed. `file.name` is its own name, and `name` is unique among the inputs of its role. */
export interface Input {
  role: InputRole;
  name: string;
  file: InputFile;
  stamp: FileStamp;
  sha256: string;
  size_bytes: number;
}

/** An input that was refused for a cause outside its content, which a rebuild could not meet again. */
export interface LostInput {
  role: InputRole;
  name: string;
  file: InputFile;
  reason: string;
}

export interface Inputs {
  /** The inputs that could be hashed, sorted by role and then by name. */
  found: Input[];
  lost: LostInput[];
  /** The files that were left out because they changed while they were being hashed. */
  unsettled?: InputFile[];
}

/** Gives undefined if the file is gone. */
export function stampOf({ path }: InputFile): FileStamp | undefined {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats && { size: stats.size, modifiedMs: stats.mtimeMs, changedMs: stats.ctimeMs };
}

export function hasChanged({ file, stamp }: Pick<Input, "file" | "stamp">): boolean {
  return JSON.stringify(stampOf(file)) !== JSON.stringify(stamp);
}

export function stillWrittenWarning(name: string): string {
  return `${name} is still being written, and is left for a later run.`;
}

/** Gives an error's cause and remedy. The file's name is left out if the error is about this very file. */
export function reasonOf(error: InputError, { name }: InputFile): string {
  return error.place.file === name
    ? new InputError(error.problem, { ...error.place, file: undefined }).message
    : error.message;
}
