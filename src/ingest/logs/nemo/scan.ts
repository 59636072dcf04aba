import { InputError } from "../../../domain/errors.js";
import { MAX_LINE_CHARS } from "../../limits.js";
import type { TextSource } from "../../text/decode.js";
import { Byte, NemoRecord } from "./record.js";
import { edgeOfLineEnd, EDGES, findSeparators, SLICE_BYTES, TEXT } from "../../text/fields.js";

export interface Visitor {
  visit(record: NemoRecord): void;
}

/** Calls `visit` for each line that is not empty, with one record object that it reuses. Lines end in LF, CRLF or CR. */
export async function scanRecords(text: TextSource, visitor: Visitor): Promise<void> {
  const scanner = new Scanner(text.name, visitor);
  for await (const chunk of text.bytes("borrowed")) {
    for (let at = 0; at < chunk.length; at += SLICE_BYTES) scanner.scan(chunk.subarray(at, at + SLICE_BYTES));
  }
  scanner.record.unterminated = true;
  scanner.scan(Uint8Array.of(Byte.lf));
}

class Scanner {
  readonly record = new NemoRecord();
  /** The start of a line whose end has not come yet. */
  private unfinished = new Uint8Array(0);
  private afterCr = false;

  constructor(
    private readonly file: string,
    private readonly visitor: Visitor,
  ) {}

  scan(slice: Uint8Array): void {
    const size = this.unfinished.length + slice.length;
    const lineEnds = findSeparators(this.unfinished, slice);
    const firstLength = lineEnds > 0 ? EDGES[edgeOfLineEnd(0)] : size;
    if (firstLength > MAX_LINE_CHARS) {
      throw new InputError(`has a line of more than ${MAX_LINE_CHARS} bytes`, {
        file: this.file,
        line: this.record.line + 1,
        remedy: "Remove that line, or export the log again.",
      });
    }
    this.unfinished = TEXT.slice(EDGES[this.visitLines(lineEnds)] + 1, size);
  }

  /** Gives the edge of the last line end. */
  private visitLines(lineEnds: number): number {
    const { record } = this;
    let first = 0;
    for (let index = 0; index < lineEnds; index++) {
      const last = edgeOfLineEnd(index);
      const isEmpty = EDGES[last] === EDGES[first] + 1;
      const isCr = TEXT[EDGES[last]] === Byte.cr;
      if (!isEmpty || isCr || !this.afterCr) record.line++;
      this.afterCr = isCr;
      if (!isEmpty) {
        record.moveTo(first, last);
        this.visitor.visit(record);
      }
      first = last;
    }
    return first;
  }
}
