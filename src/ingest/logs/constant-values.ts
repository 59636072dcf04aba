import type { ParsedLog } from "../../domain/log.js";
import { levelMetricOf, type Metric, METRICS } from "../../domain/metrics.js";
import type { SampleBatch } from "../../domain/sample.js";
import { textAt } from "../../domain/table.js";

/** The level must change this often, and span this much, before a ratio that stands still beside it is suspect. */
const LEAST_LEVEL_CHANGES = 10;
const LEAST_LEVEL_SPAN_DB = 6;

const LABELS = ["device", "operator", "tech"] as const;

/** One ratio of one handset in one technology. */
interface Series {
  handset: string;
  value: number;
  moves: boolean;
  lastLevel: number;
  lowLevel: number;
  highLevel: number;
  levelChanges: number;
}

/** Makes NULL of a SINR, Ec/N0, RSRQ or C/I that never moves while the level does: the handset does not measure it. */
export function dropConstantValues({ batches, facts }: ParsedLog): void {
  for (const metric of METRICS.filter(({ placeholderUpTo }) => placeholderUpTo !== undefined)) {
    const all = new Map<string, Series>();
    const level = levelMetricOf(metric.techs[0]).name;
    eachRun(batches, metric, all, (series, batch, start, end) => {
      const [values, levels] = [batch.numbers[metric.name]!, batch.numbers[level]];
      for (let row = start; row < end && !series.moves; row++) note(series, values[row], levels?.[row] ?? NaN);
    });
    const proven = [...all.values()].filter((series) => isPlaceholder(series, metric));
    if (proven.length === 0) continue;

    let count = 0;
    eachRun(batches, metric, all, ({ handset, value, moves }, batch, start, end) => {
      // A handset that writes a placeholder in LTE does so in its few NR rows too.
      if (moves || !proven.some((series) => series.handset === handset && series.value === value)) return;
      const values = batch.numbers[metric.name]!;
      for (let row = start; row < end; row++) if (!Number.isNaN(values[row])) count++;
      values.fill(NaN, start, end);
    });
    facts.nulled[metric.name] = (facts.nulled[metric.name] ?? 0) + count;
    const heading = Object.entries(facts.columns_used).find(([, fills]) => fills.includes(metric.name))?.[0];
    facts.warnings.push(
      `${metric.label}${heading ? ` (${JSON.stringify(heading)})` : ""} stays at ${proven[0].value} dB while the level moves, so it is no measurement: ${count} values became NULL. To keep them, set ingest.constant_values to keep.`,
    );
  }
}

function note(series: Series, value: number, level: number): void {
  if (Number.isNaN(value)) return;
  if (Number.isNaN(series.value)) series.value = value;
  series.moves = value !== series.value;
  if (Number.isNaN(level) || level === series.lastLevel) return;
  if (!Number.isNaN(series.lastLevel)) series.levelChanges++;
  series.lastLevel = level;
  series.lowLevel = Math.min(series.lowLevel, level);
  series.highLevel = Math.max(series.highLevel, level);
}

function isPlaceholder({ moves, value, levelChanges, lowLevel, highLevel }: Series, metric: Metric): boolean {
  if (moves || value > metric.placeholderUpTo!) return false;
  return levelChanges >= LEAST_LEVEL_CHANGES && highLevel - lowLevel >= LEAST_LEVEL_SPAN_DB;
}

/** Visits each run of rows that have one handset, operator and technology, with its series from `all`. */
function eachRun(
  batches: SampleBatch[],
  metric: Metric,
  all: Map<string, Series>,
  visit: (series: Series, batch: SampleBatch, start: number, end: number) => void,
): void {
  // Where a whole log has only one name of a kind, the rows that lack it have it too.
  const soleNames = LABELS.map((label) => {
    const names = new Set(batches.flatMap(({ texts }) => texts[label]?.values ?? []));
    return names.size === 1 ? [...names][0] : undefined;
  });
  for (const batch of batches.filter(({ numbers }) => numbers[metric.name])) {
    const telling = LABELS.flatMap((label, at) => (soleNames[at] === undefined && batch.texts[label]) || []);
    const byCodes = new Map<number, Series>();
    const codesAt = (row: number): number => {
      let codes = 0;
      for (const vector of telling) codes = codes * (vector.values.length + 1) + vector.codes[row] + 1;
      return codes;
    };
    for (let start = 0, end; start < batch.length; start = end) {
      const codes = codesAt(start);
      for (end = telling.length > 0 ? start + 1 : batch.length; end < batch.length && codesAt(end) === codes;) end++;
      if (!byCodes.has(codes)) {
        const [ofDevice, ofOperator, ofTech] = LABELS.map(
          (label, at) => soleNames[at] ?? textAt(batch.texts[label], start),
        );
        const handset = ofDevice ?? "";
        const key = JSON.stringify([handset, ofOperator, ofTech]);
        const levels = { lastLevel: NaN, lowLevel: Infinity, highLevel: -Infinity, levelChanges: 0 };
        if (!all.has(key)) all.set(key, { handset, value: NaN, moves: false, ...levels });
        byCodes.set(codes, all.get(key)!);
      }
      visit(byCodes.get(codes)!, batch, start, end);
    }
  }
}
