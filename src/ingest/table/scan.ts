import { isAscii } from "node:buffer";
import type { TextSource } from "../text/decode.js";
import { type Decoder, decoderFor, isWide } from "../text/encoding.js";
import { edgeOfLineEnd, EDGES, findSeparators, SLICE_BYTES, TEXT } from "../text/fields.js";
import { LineSplitter } from "../text/lines.js";
import type { Row, RowTaker, ScanPlan } from "./grid.js";
import { BYTES, PlainRows } from "./plain-rows.js";
import type { RowSplitter } from "./row-splitter.js";

const [LF, CR] = [0x0a, 0x0d];
/** A line with one of these bytes is never plain: a double quote, a zero byte, DOS's end mark. */
const ODD_BYTES = [0x22, 0, 0x1a];
const NO_BYTES = new Uint8Array(0);

/** Whether a byte of the delimiter is always the delimiter. In a code page of two-byte characters it need not be. */
export function canScan({ encoding }: TextSource, delimiter: string): boolean {
  const isSafe = isWide(encoding) || /^(utf-8|windows-125\d|iso-8859-\d+|latin1|cp850|macintosh)$/.test(encoding);
  return isSafe && /^[\t,;|]$/.test(delimiter);
}

/**
 * Gives every row of delimited text, as `splitter` alone would. A plain row is read straight from its bytes, with no
 * string for a cell that is not wanted or is the same as the one above. Any other line goes through `splitter`.
 */
export async function scanRows(
  text: TextSource,
  delimiter: string,
  splitter: RowSplitter,
  plan: ScanPlan,
  take: RowTaker,
): Promise<void> {
  const scanner = new Scanner(text, delimiter.charCodeAt(0), splitter, plan, take);
  for await (const chunk of text.bytes("borrowed")) {
    for (let start = 0; start < chunk.length;) {
      // A slice ends with a line where it can, since a line that is cut in two takes the slow way.
      const limit = Math.min(start + SLICE_BYTES, chunk.length);
      const lineEnd = start + chunk.subarray(start, limit).lastIndexOf(LF) + 1;
      const end = lineEnd > start ? lineEnd : limit;
      scanner.scan(chunk.subarray(start, end));
      start = end;
      if (scanner.stopped) return;
    }
  }
  scanner.end();
}

/** Parts slices of text into plain lines and odd ones. An edge is the index in `EDGES` of a delimiter or a line end. */
class Scanner {
  stopped = false;
  private readonly lines: LineSplitter;
  private readonly plain: PlainRows;
  private decoder: Decoder | undefined;
  private isMidLine = false;

  constructor(
    private readonly text: TextSource,
    private readonly delimiter: number,
    private readonly splitter: RowSplitter,
    private readonly plan: ScanPlan,
    private readonly take: RowTaker,
  ) {
    this.lines = new LineSplitter(text.name);
    this.plain = new PlainRows(text, plan);
  }

  scan(slice: Uint8Array): void {
    const lineEnds = findSeparators(NO_BYTES, slice, this.delimiter);
    const bytes = BYTES.subarray(0, slice.length);
    const { plain } = this;
    plain.open(bytes);
    const oddAt = ODD_BYTES.map(() => -1);
    let nextOdd = -1;
    /** The bytes before this have been dealt with. */
    let done = 0;
    let edge = 0;
    for (let lineEnd = 0; lineEnd < lineEnds && !this.stopped; lineEnd++) {
      const lastEdge = edgeOfLineEnd(lineEnd);
      const firstEdge = edge;
      const start = EDGES[edge] + 1;
      const end = EDGES[lastEdge];
      const isCrLf = TEXT[end] === CR && TEXT[end + 1] === LF;
      edge = isCrLf ? edgeOfLineEnd(++lineEnd) : lastEdge;
      if (lastEdge - firstEdge !== this.plan.width || !(isCrLf || TEXT[end] === LF)) continue;
      if (start === 0 ? this.isMidLine : TEXT[start - 1] !== LF) continue;
      if (nextOdd < start) nextOdd = nextOddByte(bytes, start, oddAt);
      if (nextOdd < end || !plain.read(firstEdge)) continue;
      if (done < start) this.takeOdd(bytes.subarray(done, start));
      done = start;
      // The line may lie inside a quoted value, or above the header.
      if (this.stopped || this.splitter.isWaiting() || this.lines.count < this.plan.afterLine) continue;
      plain.row.line = ++this.lines.count;
      this.splitter.skipLine();
      this.stopped = this.take(plain.row) === "stop";
      done = EDGES[edge] + 1;
    }
    if (done < bytes.length) this.takeOdd(bytes.subarray(done));
    this.isMidLine = bytes[bytes.length - 1] !== LF;
  }

  end(): void {
    const lines = [...this.lines.take(this.decoder?.end() ?? ""), ...this.lines.end()];
    this.takeAll(this.splitter.take(lines, true));
  }

  private takeOdd(bytes: Buffer): void {
    // The encoding of a file is settled only by its first byte outside ASCII.
    const { encoding } = this.text;
    if (!this.decoder && !isAscii(bytes)) this.decoder = decoderFor(isWide(encoding) ? "utf-8" : encoding);
    const lines = this.lines.take(this.decoder?.write(bytes) ?? bytes.toString("latin1"));
    this.takeAll(this.splitter.take(lines, false));
  }

  private takeAll(rows: Row[]): void {
    for (const row of rows) this.stopped ||= this.take(row) === "stop";
  }
}

/**
 * Finds the first of `ODD_BYTES` from `start` on. `found` caches each one's offset, so that no byte is searched twice.
 */
function nextOddByte(bytes: Buffer, start: number, found: number[]): number {
  ODD_BYTES.forEach((byte, kind) => {
    if (found[kind] >= start) return;
    const at = bytes.indexOf(byte, start);
    found[kind] = at < 0 ? bytes.length : at;
  });
  return Math.min(...found);
}
