import { isAscii } from "node:buffer";
import { InputError, StrayFileError } from "../../domain/errors.js";
import { MAX_WHOLE_TEXT_CHARS } from "../limits.js";
import { type ChunkUse, readHead, type Source } from "../source.js";
import { type Decoder, decoderFor, isWide, markedEncoding, narrowEncoding, unmarkedWideEncoding } from "./encoding.js";

export const HEAD_BYTES = 2 ** 16;

/** This many bytes, from the first one outside ASCII, settle the encoding, however the chunks fall. */
const EVIDENCE_BYTES = 4096;

/** Compressed data has about 10 % of control characters; text with a few damaged lines has far fewer. */
const MAX_CONTROL_SHARE = 0.04;

export interface TextSource {
  name: string;
  /**
   * A file that starts in plain ASCII counts as `utf-8` until `text()` or `bytes()` meets a byte that says otherwise.
   * So it is right for every chunk given so far: note it after reading.
   */
  readonly encoding: string;
  /** The first 64 KiB, decoded, with no byte-order mark. */
  head: string;
  /** The whole text from its start, in chunks of any size. Line ends are as in the file. */
  text(): AsyncIterable<string>;
  /** The whole text as ASCII-compatible bytes: the source's own chunks, or UTF-8 for a UTF-16 or UTF-32 file. */
  bytes(use?: ChunkUse): AsyncIterable<Uint8Array>;
}

/** Finds a file's encoding. A byte-order mark outranks `options.encoding`. A binary file is a `StrayFileError`. */
export async function openText(source: Source, options: { encoding?: string } = {}): Promise<TextSource> {
  const start = await readHead(source, HEAD_BYTES);
  const { encoding: marked, markBytes = 0 } = markedEncoding(start) ?? {};
  let encoding = marked ?? unmarkedWideEncoding(start) ?? options.encoding?.toLowerCase();
  if (!encoding && !isAscii(start)) {
    const first = firstHighByte(start);
    const enough = first + EVIDENCE_BYTES <= HEAD_BYTES ? start : await readHead(source, first + EVIDENCE_BYTES);
    encoding = narrowEncoding(enough.subarray(first, first + EVIDENCE_BYTES));
  }
  const head = encoding ? decoderFor(encoding).write(start.subarray(markBytes)) : start.toString("latin1");
  if (isBinary(head)) throw new StrayFileError("is not a text file", { file: source.name });

  async function* ownBytes(use?: ChunkUse): AsyncIterable<Uint8Array> {
    let toSkip = markBytes;
    const held: Uint8Array[] = [];
    let evidenceBytes = 0;
    const settle = (): Uint8Array[] => {
      const bytes = Buffer.concat(held);
      encoding = narrowEncoding(bytes.subarray(bytes.length - evidenceBytes).subarray(0, EVIDENCE_BYTES));
      return held.splice(0);
    };
    for await (const chunk of source.chunks(use)) {
      if (toSkip > 0) {
        if (chunk.length > toSkip) yield chunk.subarray(toSkip);
        toSkip -= chunk.length;
      } else if (held.length === 0 && (encoding || isAscii(chunk))) {
        yield chunk;
      } else {
        evidenceBytes += chunk.length - (held.length === 0 ? firstHighByte(chunk) : 0);
        held.push(Buffer.from(chunk));
        if (evidenceBytes >= EVIDENCE_BYTES) yield* settle();
      }
    }
    if (held.length > 0) yield* settle();
  }

  async function* text(): AsyncIterable<string> {
    let decoder: Decoder | undefined;
    for await (const chunk of ownBytes("borrowed")) {
      // A reader that wants only the first lines should not pay for decoding more.
      for (let start = 0; start < chunk.length; start += HEAD_BYTES) {
        const part = Buffer.from(chunk.buffer, chunk.byteOffset + start, Math.min(HEAD_BYTES, chunk.length - start));
        yield encoding ? (decoder ??= decoderFor(encoding)).write(part) : part.toString("latin1");
      }
    }
    const rest = decoder?.end();
    if (rest) yield rest;
  }

  async function* transcoded(): AsyncIterable<Uint8Array> {
    let halfPair = "";
    for await (const chunk of text()) {
      const joined = halfPair + chunk;
      const whole = /[\ud800-\udbff]/.test(joined.slice(-1)) ? joined.length - 1 : joined.length;
      halfPair = joined.slice(whole);
      if (whole > 0) yield Buffer.from(joined.slice(0, whole));
    }
  }

  return {
    name: source.name,
    get encoding(): string {
      return encoding ?? "utf-8";
    },
    head,
    text,
    bytes: encoding && isWide(encoding) ? transcoded : ownBytes,
  };
}

/** A whole file as one string, for formats that cannot be streamed. */
export async function readText(source: Source, options: { encoding?: string } = {}): Promise<string> {
  let whole = "";
  for await (const chunk of (await openText(source, options)).text()) {
    whole += chunk;
    if (whole.length > MAX_WHOLE_TEXT_CHARS) {
      throw new InputError(`holds more than ${MAX_WHOLE_TEXT_CHARS} characters`, {
        file: source.name,
        remedy: "Split it into smaller files.",
      });
    }
  }
  return whole;
}

function firstHighByte(bytes: Uint8Array): number {
  return bytes.findIndex((byte) => byte > 0x7f);
}

/** A run of zero bytes counts once: a logger that loses power leaves one in a file that is still text. */
function isBinary(head: string): boolean {
  const text = head.slice(0, 8192).replace(/\0+/g, "\0");
  // eslint-disable-next-line no-control-regex
  const controls = text.match(/[\0-\x08\x0e-\x19\x1c-\x1f]/g)?.length ?? 0;
  return controls > 1 && controls > MAX_CONTROL_SHARE * text.length;
}
