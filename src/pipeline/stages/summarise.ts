import { type Bins, binSamples } from "../../analysis/bins.js";
import type { AnalysisContext } from "../../analysis/context.js";
import { LogTally, type Tally } from "../../analysis/description/tally.js";
import { type Evidence, gatherEvidence } from "../../analysis/inference/evidence.js";
import { EVENTS, type PlacedEvent } from "../../domain/log.js";
import { type SampleBatch, SAMPLES } from "../../domain/sample.js";
import { hasNumber } from "../../domain/table.js";
import { decodeParquet } from "../../store/parquet/file.js";
import type { Store } from "../../store/store.js";
import { readRows } from "../../store/tables.js";
import type { LogFiles, SummariseResult } from "./results.js";

/** All that the analysis needs of one log. */
export interface LogSummary {
  tally: Tally;
  evidence: Evidence;
}

/** Boils one log's placed samples down to its summary. */
export class Summariser {
  events: PlacedEvent[] = [];
  private readonly tally: LogTally;
  private readonly bins: Bins[] = [];

  constructor(private readonly context: AnalysisContext) {
    this.tally = new LogTally(context);
  }

  add(placed: SampleBatch): void {
    const batch = withoutNullColumns(placed);
    const bins = binSamples(batch, this.context.settings);
    this.tally.add(batch, bins);
    this.bins.push(bins);
  }

  /** Takes the samples and events of a log that an earlier run placed. */
  addStored(files: LogFiles, store: Store): void {
    if (files.samples)
      for (const batch of decodeParquet(SAMPLES.columns, store.require(files.samples))) this.add(batch);
    if (files.events) this.events = readRows(EVENTS, files.events, store);
  }

  finish(key: string, store: Store): SummariseResult {
    const summary: LogSummary = {
      tally: this.tally.finish(this.events),
      evidence: gatherEvidence(this.bins, this.context),
    };
    return store.remember({ key, value: null, files: { summary: store.putPacked(summary) } });
  }
}

/** Drops the columns that are all NULL, as Parquet does, so that fresh and stored samples give the same summary. */
function withoutNullColumns({ length, numbers, texts }: SampleBatch): SampleBatch {
  return {
    length,
    numbers: Object.fromEntries(Object.entries(numbers).filter(([, values]) => hasNumber(values))),
    texts: Object.fromEntries(
      Object.entries(texts).filter(([name, { values }]) => name !== "log" && values.length > 0),
    ),
  };
}
