import { closeSync, constants, fstatSync, openSync, readSync } from "node:fs";
import { basename } from "node:path";
import { InputError } from "../../domain/errors.js";
import { compareText } from "../../domain/order.js";
import type { InputFile } from "../source.js";
import {
  asReadError,
  isKmz,
  isOfficeDocument,
  listArchive,
  nameOf,
  type OutermostArchive,
  packingOf,
  SIGNATURE_BYTES,
} from "./archive.js";
import { type Content, onDisk, partOf } from "./content.js";
import { checkEntryCount, checkUnpackedSize, MAX_NESTING, UNPACK_REMEDY } from "./limits.js";
import { signatureOf } from "./open.js";
import { isSystemFile, systemFileNote, FileFinder } from "./file-finder.js";

export interface FileError {
  file: InputFile;
  error: InputError;
}

export interface Discovery {
  /** Sorted by path, then by the path inside the archive. */
  files: InputFile[];
  /** Whole sentences on what was passed over. They hold names, never paths. */
  notes: string[];
  /** Files and archives that cannot be opened. */
  refused: FileError[];
}

/** What has come out of one file on disk so far. */
interface Unpacking extends Discovery {
  outermost: OutermostArchive;
  entries: number;
  declaredBytes: number;
}

/**
 * The files that absolute paths of files, folders, globs and archives stand for. A path that exists is never taken as
 * a glob, and one that matches nothing is an `InputError`. `skipFolder` is asked about each folder met on the way down.
 */
export async function discover(
  patterns: string[],
  skipFolder: (folder: string) => boolean = () => false,
): Promise<Discovery> {
  const finder = new FileFinder(skipFolder);
  for (const pattern of patterns.toSorted(compareText)) await finder.add(pattern);
  const found: Discovery[] = [];
  for (const [path, named] of [...finder.paths].sort(([a], [b]) => compareText(a, b))) {
    found.push(await expand({ path, entry: [], name: basename(path).normalize("NFC"), named }));
  }
  return {
    files: found.flatMap(({ files }) => files),
    notes: [...new Set([...finder.notes, ...found.flatMap(({ notes }) => notes)])].sort(compareText),
    refused: found.flatMap(({ refused }) => refused),
  };
}

async function expand(file: InputFile): Promise<Discovery> {
  try {
    const { size, head } = peek(file);
    const outermost = { name: file.name, size };
    const unpacking: Unpacking = { files: [], notes: [], refused: [], outermost, entries: 0, declaredBytes: 0 };
    await unpack(file, head, partOf(onDisk(file.path, size), 0, size), unpacking);
    return unpacking;
  } catch (error) {
    return { files: [], notes: [], refused: [{ file, error: asReadError(file.name, error) }] };
  }
}

/** Reads a file's size and first bytes. It is synchronous, since the thread pool would cost more than the reads. */
function peek({ path, name }: InputFile): { size: number; head: Buffer } {
  const descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) {
      throw new InputError("is not a regular file", { file: name, remedy: "Save it to a file, and give that." });
    }
    const head = Buffer.alloc(SIGNATURE_BYTES);
    return { size: stats.size, head: head.subarray(0, readSync(descriptor, head)) };
  } finally {
    closeSync(descriptor);
  }
}

/**
 * Adds a file, or all that is packed in it, to `into`. A damaged member is refused alone, but exceeding a limit on the
 * totals refuses the outermost archive.
 */
async function unpack(file: InputFile, head: Buffer, content: Content, into: Unpacking): Promise<void> {
  const packing = packingOf(file.name, head);
  if (!packing) return void into.files.push(file);
  if (file.entry.length === MAX_NESTING) {
    throw new InputError(`is packed more than ${MAX_NESTING} levels deep`, { file: file.name, remedy: UNPACK_REMEDY });
  }
  const members = await listArchive(file.name, content, packing, into.outermost);
  if (packing === "zip" && (isOfficeDocument(members) || isKmz(file.name, members))) return void into.files.push(file);

  for (const [step, member] of [...members].sort(([a], [b]) => compareText(a, b))) {
    into.entries++;
    into.declaredBytes += member.size;
    checkTotals(into);
    const systemFile = packing === "gzip" ? undefined : member.path.split("/").find(isSystemFile);
    if (systemFile) {
      into.notes.push(systemFileNote(systemFile));
      continue;
    }
    const name = nameOf(member);
    const inner = { path: file.path, entry: [...file.entry, step], name, named: file.named && packing === "gzip" };
    try {
      await unpack(inner, await signatureOf(name, member.content), member.content, into);
    } catch (error) {
      checkTotals(into);
      into.refused.push({ file: inner, error: asReadError(name, error) });
    }
  }
}

function checkTotals({ outermost, entries, declaredBytes }: Unpacking): void {
  checkEntryCount(outermost.name, entries);
  checkUnpackedSize(outermost.name, outermost.size, declaredBytes);
}
