import { InputError } from "../../domain/errors.js";

/** How deep archives may lie inside archives. A `.tar.gz` is two levels. */
export const MAX_NESTING = 5;
/** The most files in one archive on disk, at all its levels together. */
export const MAX_ENTRIES = 100_000;
export const MAX_UNPACKED_BYTES = 2 ** 36;
/** The most that an archive may expand. Logs pack about 10 to 1; deflate's best is about 1,030 to 1. */
export const MAX_RATIO = 300;
/** Up to this unpacked size any ratio is harmless. */
const ANY_RATIO_BYTES = 2 ** 25;
/** The limit on what has to be in memory at once: an archive inside another, or a file of lines. */
export const MAX_HELD_BYTES = 500 * 2 ** 20;

export const UNPACK_REMEDY = "Unpack it, and give the files that it holds.";

/** Refuses an archive of `packedBytes` on disk once `unpackedBytes` have come, or are declared to come, out of it. */
export function checkUnpackedSize(file: string, packedBytes: number, unpackedBytes: number): void {
  if (unpackedBytes > MAX_UNPACKED_BYTES) {
    throw new InputError(`unpacks to more than ${MAX_UNPACKED_BYTES / 2 ** 30} GiB`, { file, remedy: UNPACK_REMEDY });
  }
  if (unpackedBytes > Math.max(ANY_RATIO_BYTES, MAX_RATIO * packedBytes)) {
    throw new InputError(`unpacks to more than ${MAX_RATIO} times its size`, { file, remedy: UNPACK_REMEDY });
  }
}

export function checkEntryCount(file: string, entries: number): void {
  if (entries <= MAX_ENTRIES) return;
  throw new InputError(`holds more than ${MAX_ENTRIES} files`, { file, remedy: UNPACK_REMEDY });
}
