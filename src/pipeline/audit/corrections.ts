/** Wrong results that a release corrected with no setting to bring them back. docs/upgrading.md lists them too. */
import { DAY_MS } from "../../domain/durations.js";
import type { LogRecord } from "../../domain/provenance.js";
import { DAYS_FROM_1900_TO_1904 } from "../../ingest/time/stamp.js";
import type { ReportJson } from "../../report/report-json.js";
import type { Difference } from "./difference.js";

/** What `verify` has seen of a report and of its rebuild. */
export interface Comparison {
  reported: ReportJson;
  rebuilt: ReportJson;
  differences: Difference[];
  /** The optional libraries that the rebuild read its inputs with. */
  libraries: string[];
}

export interface Correction {
  /** The first release that gives the right result. */
  release: string;
  /** What was wrong, in a sentence. */
  text: string;
  /** Matches the names of the differences that the correction can cause. If left out, it can move any figure. */
  touches?: RegExp;
  /** Whether these inputs show signs of the fault. */
  applies(comparison: Comparison): boolean;
}

/** Makes a check that is true if some tabular log meets `test`, given its record as reported and as rebuilt. */
function inTable(test: (before: LogRecord, after: LogRecord) => boolean): Correction["applies"] {
  return ({ reported, rebuilt }) => {
    const byName = new Map(rebuilt.provenance.logs.map((log) => [log.log, log]));
    return reported.provenance.logs.some((before) => {
      const after = byName.get(before.log);
      return after !== undefined && !after.format.startsWith("nemo") && test(before, after);
    });
  };
}

function hasHeading({ columns_used }: LogRecord, pattern: RegExp): boolean {
  return Object.entries(columns_used).some(([heading, column]) => pattern.test(`${heading}: ${column}`));
}

function differs({ differences }: Comparison, pattern: RegExp): boolean {
  return differences.some(({ name }) => pattern.test(name));
}

function hasInput({ rebuilt }: Comparison, role: string, pattern = /./): boolean {
  return rebuilt.provenance.inputs.some((input) => input.role === role && pattern.test(input.name));
}

const countNulled = ({ nulled }: LogRecord): number => Object.values(nulled).reduce((sum, count) => sum + count, 0);

const IN_0_2_0: Omit<Correction, "release">[] = [
  {
    text: 'A table\'s "Rx Power" was read as RSCP or RSRP, though it is the level only in GSM.',
    applies: inTable((before) => hasHeading(before, /rx\W?power.*: .*rs[cr]p_dbm/i)),
  },
  {
    text: "A marker of -1 or 0 across a technology's columns was read as a measurement.",
    applies: inTable(
      (before, after) =>
        after.records.passed_over === before.records.passed_over &&
        after.records.rejected === before.records.rejected &&
        (after.samples < before.samples || countNulled(after) > countNulled(before)),
    ),
  },
  {
    text: "A row was rejected for a word in place of a number, or for a time with a zone's abbreviation, no year or no colons.",
    applies: inTable((before, after) => after.records.rejected < before.records.rejected),
  },
  {
    text: "Rows of secondary cells, such as SCell1, were read as the serving cell.",
    applies: inTable(
      (before, after) => after.records.passed_over > before.records.passed_over && after.samples < before.samples,
    ),
  },
  {
    text: 'A hemisphere in a column of its own, or in a heading such as "Longitude (W)", was ignored.',
    applies: (comparison) =>
      differs(comparison, /^(samples|fixes)\.(lon|lat)$/) &&
      (hasInput(comparison, "gps", /\.(csv|txt|tsv|xlsx)$/i) ||
        inTable((_, after) => hasHeading(after, /hemisphere|\b(n\W?s|e\W?w|w|s|west|south)\b/i))(comparison)),
  },
  {
    text: "The events CALL_START and CALL_BLOCK were not counted as a call attempt and a failed call.",
    touches: /event|logs/,
    applies: inTable((before, after) => after.events > before.events),
  },
  {
    text: "A CDMA or EV-DO export was read as UMTS.",
    applies: ({ reported, rebuilt }) =>
      rebuilt.provenance.refused.some(
        ({ name, reason }) => /CDMA/.test(reason) && reported.provenance.logs.some(({ log }) => log === name),
      ),
  },
  {
    text: "A workbook with dates from 1904 was read 1,462 days early, if Excel 2013 or later saved it or its times had no format.",
    applies: inTable(
      (before, after) => Math.round((after.first_time_ms! - before.first_time_ms!) / DAY_MS) === DAYS_FROM_1900_TO_1904,
    ),
  },
  {
    text: "Lines in a projected system or on another datum were misplaced: mostly by under a millimetre, but by up to 300 m.",
    applies: (comparison) =>
      comparison.libraries.includes("gdal3.js") && differs(comparison, /^(lines\.geometry|samples\.distance_m)$/),
  },
  {
    text: "Some buried or underwater lines, and features that are no lines, were taken as overhead, and curved lines were left out.",
    applies: (comparison) => differs(comparison, /^provenance\.lines\.left_out/),
  },
  {
    text: "A line's voltage, cables or circuits were missed under some attribute names, and then assumed.",
    touches: /line|corridor|exposure|field|e_v_per_m|b_ut|expected|mechanism|correlation|dose|split|bands|bins/,
    applies: (comparison) => differs(comparison, /^(lines\.|tables\/lines\.csv.*)(voltage_kv|tower_type|circuits)$/),
  },
  {
    text: "In a table of sites such as OpenCelliD's, the technology and the area code were ignored, so cells matched wrong sites.",
    touches: /site|sector|shadow|mechanism|correlation|adjusted|logs/,
    applies: (comparison) =>
      hasInput(comparison, "sites") && differs(comparison, /^samples\.(sector_id|site_distance_m)$|\.with_site$/),
  },
  {
    text: "A shapefile's names were garbled where its .dbf states a code page that is not western.",
    touches: /line|name|_id|\.id$|\.key$|group|corridor/,
    applies: (comparison) => hasInput(comparison, "lines", /\.dbf$/i) && differs(comparison, /^lines\.(name|line_id)$/),
  },
];

const IN_0_3_0: Omit<Correction, "release">[] = [
  {
    text: "A log of over 32,768 samples was analysed in pieces of that size, which cut its bins, crossings and references apart.",
    // It moves whatever is counted over bins, and nothing that was read.
    touches: /^(?!(tables\/)?(samples|fixes|events|rejects|lines|logs|refused_files|provenance)\b)/,
    applies: ({ reported }) => reported.provenance.logs.some(({ samples }) => samples > 32_768),
  },
];

export const CORRECTIONS: Correction[] = Object.entries({ "0.2.0": IN_0_2_0, "0.3.0": IN_0_3_0 }).flatMap(
  ([release, all]) => all.map((correction) => ({ release, ...correction })),
);

/** No correction changes what a report was made from. */
const NEVER_EXPLAINED = /^provenance\.(settings|inputs)|^manifest\.json$/;

/** The differences, each with the corrections since the report's release that explain it. */
export function withCorrections(comparison: Comparison, corrections = CORRECTIONS): Difference[] {
  const { differences, reported } = comparison;
  if (differences.length === 0) return differences;
  const met = corrections.filter(
    ({ release, applies }) => isEarlier(reported.provenance.version, release) && applies(comparison),
  );
  return differences.map((difference) => {
    const { name } = difference;
    const causes = NEVER_EXPLAINED.test(name) ? [] : met.filter(({ touches }) => touches?.test(name) ?? true);
    const correction = causes.map(({ release, text }) => `Corrected in ${release}: ${text}`).join(" ");
    return correction ? { ...difference, correction } : difference;
  });
}

function isEarlier(version: string, than: string): boolean {
  const [ours, theirs] = [version, than].map((text) => text.split(".").map((part) => parseInt(part)));
  return (ours.map((part, at) => part - theirs[at]).find((step) => step !== 0) ?? 0) < 0;
}
