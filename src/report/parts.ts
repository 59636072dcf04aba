/** The one list of a report's parts. Their order is that of report.json, the views and the workbook's sheets. */
import { coverage } from "../analysis/description/coverage.js";
import { diagnosis } from "../analysis/description/diagnosis.js";
import { distributions } from "../analysis/description/distributions.js";
import { eventRates } from "../analysis/description/event-rates.js";
import { findings } from "../analysis/description/findings/findings.js";
import type { Description } from "../analysis/description/result.js";
import { routeMap } from "../analysis/description/route-map.js";
import { totals } from "../analysis/description/totals.js";
import * as described from "../analysis/description/views.js";
import { evidence } from "../analysis/inference/evidence.js";
import type { Inference } from "../analysis/inference/result.js";
import * as inferred from "../analysis/inference/views.js";
import { LAGS } from "../analysis/lag/result.js";
import { lags } from "../analysis/lag/run-sample.js";
import { cells } from "../analysis/service/cells.js";
import { kpis } from "../analysis/service/kpis.js";
import { lostCalls } from "../analysis/service/lost-calls.js";
import { operators } from "../analysis/service/operators.js";
import { targets } from "../analysis/service/targets.js";
import * as served from "../analysis/service/views.js";
import { weakSpots } from "../analysis/service/weak-spots.js";
import type { Tally } from "../analysis/tally.js";
import type { View } from "../domain/table.js";
import type { ReportInput } from "./input.js";
import type { Section } from "./page/blocks.js";

export interface Part {
  tally?: Tally;
  /** Each is a view in SQL, a CSV file and a sheet. */
  views?: View<Description & Inference>[];
  /** The first sheet is laid out by `page.ts`, and these sections follow it. */
  section?: {
    /** Its place on the page, the lowest first. */
    order: number;
    /** With this, the section is folded on screen behind these few words. */
    gist?: string;
    /** Threads read this list for the tallies, and should not load the charts. */
    load(): Promise<(input: ReportInput) => Section>;
  };
}

// prettier-ignore
export const PARTS: Part[] = [
  { tally: totals },
  { tally: distributions, views: [described.BAND_STATS, described.METRIC_STATS, described.CLASS_SHARES, described.BAND_FIELDS],
    section: { order: 90, gist: "Distributions and classes of each metric",
      load: async () => (await import("./page/sections/bands.js")).bandsSection } },
  { tally: coverage, views: [described.COVERAGE],
    section: { order: 60, gist: "The share of the road that meets each threshold",
      load: async () => (await import("./page/sections/coverage.js")).coverageSection } },
  { tally: eventRates, views: [described.EVENT_RATES] },
  { tally: diagnosis, views: [described.DIAGNOSIS],
    section: { order: 110, gist: "Kinds of fault in the zone and outside it",
      load: async () => (await import("./page/sections/diagnosis.js")).diagnosisSection } },
  { tally: findings, views: [described.FINDINGS, described.FINDING_PASSES, described.SITES_NEAR_LINES],
    section: { order: 30, load: async () => (await import("./page/sections/findings.js")).findingsSection } },
  { tally: lags, views: [LAGS] },
  { tally: kpis, views: [served.KPIS],
    section: { order: 20, load: async () => (await import("./page/sections/calls.js")).callsSection } },
  { tally: targets, views: [served.TARGETS] },
  { tally: cells, views: [served.CELLS],
    section: { order: 50, load: async () => (await import("./page/sections/cells.js")).cellsSection } },
  { tally: weakSpots, views: [served.WEAK_SPOTS],
    section: { order: 40, load: async () => (await import("./page/sections/weak-spots.js")).weakSpotsSection } },
  { tally: operators, views: [served.OPERATORS],
    section: { order: 10, load: async () => (await import("./page/sections/operators.js")).operatorsSection } },
  { tally: lostCalls, views: [served.LOST_CALLS] },
  { tally: routeMap },
  { tally: evidence,
    views: [inferred.EFFECTS, inferred.EFFECT_REACH, inferred.QUALITY_EFFECTS, inferred.STRETCHES, inferred.CROSSINGS, inferred.SPLITS],
    section: { order: 80, gist: "The zone against its reference, and the checks on that",
      load: async () => (await import("./page/sections/effects.js")).effectsSection } },
  { views: [inferred.CORRELATIONS],
    section: { order: 100, gist: "Each metric against distance and the fields",
      load: async () => (await import("./page/sections/correlations.js")).correlationsSection } },
  { views: [inferred.DOSE_RESPONSE, inferred.MECHANISMS, inferred.MECHANISM_BANDS],
    section: { order: 70, gist: "Each metric on the way to a line, and what the physics expects",
      load: async () => (await import("./page/sections/distance.js")).distanceSection } },
  { views: [inferred.PLACEBOS] },
  { section: { order: 120, gist: "The towers and currents assumed, and the exposure limits",
      load: async () => (await import("./page/sections/fields.js")).fieldsSection } },
  { section: { order: 130, gist: "Every record accounted for, and the warnings",
      load: async () => (await import("./page/sections/quality.js")).qualitySection } },
  { section: { order: 140, gist: "For an auditor who makes this report again",
      load: async () => (await import("./page/sections/audit.js")).auditSection } },
];

export const TALLIES = PARTS.flatMap(({ tally }) => tally ?? []);
export const VIEWS = PARTS.flatMap(({ views }) => views ?? []);
