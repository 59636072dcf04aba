import type { PlacedEvent } from "../../domain/log.js";
import type { SampleBatch } from "../../domain/sample.js";
import type { Bins } from "../bins.js";
import type { AnalysisContext } from "../context.js";
import { RunSample, type RunsData } from "../lag/run-sample.js";
import { type ServiceData, ServiceTally } from "../service/tally.js";
import { type CoverageData, CoverageSums } from "./coverage.js";
import { DiagnosisSums } from "./diagnosis.js";
import { Distributions, type DistributionsData } from "./distributions.js";
import { type EventsData, EventSums } from "./event-rates.js";
import { type PlacesData, PlaceTally } from "./findings/place-tally.js";
import { binnedBatchOf } from "./binned-batch.js";
import type { SumsData } from "./grouped-sums.js";
import { type RouteData, RouteSums } from "./route-map.js";
import { type TotalsData, TotalSums } from "./totals.js";

/** All that the description needs of one log, as plain data. It holds only for the context that it was made in. */
export interface Tally {
  totals: TotalsData;
  distributions: DistributionsData;
  coverage: CoverageData;
  events: EventsData | null;
  diagnosis: SumsData;
  places: PlacesData;
  route: RouteData;
  service: ServiceData;
  runs: RunsData;
}

/** Sums up one log, a batch at a time and in the log's order. */
export class LogTally {
  private readonly parts;
  private readonly runs = new RunSample();

  constructor(private readonly context: AnalysisContext) {
    const { settings } = context;
    this.parts = {
      totals: new TotalSums(settings),
      distributions: new Distributions(settings),
      coverage: new CoverageSums(settings),
      events: new EventSums(settings),
      diagnosis: new DiagnosisSums(settings),
      places: new PlaceTally(context),
      route: new RouteSums(context),
      service: new ServiceTally(context),
    };
  }

  /** `bins` are those that `binSamples` made of this batch. */
  add(batch: SampleBatch, bins: Bins): void {
    const binned = binnedBatchOf(batch, bins, this.context.settings);
    for (const part of Object.values(this.parts)) part.add(binned);
    if (this.context.settings.estimate_lag) this.runs.add(binned);
  }

  finish(events: readonly PlacedEvent[]): Tally {
    const { parts } = this;
    return {
      totals: parts.totals.data,
      distributions: parts.distributions.toData(),
      coverage: parts.coverage.toData(),
      events: parts.events.finish(events),
      diagnosis: parts.diagnosis.toData(),
      places: parts.places.toData(),
      route: parts.route.toData(),
      service: parts.service.finish(events),
      runs: this.runs.toData(),
    };
  }
}
