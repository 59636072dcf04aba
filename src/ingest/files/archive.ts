import { posix } from "node:path";
import { codeOf, InputError, messageOf } from "../../domain/errors.js";
import { type Content, inMemory, type Member, readWhole } from "./content.js";
import { checkUnpackedSize, UNPACK_REMEDY } from "./limits.js";

/** How many bytes tell a file's packing. A tar header's mark lies furthest in. */
export const SIGNATURE_BYTES = 512;

export type Packing = "zip" | "gzip" | "tar";

/** The archive on disk that everything else came out of. The limits on unpacking are relative to its size. */
export interface OutermostArchive {
  name: string;
  size: number;
}

/* eslint-disable no-control-regex -- signatures are binary */
const PACKINGS: [Packing, RegExp][] = [
  ["zip", /^PK(\x03\x04|\x05\x06|\x07\x08)/],
  ["gzip", /^\x1f\x8b\x08/],
  ["tar", /^[^]{257}ustar[ \x00][ 0]/],
];

const OTHER_PACKINGS: [string, RegExp][] = [
  ["7z", /^7z\xbc\xaf\x27\x1c/],
  ["RAR", /^Rar!\x1a\x07/],
  ["bzip2", /^BZh\d1AY&SY/],
  ["xz", /^\xfd7zXZ\x00/],
  ["Zstandard", /^\x28\xb5\x2f\xfd/],
];
/* eslint-enable no-control-regex */

/** How the bytes that start with `head` are packed, if at all. Refuses a packing that cannot be opened. */
export function packingOf(file: string, head: Buffer): Packing | undefined {
  const text = head.toString("latin1", 0, SIGNATURE_BYTES);
  const other = OTHER_PACKINGS.find(([, signature]) => signature.test(text));
  if (other) {
    throw new InputError(`is packed with ${other[0]}; only zip, gzip and tar are read`, {
      file,
      remedy: UNPACK_REMEDY,
    });
  }
  return PACKINGS.find(([, signature]) => signature.test(text))?.[0];
}

/** Lists an archive's files, keyed as in `InputFile.entry`: by path, with a number added where a path repeats. */
export async function listArchive(
  name: string,
  content: Content,
  packing: Packing,
  outermost: OutermostArchive,
): Promise<Map<string, Member>> {
  if (packing === "gzip") {
    const path = name.replace(/\.gz(ip)?$/i, "").replace(/\.tgz$/i, ".tar") || name;
    const chunks = (chunkBytes?: number): AsyncIterable<Uint8Array> => gunzip(content, outermost, chunkBytes);
    return new Map([[path, { path, size: 0, content: { chunks } }]]);
  }
  const archive =
    content.seekable ?? inMemory(await readWhole({ name, chunks: () => content.chunks() }, UNPACK_REMEDY));
  const list = packing === "zip" ? (await import("./zip.js")).listZip : (await import("./tar.js")).listTar;
  const members = new Map<string, Member>();
  let declaredBytes = 0;
  for (const member of await list(name, archive)) {
    checkUnpackedSize(outermost.name, outermost.size, (declaredBytes += member.size));
    let step = member.path;
    while (members.has(step)) step = `${step}#${members.size + 1}`;
    members.set(step, member);
  }
  return members;
}

async function* gunzip(content: Content, outermost: OutermostArchive, chunkBytes?: number): AsyncIterable<Uint8Array> {
  const { inflate } = await import("./inflate.js");
  let size = 0;
  for await (const chunk of inflate("gzip", content.chunks(chunkBytes), chunkBytes)) {
    checkUnpackedSize(outermost.name, outermost.size, (size += chunk.length));
    yield chunk;
  }
}

/** The name that a member goes by. macOS stores accents apart from their letters; other systems do not. */
export function nameOf(member: Member): string {
  return posix.basename(member.path).normalize("NFC");
}

/** Office and OpenDocument files are zip archives inside, but are read, or passed over, as one file. */
export function isOfficeDocument(members: Map<string, Member>): boolean {
  return members.has("[Content_Types].xml") || (members.has("mimetype") && members.has("content.xml"));
}

export function isKmz(name: string, members: Map<string, Member>): boolean {
  return members.has("doc.kml") || (/\.kmz$/i.test(name) && [...members.keys()].some((path) => /\.kml$/i.test(path)));
}

/** Turns whatever went wrong in opening or unpacking a file into an `InputError`. */
export function asReadError(file: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  if (error instanceof Error && "syscall" in error) {
    const remedy = "Check that it exists and that you may read it.";
    return new InputError(`cannot be read (${codeOf(error)})`, { file, remedy });
  }
  const cause = messageOf(error).split(/[.\n]/)[0];
  return new InputError(`is damaged or cut short: ${cause}`, { file, remedy: "Copy or pack it again." });
}
