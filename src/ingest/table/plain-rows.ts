import { isAscii } from "node:buffer";
import type { TextSource } from "../text/decode.js";
import { type Decoder, decoderFor, isWide } from "../text/encoding.js";
import {
  CHANGED,
  changedColumns,
  EDGES,
  NUMBER_COLUMNS,
  parseColumns,
  SOME_NUMBER,
  SOME_TEXT,
  TEXT,
  TEXT_COLUMNS,
  VALUES,
} from "../text/fields.js";
import type { Row, ScanPlan } from "./grid.js";

const [HASH, ZERO, NINE] = [..."#09"].map((character) => character.charCodeAt(0));
/** Past this many cells from one slice, decoding the next slice whole is the cheaper way. */
const MANY_CELLS = 100;
export const BYTES = Buffer.from(TEXT.buffer, TEXT.byteOffset, TEXT.length);

/** Reads the wanted cells of lines that have no quotes, from the text last searched into one reused row. */
export class PlainRows {
  readonly row: Row;
  private readonly texts: Int32Array;
  private readonly numbers: Int32Array;
  private decoder: Decoder | undefined;
  private isAscii = true;
  /** The open slice as text, where it was decoded whole. */
  private ascii: string | undefined;
  private cellsMade = 0;
  /** The edge before the line whose texts are in `row`; -1 where that line is not in the open slice. */
  private lastEdge = -1;

  constructor(
    private readonly text: TextSource,
    private readonly plan: ScanPlan,
  ) {
    const sorted = (columns: number[]): Int32Array =>
      Int32Array.from(new Set(columns.filter((column) => column >= 0 && column < plan.width))).sort();
    this.texts = sorted([0, ...plan.texts]);
    this.numbers = sorted(plan.numbers);
    this.row = { line: 0, cells: Array.from({ length: plan.width }, () => ""), numbers: VALUES };
  }

  /** Starts on a slice that has just been searched. */
  open(bytes: Buffer): void {
    this.isAscii = isAscii(bytes);
    this.ascii = this.isAscii && this.cellsMade > MANY_CELLS ? bytes.toString("latin1") : undefined;
    this.cellsMade = 0;
    this.lastEdge = -1;
    NUMBER_COLUMNS.set(this.numbers);
    TEXT_COLUMNS.set(this.texts);
  }

  /** Fills `row` from the line after an edge. Says whether it is surely data: not empty, a comment or a header. */
  read(edge: number): boolean {
    const { texts, numbers, lastEdge } = this;
    const { cells } = this.row;
    const changed = lastEdge < 0 ? texts : CHANGED;
    const changes = lastEdge < 0 ? texts.length : changedColumns(edge, lastEdge, texts.length);
    for (let at = 0; at < changes; at++) {
      const cell = this.cellAt(edge + changed[at]);
      // Keeping the same string lets every later comparison end at once.
      if (lastEdge >= 0 || cell !== cells[changed[at]]) cells[changed[at]] = cell;
    }
    this.lastEdge = edge;
    const kinds = parseColumns(edge, numbers.length);
    for (let at = 0; kinds & SOME_TEXT && at < numbers.length; at++) {
      if (VALUES[numbers[at]] === Infinity) cells[numbers[at]] = this.cellAt(edge + numbers[at]);
    }
    let hasDigit = (kinds & SOME_NUMBER) !== 0;
    for (let at = 0; !hasDigit && at < texts.length; at++) hasDigit = isDigit(cells[texts[at]].charCodeAt(0));
    return hasDigit && cells[0] !== this.plan.firstHeading && cells[0].charCodeAt(0) !== HASH;
  }

  private cellAt(edge: number): string {
    const start = EDGES[edge] + 1;
    const end = EDGES[edge + 1];
    if (start === end) return "";
    this.cellsMade++;
    const cell = this.ascii?.substring(start, end) ?? this.decode(start, end);
    return mayBeSpace(TEXT[start]) || mayBeSpace(TEXT[end - 1]) ? cell.trim() : cell;
  }

  private decode(start: number, end: number): string {
    const { encoding } = this.text;
    if (this.isAscii) return BYTES.toString("latin1", start, end);
    if (encoding === "utf-8" || isWide(encoding)) return BYTES.toString("utf8", start, end);
    return (this.decoder ??= decoderFor(encoding)).write(BYTES.subarray(start, end));
  }
}

function isDigit(code: number): boolean {
  return code >= ZERO && code <= NINE;
}

function mayBeSpace(byte: number): boolean {
  return byte <= 0x20 || byte >= 0x80;
}
