import { z } from "zod";
import { targetSettings } from "../../analysis/service/settings.js";
import { analysisSettings } from "../../analysis/settings.js";
import { LATEST_METHOD_VERSION, withOldRule } from "../../domain/old-rule.js";
import { exposureSettings } from "../../exposure/settings.js";
import { DEFAULT_SEARCH_RADIUS_M } from "../../geo/join.js";
import { locateSettings } from "../../geo/locate-settings.js";
import { lineSettings } from "../../ingest/lines/settings.js";
import { daySetting, ingestSettings, zoneSetting } from "../../ingest/settings.js";
import { reportSettings } from "../../report/settings.js";

export const DEFAULT_OUT = "driveline-report";

const path = z.string().min(1);
const paths = z.union([path, z.array(path)], "expected a path, or a list of paths").default([]);
const day = z.union([daySetting, z.enum(["yesterday", "today"])], "expected YYYY-MM-DD, yesterday or today");

const joinSettings = z.strictObject({
  search_radius_m: z
    .number()
    .min(1)
    .max(10_000)
    .default(DEFAULT_SEARCH_RADIUS_M)
    .describe("A sample farther than this from every line has no line and no distance"),
  site_match: withOldRule(
    z
      .enum(["unique", "nearest"])
      .default("unique")
      .describe(
        "Whether a sample that fits sectors on several masts gets none of them, or the nearest of any operator",
      ),
    "nearest",
  ),
});

const nightlySettings = z.strictObject({
  window_days: z
    .int()
    .min(1)
    .max(36_500)
    .optional()
    .describe("The report over all days takes only this many, up to the latest that has a log"),
});

/** The keys that bear on a report's content. The manifest records them, and `verify` replays them. */
const resultShape = {
  timezone: zoneSetting.optional().describe("The zone of files that state none, and of the days in from and to"),
  date: daySetting.optional().describe("The day on which files that state none start"),
  from: day.optional().describe("The first day to report on"),
  to: day.optional().describe("The last day to report on"),
  method_version: z
    .int("expected a whole number")
    .min(1, "expected 1 or more")
    .max(LATEST_METHOD_VERSION)
    .default(LATEST_METHOD_VERSION)
    .describe("The methods to use: 1 for those of 0.1.0, 2 for those of 0.2.0. A key that is set outranks it"),
  merge_order: withOldRule(
    z
      .enum(["day", "name"])
      .default("day")
      .describe("Merge the logs by their first day and then by name, or by name alone"),
    "name",
  ),
  daily: z.boolean().optional().describe("Also give the views daily and effect_history, as `driveline nightly` does"),
  ingest: ingestSettings.prefault({}).describe("How logs and tracks are read"),
  network: lineSettings.prefault({}).describe("How the files of power lines are read"),
  locate: locateSettings.prefault({}).describe("How samples get their positions"),
  join: joinSettings.prefault({}).describe("How samples are matched to lines"),
  exposure: exposureSettings.prefault({}).describe("Towers, currents and the physics models"),
  analysis: analysisSettings.prefault({}).describe("Bands, classes and the statistical method"),
  targets: targetSettings,
  report: reportSettings.prefault({}).describe("The report's wording and base map"),
};

export const resultSettings = z.strictObject(resultShape);
export type ResultSettings = z.output<typeof resultSettings>;

/** A pipeline file. */
export const pipelineSettings = z
  .strictObject({
    logs: paths.describe("Drive-test logs: files, folders, globs or archives"),
    gps: paths.describe("GPS tracks recorded apart from the logs"),
    lines: paths.describe("Power lines"),
    sites: paths.describe("Tables of base stations"),
    roads: paths.describe("Roads, for the background of the map"),
    out: path
      .optional()
      .describe(`The report's folder, ${DEFAULT_OUT} if left out; it may hold {date}, {from} and {to}`),
    store: path.optional().describe("The store, which reports may share; store in the report's folder if left out"),
    bundle: path.optional().describe("Also pack inputs, settings and report into this zip file"),
    jobs: z.int().min(1).max(256).optional().describe("How many logs are worked on at once"),
    // The URL is checked on connecting, since a message from here would quote it, password and all.
    queue: z.string().optional().describe("Hand the logs to workers through this Redis"),
    queue_wait_s: z.number().positive().default(15).describe("Give up when no worker has been there for this long"),
    settle_s: z
      .number()
      .min(0)
      .default(0)
      .describe("Leave for a later run an unfinished log that changed this recently"),
    nightly: nightlySettings.optional().describe("For `driveline nightly` alone"),
    ...resultShape,
  })
  .superRefine(({ analysis, join }, context) => {
    const neededM = Math.max(...analysis.bands_m, analysis.zone_m);
    if (join.search_radius_m >= neededM) return;
    const message = `must be at least ${neededM}, to take in the zone and the last edge of analysis.bands_m`;
    context.addIssue({ code: "custom", path: ["join", "search_radius_m"], message });
  });

/** What a pipeline file, or a program, may say. */
export type PipelineSettings = z.input<typeof pipelineSettings>;
