import { z } from "zod";
import { TECHS } from "../domain/metrics.js";
import { withOldRule } from "../domain/old-rule.js";
import { FIELDS } from "./logs/tabular/fields.js";
import { isEncoding } from "./text/encoding.js";
import { isZone } from "./time/zone.js";

export const zoneSetting = z
  .string()
  .refine(isZone, "expected a zone such as Africa/Tunis or UTC, or an offset such as +01:00");

export const daySetting = z.iso.date("expected a day as YYYY-MM-DD");

const column = z.union([z.string().min(1), z.int().min(1)], "expected a heading, or a position from 1");

const columns = z.strictObject(
  Object.fromEntries(Object.entries(FIELDS).map(([name, meaning]) => [name, column.optional().describe(meaning)])),
);

const reading = {
  columns: columns.optional().describe("Where a table keeps each value: under a heading, or at a position from 1"),
  ignore_columns: z.array(z.string().min(1)).optional().describe("Headings of a log's columns that are not to be read"),
  encoding: z
    .string()
    .refine(isEncoding, "expected an encoding such as utf-8, windows-1250 or gbk")
    .optional()
    .describe("The encoding of files with no byte-order mark; detected if left out"),
  delimiter: z
    .string()
    .regex(/^[^"\r\n]$/, 'expected one character, such as ";" or "\\t"')
    .optional()
    .describe("What parts a table's columns; detected if left out"),
  decimal_mark: z.enum([".", ","]).optional().describe("Settles numbers such as 1,234; detected if left out"),
  sheet: z.string().min(1).optional().describe("The sheet of a workbook to read; found by its header if left out"),
  date_order: z.enum(["dmy", "mdy", "ymd"]).optional().describe("Settles dates such as 03/04/2024"),
  repeated_hour: z
    .enum(["first", "second"])
    .optional()
    .describe("Settles times in the hour that the end of daylight saving repeats: first is still summer time"),
  rxlev_unit: z
    .enum(["dbm", "index"])
    .optional()
    .describe("Whether a table's RxLev is in dBm or the 0-63 index; told from the values if left out"),
  tech: z.enum(TECHS).optional().describe("The technology of rows that state none"),
};

const DEFAULT_RULES = { headings: "words", constant_values: "drop", contradictions: "check" } as const;

const headings = z
  .enum(["words", "whole"])
  .describe("Whether a heading is matched by the words in it, or only where it is a known name as a whole");
const constantValues = z
  .enum(["drop", "keep"])
  .describe("What becomes of a SINR, Ec/N0, RSRQ or C/I that never moves while the level does");
const contradictions = z
  .enum(["check", "trust"])
  .describe("Whether technology is held against channel, and a position against speed and fix quality");
const sideFiles = z
  .enum(["events", "logs"])
  .describe("Whether a file such as drive_events.txt adds events to drive.txt, or is a log of its own");

const fileOptions = z.strictObject({
  ...reading,
  headings: headings.optional(),
  constant_values: constantValues.optional(),
  contradictions: contradictions.optional(),
  timezone: zoneSetting.optional().describe("The zone of these files' clocks, if they state none"),
  date: daySetting.optional().describe("The day on which these files start, if they state none"),
});

/** The `ingest:` section of a pipeline file. */
export const ingestSettings = z.strictObject({
  ...reading,
  headings: withOldRule(headings.default(DEFAULT_RULES.headings), "whole"),
  constant_values: withOldRule(constantValues.default(DEFAULT_RULES.constant_values), "keep"),
  contradictions: withOldRule(contradictions.default(DEFAULT_RULES.contradictions), "trust"),
  side_files: withOldRule(sideFiles.default("events"), "logs"),
  files: z
    .array(
      z.strictObject({
        match: z.string().min(1).describe("A file's name, in any letter case; * is any text and ? any one character"),
        ...fileOptions.shape,
      }),
    )
    .default([])
    .describe("Settings for some files only; where several entries match, a later one's keys win"),
});

export type IngestSettings = z.output<typeof ingestSettings>;

/**
 * The options for one file, as plain JSON with keys in a fixed order and none undefined. A rule left out has its
 * default, which for `method_version` is the latest.
 */
export type ReadOptions = z.output<typeof fileOptions> & { method_version?: number };

/** Gives one file's options. An entry of `files` outranks the section's own keys, and the run's zone and date. */
export function optionsFor(
  fileName: string,
  settings: ReadOptions & Pick<IngestSettings, "files">,
  run: Pick<ReadOptions, "timezone" | "date" | "method_version"> = {},
): ReadOptions {
  const layers: ReadOptions[] = [
    { timezone: run.timezone, date: run.date, method_version: run.method_version },
    settings,
    ...settings.files.filter(({ match }) => matches(fileName, match)),
  ];
  const keys = [...Object.keys(fileOptions.shape), "method_version"] as (keyof ReadOptions)[];
  const entries = keys.map((key) => [key, layers.findLast((layer) => layer[key] !== undefined)?.[key]]);
  const isDefault = (key: unknown, value: unknown): boolean =>
    DEFAULT_RULES[key as keyof typeof DEFAULT_RULES] === value;
  return Object.fromEntries(entries.filter(([key, value]) => value !== undefined && !isDefault(key, value)));
}

/** Gives only the options under `files`. This suits a table of sites, which is seldom saved as the logs are. */
export function ownOptionsFor(fileName: string, { files }: IngestSettings): ReadOptions {
  return optionsFor(fileName, { files });
}

/** In a pattern, * is any text and ? any one character. Letter case does not count. */
export function matches(fileName: string, pattern: string): boolean {
  const literal = pattern.normalize().replace(/[.+^${}()|[\]\\]/g, "\\$&");
  return new RegExp(`^${literal.replace(/\*+/g, ".*").replaceAll("?", ".")}$`, "isu").test(fileName.normalize());
}
