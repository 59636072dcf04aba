import { expectedColumn, LOGGED_CHANGES, MECHANISMS } from "../../domain/mechanisms.js";
import { METRICS } from "../../domain/metrics.js";
import type { NumberColumn, SampleBatch, TextColumn } from "../../domain/sample.js";
import { nullNumbers, textsAt, valuesAt } from "../../domain/table.js";
import { TextNumbering } from "../sums/text-numbering.js";
import type { Binned } from "./binner.js";

const AVERAGED: NumberColumn[] = [
  ...METRICS.map((metric) => metric.name),
  ...MECHANISMS.flatMap(({ name }) => LOGGED_CHANGES.map((change) => expectedColumn(name, change))),
  ...(["distance_m", "position_error_m", "e_v_per_m", "b_ut"] as const),
];

/** A bin has these of its first sample. */
// prettier-ignore
const FIRST_NUMBERS: NumberColumn[] = [
  "source_line", "time", "lon", "lat", "span", "offset_m", "along_m", "tower_distance_m", "site_distance_m",
];
const FIRST_TEXTS: TextColumn[] = ["device", "tech", "mode", "operator", "cell", "line_id", "tower_id", "sector_id"];

interface Means {
  sums: Float64Array;
  /** How many samples of each bin lack a value. It is made when one does. */
  missing?: Int32Array;
}

/** Gathers the columns of a log's bins from its batches. A column that no batch has stays absent. */
export class BinColumns {
  private count = 0;
  private readonly numbers = new Map<NumberColumn, Float64Array>();
  private readonly texts = new Map<TextColumn, { codes: Int32Array; numbering: TextNumbering }>();
  /** Columns that have been one vector in every batch, as the expected changes often are, share their means. */
  private readonly means = new Map<NumberColumn, Means>();

  constructor(private readonly capacity: number) {}

  /** `samples` counts each bin's samples so far, those of this batch included. */
  add({ length, numbers, texts }: SampleBatch, { binOf, firstRows }: Binned, samples: Int32Array): void {
    const { capacity, count: start } = this;
    const end = (this.count += firstRows.length);
    for (const name of FIRST_NUMBERS) {
      const values = numbers[name];
      if (values && !this.numbers.has(name)) this.numbers.set(name, new Float64Array(capacity).fill(NaN, 0, start));
      if (values) valuesAt(values, firstRows, this.numbers.get(name)!.subarray(start));
      else this.numbers.get(name)?.fill(NaN, start, end);
    }
    for (const name of FIRST_TEXTS) {
      const vector = texts[name];
      if (vector && !this.texts.has(name)) {
        this.texts.set(name, { codes: new Int32Array(capacity).fill(-1, 0, start), numbering: new TextNumbering() });
      }
      const own = this.texts.get(name);
      if (vector) own!.codes.set(own!.numbering.encode(textsAt(vector, firstRows)!), start);
      else own?.codes.fill(-1, start, end);
    }
    for (const { old, means, values } of this.meansFor(numbers)) {
      if (!old && start > 0) {
        // The samples of earlier batches lack this column.
        const missing = (means.missing = samples.slice(0, capacity));
        for (const bin of binOf) if (bin >= 0) missing[bin]--;
      }
      sumByBin(values ?? nullNumbers(length), binOf, means);
    }
  }

  finish(samples: Int32Array): SampleBatch {
    const { count: length } = this;
    const bins: SampleBatch = { length, numbers: {}, texts: {} };
    for (const [name, values] of this.numbers) bins.numbers[name] = values.subarray(0, length);
    for (const [name, { codes, numbering }] of this.texts) {
      bins.texts[name] = { codes: codes.subarray(0, length), values: numbering.values };
    }
    const divided = new Map([...new Set(this.means.values())].map((means) => [means, divide(means, samples, length)]));
    for (const [name, means] of this.means) bins.numbers[name] = divided.get(means);
    return bins;
  }

  /** Pairs each of a batch's vectors with its means. Columns that part company here get a copy each. */
  private meansFor(numbers: SampleBatch["numbers"]): { old?: Means; means: Means; values?: Float64Array }[] {
    const pairs: { old?: Means; means: Means; values?: Float64Array }[] = [];
    for (const name of AVERAGED) {
      const [old, values] = [this.means.get(name), numbers[name]];
      if (!old && !values) continue;
      let pair = pairs.find((other) => other.old === old && other.values === values);
      if (!pair) {
        const isFree = old && !pairs.some((other) => other.old === old);
        pairs.push((pair = { old, values, means: isFree ? old : this.copyOf(old) }));
      }
      this.means.set(name, pair.means);
    }
    return pairs;
  }

  private copyOf(old: Means | undefined): Means {
    const sums = new Float64Array(this.capacity);
    if (old) sums.set(old.sums.subarray(0, this.count));
    return { sums, missing: old?.missing?.slice() };
  }
}

function sumByBin(values: Float64Array, binOf: Int32Array, means: Means): void {
  const { sums } = means;
  for (let row = 0; row < values.length; row++) {
    const bin = binOf[row];
    if (bin < 0) continue;
    if (Number.isNaN(values[row])) (means.missing ??= new Int32Array(sums.length))[bin]++;
    else sums[bin] += values[row];
  }
}

function divide({ sums, missing }: Means, samples: Int32Array, length: number): Float64Array {
  for (let bin = 0; bin < length; bin++) sums[bin] /= missing ? samples[bin] - missing[bin] : samples[bin];
  return sums.subarray(0, length);
}
