import { type NumberColumn, type SampleBatch, type TextColumn, VALID_RANGES } from "../../domain/sample.js";
import { textFromIndices } from "../../domain/table.js";
import { unfilledNumbers } from "../fixes-builder.js";

/** Later stages work a batch at a time, which bounds their memory. No figure depends on it. */
export const BATCH_ROWS = 32_768;

const NO_NUMBERS = new Float64Array(0);
const NO_CODES = new Int32Array(0);
/** Columns that were only partly filled are used again by the next log, which spares the garbage collector. */
const spareNumbers: Float64Array[] = [];
const spareCodes: Int32Array[] = [];

/** Writes one numeric column of the open sample. */
export class NumberField {
  /** How many values were no measurement and became NULL. */
  nulled = 0;
  private values: Float64Array = NO_NUMBERS;
  /** The rows before this index are written, and the rest are uninitialised. */
  private written = 0;
  private readonly low: number = -Infinity;
  private readonly high: number = Infinity;

  constructor(
    private readonly samples: SamplesBuilder,
    name: NumberColumn,
  ) {
    [this.low, this.high] = VALID_RANGES[name] ?? [-Infinity, Infinity];
  }

  /** Sets the value and says whether it was kept. NaN leaves NULL, as does a value out of range, which is counted. */
  set(value: number): boolean {
    if (value >= this.low && value <= this.high) {
      const { row } = this.samples;
      if (row > this.written || row === 0) this.skipTo(row);
      this.values[row] = value + 0;
      this.written = row + 1;
      return true;
    }
    if (!Number.isNaN(value)) this.nulled++;
    return false;
  }

  /** Whether the open sample has a value here. */
  isSet(): boolean {
    return this.written > this.samples.row;
  }

  take(length: number): Float64Array | undefined {
    if (this.values === NO_NUMBERS) return undefined;
    this.skipTo(length);
    const { values } = this;
    this.values = NO_NUMBERS;
    this.written = 0;
    if (length === BATCH_ROWS) return values;
    spareNumbers.push(values);
    return values.slice(0, length);
  }

  private skipTo(row: number): void {
    if (this.values === NO_NUMBERS) this.values = spareNumbers.pop() ?? unfilledNumbers(BATCH_ROWS);
    const { values } = this;
    for (let skipped = this.written; skipped < row; skipped++) values[skipped] = NaN;
  }
}

/** Writes one text column of the open sample. */
export class TextField {
  private codes: Int32Array = NO_CODES;
  private readonly values: string[] = [];
  private readonly codeOf = new Map<string, number>();
  private lastValue = "";
  private lastCode = -1;

  constructor(private readonly samples: SamplesBuilder) {}

  /** Sets the value. Null, undefined and empty text leave it NULL. */
  set(value: string | null | undefined): void {
    if (!value) return;
    if (value !== this.lastValue) {
      if (!this.codeOf.has(value)) {
        // A copy, because a substring would keep the whole chunk that it was cut from in memory.
        const copy = Buffer.from(value).toString();
        this.codeOf.set(value, this.values.push(copy) - 1);
      }
      this.lastCode = this.codeOf.get(value)!;
    }
    this.lastValue = value;
    if (this.codes === NO_CODES) this.codes = (spareCodes.pop() ?? new Int32Array(BATCH_ROWS)).fill(-1);
    this.codes[this.samples.row] = this.lastCode;
  }

  take(length: number): SampleBatch["texts"][TextColumn] {
    const { codes, values } = this;
    this.codes = NO_CODES;
    if (codes === NO_CODES) return undefined;
    spareCodes.push(codes);
    return textFromIndices(codes.subarray(0, length), (code) => values[code]);
  }
}

/** Gathers samples into batches of columns. Only the sample last started can be written to. */
export class SamplesBuilder {
  /** The open sample's row in the open batch. */
  row = -1;
  count = 0;
  private readonly batches: SampleBatch[] = [];
  private readonly numbers = new Map<NumberColumn, NumberField>();
  private readonly texts = new Map<TextColumn, TextField>();
  private readonly sourceLine = this.number("source_line");
  private readonly time = this.number("time");

  /** Gives the writer of a numeric column. Call it once, outside the loop over records. */
  number(name: NumberColumn): NumberField {
    if (!this.numbers.has(name)) this.numbers.set(name, new NumberField(this, name));
    return this.numbers.get(name)!;
  }

  text(name: TextColumn): TextField {
    if (!this.texts.has(name)) this.texts.set(name, new TextField(this));
    return this.texts.get(name)!;
  }

  /** `timeMs` is whole milliseconds since 1970, UTC. */
  start(sourceLine: number, timeMs: number): void {
    if (this.row === BATCH_ROWS - 1) this.closeBatch();
    this.row++;
    this.count++;
    this.sourceLine.set(sourceLine);
    this.time.set(timeMs);
  }

  nulled(): Partial<Record<NumberColumn, number>> {
    const fields = [...this.numbers].filter(([, field]) => field.nulled > 0);
    return Object.fromEntries(fields.map(([name, field]) => [name, field.nulled]));
  }

  finish(): SampleBatch[] {
    if (this.row >= 0) this.closeBatch();
    return this.batches;
  }

  private closeBatch(): void {
    const batch: SampleBatch = { length: this.row + 1, numbers: {}, texts: {} };
    for (const [name, field] of this.numbers) {
      const values = field.take(batch.length);
      if (values) batch.numbers[name] = values;
    }
    for (const [name, field] of this.texts) {
      const vector = field.take(batch.length);
      if (vector) batch.texts[name] = vector;
    }
    this.batches.push(batch);
    this.row = -1;
  }
}
