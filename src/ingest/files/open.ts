import { statSync } from "node:fs";
import { basename } from "node:path";
import { InputError } from "../../domain/errors.js";
import { type InputFile, readHead, type Source } from "../source.js";
import { asReadError, listArchive, nameOf, type OutermostArchive, packingOf, SIGNATURE_BYTES } from "./archive.js";
import { type Content, type Member, onDisk, partOf } from "./content.js";

/** The archives on the way to the last packed file opened, so that a run over one archive lists it once. */
const lastOpened: { key: string; members: Promise<Map<string, Member>> }[] = [];

/** A file's bytes, unpacked as they are read. Nothing is opened until then, and every failure is an `InputError`. */
export function openSource(file: InputFile): Source {
  return guardedSource(file.name, () => contentOf(file));
}

/** A source whose every failure, in opening or in unpacking, is an `InputError`. */
export function guardedSource(name: string, open: () => Promise<Content>): Source {
  return {
    name,
    async *chunks(use): AsyncIterable<Uint8Array> {
      try {
        yield* (await open()).chunks(undefined, use);
      } catch (error) {
        throw asReadError(name, error);
      }
    },
  };
}

export function signatureOf(name: string, content: Content): Promise<Buffer> {
  return readHead({ name, chunks: () => content.chunks(8 * SIGNATURE_BYTES) }, SIGNATURE_BYTES);
}

async function contentOf({ path, entry }: InputFile): Promise<Content> {
  const { size, ino, ctimeMs } = statSync(path);
  const outermost: OutermostArchive = { name: basename(path), size };
  let content = partOf(onDisk(path, size), 0, size);
  let { name } = outermost;
  for (const [level, step] of entry.entries()) {
    const key = JSON.stringify([path, size, ino, ctimeMs, entry.slice(0, level)]);
    if (lastOpened[level]?.key !== key) lastOpened[level] = { key, members: membersOf(name, content, outermost) };
    const members = await lastOpened[level].members.catch((error) => {
      lastOpened.length = 0;
      throw error;
    });
    const member = members.get(step);
    if (!member) throw new InputError("lacks a file", { file: name, value: step, remedy: "Give the whole archive." });
    content = member.content;
    name = nameOf(member);
  }
  return content;
}

async function membersOf(name: string, content: Content, outermost: OutermostArchive): Promise<Map<string, Member>> {
  const packing = packingOf(name, await signatureOf(name, content));
  if (packing) return listArchive(name, content, packing, outermost);
  throw new InputError("is not an archive", { file: name, remedy: "Run again once nothing is writing to it." });
}
