import { createRequire } from "node:module";
import type Iconv from "iconv-lite";

/** Loaded on first use: most files are UTF-8, which Node decodes itself. */
const iconv = (): typeof Iconv => createRequire(import.meta.url)("iconv-lite");

const BYTE_ORDER_MARKS: [string, Buffer][] = [
  ["utf-32le", Buffer.of(0xff, 0xfe, 0, 0)],
  ["utf-32be", Buffer.of(0, 0, 0xfe, 0xff)],
  ["utf-16le", Buffer.of(0xff, 0xfe)],
  ["utf-16be", Buffer.of(0xfe, 0xff)],
  ["utf-8", Buffer.of(0xef, 0xbb, 0xbf)],
];

/** Which bytes of each four are zero where the text is mostly ASCII. */
const ZERO_PATTERNS = new Map([
  ["x0x0", "utf-16le"],
  ["0x0x", "utf-16be"],
  ["x000", "utf-32le"],
  ["000x", "utf-32be"],
]);

/** The western code pages of Windows and of Excel's "CSV (MS-DOS)" and "CSV (Macintosh)". The first wins a tie. */
const CODE_PAGES = ["windows-1252", "cp850", "macintosh"];
const WESTERN = /[àáâãäåæçèéêëíîïñóôõöøùúûüßœ°µ²±«»‘’“”–—…€\u00a0]|(?<![a-z])[ÀÁÂÃÄÅÆÇÈÉÊËÍÎÏÑÓÔÕÖØÙÚÛÜŒ]/g;

export function isEncoding(name: string): boolean {
  return !/^(base64|hex)$/i.test(name) && iconv().encodingExists(name);
}

/** Whether an encoding is UTF-16 or UTF-32, in which an ASCII character takes more than one byte. */
export function isWide(encoding: string): boolean {
  return /^(utf|ucs)[-_ ]?(16|32|2|4)/i.test(encoding);
}

/** The encoding that a byte-order mark states, and the bytes taken by the mark (some tools write it twice). */
export function markedEncoding(head: Buffer): { encoding: string; markBytes: number } | undefined {
  for (const [encoding, mark] of BYTE_ORDER_MARKS) {
    let markBytes = 0;
    while (mark.equals(head.subarray(markBytes, markBytes + mark.length))) markBytes += mark.length;
    if (markBytes > 0) return { encoding, markBytes };
  }
  return undefined;
}

/** Tells UTF-16 and UTF-32 with no mark by where their zero bytes fall. */
export function unmarkedWideEncoding(head: Buffer): string | undefined {
  const groups = Math.min(head.length >> 2, 256);
  const zeros = [0, 0, 0, 0];
  for (let at = 0; at < 4 * groups; at++) if (head[at] === 0) zeros[at % 4]++;
  return ZERO_PATTERNS.get(zeros.map((count) => (count > groups / 2 ? "0" : "x")).join(""));
}

/**
 * Guesses UTF-8 if most non-ASCII bytes are valid in it, or else the likeliest code page. `bytes` may end
 * mid-character.
 */
export function narrowEncoding(bytes: Buffer): string {
  const asUtf8 = new TextDecoder().decode(bytes, { stream: true });
  const faults = asUtf8.match(/\ufffd/g)?.length ?? 0;
  if (2 * faults < (asUtf8.match(/[\u0080-\uffff]/g)?.length ?? 0)) return "utf-8";
  const scores = CODE_PAGES.map((page) => iconv().decode(bytes, page).match(WESTERN)?.length ?? 0);
  return CODE_PAGES[scores.indexOf(Math.max(...scores))];
}

export interface Decoder {
  write(bytes: Uint8Array): string;
  end(): string | undefined;
}

/** Decodes a stream, whatever characters its chunks cut in two. */
export function decoderFor(encoding: string): Decoder {
  if (encoding === "utf-8") {
    const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
    return { write: (bytes) => decoder.decode(bytes, { stream: true }), end: () => decoder.decode() };
  }
  const decoder = iconv().getDecoder(encoding as Parameters<typeof Iconv.getDecoder>[0]);
  return {
    write: (bytes) => decoder.write(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)),
    end: () => decoder.end(),
  };
}

/**
 * Whether text has an invalid byte, or a run of accents, which is how another alphabet looks when read as a western
 * one.
 */
export function looksGarbled(text: string): boolean {
  return /\ufffd|[\u00a1-\u00ff]{3}/.test(text);
}
