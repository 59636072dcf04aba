import { InputError } from "../../domain/errors.js";
import { MAX_LINE_CHARS } from "../limits.js";
import type { TextSource } from "./decode.js";

/** Small pieces let the garbage collector free lines early, and let a reader stop early. */
const PIECE_CHARS = 2 ** 14;

/** Streams a text's lines, some at a time. The very last is what follows the last line end: empty, as a rule. */
export async function* linesOf(text: TextSource): AsyncIterable<string[]> {
  const splitter = new LineSplitter(text.name);
  for await (const chunk of text.text()) {
    for (let start = 0; start < chunk.length; start += PIECE_CHARS) {
      const lines = splitter.take(chunk.slice(start, start + PIECE_CHARS));
      if (lines.length > 0) yield lines;
    }
  }
  yield splitter.end();
}

/**
 * Splits text at any line end: LF, CR, CRLF, or the CRCRLF of a double conversion. Zero bytes and DOS's end mark are
 * dropped.
 */
export class LineSplitter {
  /** The lines so far. A reader that takes some lines another way adds them here. */
  count = 0;
  private rest = "";

  constructor(private readonly file: string) {}

  /** The lines that this piece of text completes. */
  take(more: string): string[] {
    // eslint-disable-next-line no-control-regex
    const piece = this.rest + more.replace(/[\0\x1a]+/g, "");
    const held = piece.endsWith("\r\r") ? 2 : piece.endsWith("\r") ? 1 : 0;
    const lines = splitLines(piece.slice(0, piece.length - held));
    if (lines[0].length > MAX_LINE_CHARS) {
      throw new InputError(`has a line of more than ${MAX_LINE_CHARS} characters`, {
        file: this.file,
        line: this.count + 1,
        remedy: "Check that the file is a text export, with one record on each line.",
      });
    }
    this.rest = lines.pop()! + "\r".repeat(held);
    this.count += lines.length;
    return lines;
  }

  /** The lines still held. The last of them has no line end. */
  end(): string[] {
    return splitLines(this.rest);
  }
}

function splitLines(text: string): string[] {
  return text.includes("\r") ? text.split(/\r{0,2}\n|\r/) : text.split("\n");
}
