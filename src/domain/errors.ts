/** Where a fault lies in the user's input, and what to do about it. */
export interface InputPlace {
  file?: string;
  /** Counted from 1. */
  line?: number;
  /** A key of a pipeline file or spec, such as `conductors[2].diameter_m`. */
  key?: string;
  value?: unknown;
  remedy?: string;
}

const MAX_QUOTED_CHARS = 80;

/** A user's value as it may stand in a message: quoted, short, and free of control characters. */
export function quote(value: unknown): string {
  if (typeof value === "number" || typeof value === "bigint") return String(value);
  const text = JSON.stringify(value) ?? String(value);
  return text.length > MAX_QUOTED_CHARS ? `${text.slice(0, MAX_QUOTED_CHARS)}…` : text;
}

/** A fault in what the user gave us. Any other error is a failure of ours. */
export class InputError extends Error {
  override name = "InputError";

  constructor(
    /** What is wrong, with no place, remedy or full stop. */
    readonly problem: string,
    readonly place: InputPlace = {},
  ) {
    const { file, line, key, value, remedy } = place;
    const where = [file, line === undefined ? "" : `line ${line}`, key].filter(Boolean).join(", ");
    const found = value === undefined ? "" : ` (found ${quote(value)})`;
    super(`${where ? `${where}: ` : ""}${problem}${found}.${remedy ? ` ${remedy}` : ""}`);
  }
}

/**
 * A file that is plainly of another kind, such as a picture. It is passed over if it was found in a folder, and refused
 * if the user named it.
 */
export class StrayFileError extends InputError {
  override name = "StrayFileError";
}

/** The message of anything that was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The system's code for a failed call, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return (error as { code?: string } | undefined)?.code;
}
