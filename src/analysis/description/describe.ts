import type { AnalysisContext } from "../context.js";
import { estimateLags } from "../lag/estimate.js";
import { RunSample, type RunsData } from "../lag/run-sample.js";
import { type ServiceState, ServiceSums } from "../service/service-sums.js";
import { type CoverageData, CoverageSums } from "./coverage.js";
import { DiagnosisSums } from "./diagnosis.js";
import { Distributions, type DistributionsData } from "./distributions.js";
import { type EventsData, EventSums } from "./event-rates.js";
import { Findings, type FindingsState } from "./findings/findings.js";
import type { SumsState } from "./grouped-sums.js";
import type { Description } from "./result.js";
import { type RouteState, RouteSums } from "./route-map.js";
import { findSitesNearLines } from "./sites-near-lines.js";
import type { Tally } from "./tally.js";
import { type TotalsData, TotalSums } from "./totals.js";

/** The state of a `Describer` as plain data. It grows with the ground covered, not with the samples or the passes. */
export interface DescriberState {
  logs: number;
  totals: TotalsData;
  distributions: DistributionsData;
  coverage: CoverageData<SumsState>;
  events: EventsData<SumsState>;
  diagnosis: SumsState;
  findings: FindingsState;
  route: RouteState;
  service: ServiceState;
  runs: RunsData;
}

/** Merges the logs' tallies into a description. The same tallies in the same order give the same figures. */
export class Describer {
  private logs = 0;
  private readonly totals: TotalSums;
  private readonly distributions: Distributions;
  private readonly coverage: CoverageSums;
  private readonly events: EventSums;
  private readonly diagnosis: DiagnosisSums;
  private readonly findings: Findings;
  private readonly route: RouteSums;
  private readonly service: ServiceSums;
  private readonly runs = new RunSample();

  constructor(private readonly context: AnalysisContext) {
    const { settings } = context;
    this.totals = new TotalSums(settings);
    this.distributions = new Distributions(settings);
    this.coverage = new CoverageSums(settings);
    this.events = new EventSums(settings);
    this.diagnosis = new DiagnosisSums(settings);
    this.findings = new Findings(context);
    this.route = new RouteSums(context);
    this.service = new ServiceSums(context);
  }

  /** The tally is neither changed nor kept. */
  add(log: string, tally: Tally): void {
    this.logs++;
    this.totals.merge(tally.totals);
    this.distributions.merge(tally.distributions);
    this.coverage.merge(tally.coverage);
    if (tally.events) this.events.merge(tally.events);
    this.diagnosis.merge(tally.diagnosis);
    this.findings.merge(log, tally.places);
    this.route.merge(tally.route);
    this.service.merge(log, tally.service);
    this.runs.merge(tally.runs, log);
  }

  /** More logs may be added afterwards; they leave the snapshot as it is. */
  snapshot(): DescriberState {
    return {
      logs: this.logs,
      totals: structuredClone(this.totals.data),
      distributions: this.distributions.toData(),
      coverage: this.coverage.snapshot(),
      events: this.events.snapshot(),
      diagnosis: this.diagnosis.snapshot(),
      findings: this.findings.snapshot(),
      route: this.route.snapshot(),
      service: this.service.snapshot(),
      runs: this.runs.toData(),
    };
  }

  /** Resumes a merge made in the same context, exactly as if it had never stopped. Call it before any `add`. */
  restore(state: DescriberState): void {
    this.logs = state.logs;
    this.totals.merge(state.totals);
    this.distributions.merge(state.distributions);
    this.coverage.restore(state.coverage);
    this.events.restore(state.events);
    this.diagnosis.restore(state.diagnosis);
    this.findings.restore(state.findings);
    this.route.restore(state.route);
    this.service.restore(state.service);
    this.runs.merge(state.runs);
  }

  /** `timezone` tells days apart, for the findings' status. More logs may be added afterwards. */
  finish(timezone = "UTC"): Description {
    const diagnosis = this.diagnosis.rates();
    const sitesInZone = findSitesNearLines(this.context);
    const calendar = { timezone, lastMs: this.totals.data.lastTimeMs };
    const { findings, total } = this.findings.finish({ diagnosis, sitesInZone, calendar });
    return {
      totals: {
        logs: this.logs,
        ...this.totals.totals(),
        events_without_position: this.events.withoutPosition,
        findings: total,
      },
      bands: this.totals.bands(),
      ...this.distributions.statistics(),
      coverage: this.coverage.coverage(),
      event_rates: this.events.rates(),
      diagnosis,
      findings,
      sites_near_lines: sitesInZone,
      lags: estimateLags(this.runs),
      service: this.service.service(),
      map: this.route.map(),
    };
  }
}
