import { grouped } from "../../../domain/grouped.js";
import type { RecordCounts } from "../../../domain/log.js";
import type { LinesLeftOut } from "../../../domain/power-line.js";
import type { LogRecord, Provenance, RefusedFile } from "../../../domain/provenance.js";
import { counted, fixed, listed } from "../../format.js";
import type { ReportInput } from "../../input.js";
import { type Content, markup } from "../../markup.js";
import { aside, bullets, figure, folded, gallery, label, prose, type Section, stack, table } from "../blocks.js";

/** A list with more rows than this stays folded on paper. */
export const MAX_ROWS_PRINTED = 100;
const MAX_WARNINGS_UNFOLDED = 8;
const MAX_LOGS_NAMED = 3;

const RECORD_KINDS: Record<keyof RecordCounts, [heading: string, meaning: string]> = {
  measurement: ["Measurement", "Gave radio values to a sample"],
  position: ["Position", "Gave a position, or said that there was none"],
  event: ["Event", "Told of a call or a handover"],
  context: ["Context", "Headers, and the state that later records are read in"],
  passed_over: ["Passed over", "Well formed, but of no use here"],
  rejected: ["Rejected", "Could not be read; listed in the rejects view"],
};
const KINDS = Object.keys(RECORD_KINDS) as (keyof RecordCounts)[];

const LEFT_OUT_WORDS: Record<keyof LinesLeftOut, string> = {
  underground: "underground",
  underwater: "underwater",
  indoor: "indoor",
  not_in_service: "not in service",
  filtered: "by the filter",
  repeated: "repeated",
  not_a_line: "not a line",
  invalid: "invalid",
};

type Tally = [name: Content, count: number];

function sum(logs: LogRecord[], countOf: (log: LogRecord) => number): number {
  return logs.reduce((total, log) => total + countOf(log), 0);
}

const recordsRead = (log: LogRecord): number => KINDS.reduce((total, kind) => total + log.records[kind], 0);

function tallies(heading: string, rows: Tally[]): Content {
  return stack(table(rows, [label(heading, ([name]) => name), figure("Count", ([, count]) => fixed(count))]));
}

function accounts({ provenance: { logs, lines }, description: { totals }, context }: ReportInput): Content {
  const records = KINDS.map((kind): Tally => {
    const [name, meaning] = RECORD_KINDS[kind];
    return [markup`${name}<small>${meaning}</small>`, sum(logs, (log) => log.records[kind])];
  });
  const near = sum(logs, (log) => log.near_a_line);
  const { zone_m: zoneM } = context.settings;
  const byDistance: Tally[] = [
    [`Within ${zoneM} m of a line`, totals.in_zone],
    [`${zoneM} to ${fixed(context.searchRadiusM)} m from a line`, near - totals.in_zone],
    ["Farther from any line", totals.located - near],
  ];
  const located: Tally[] = lines.overhead > 0 ? byDistance : [["With a position", totals.located]];
  return gallery([
    tallies("Records", [...records, [markup`<b>Records read</b>`, sum(logs, recordsRead)]]),
    tallies("Samples", [
      ...located,
      ["Without a position", totals.samples - totals.located],
      ["Outside the chosen days", sum(logs, (log) => log.outside_days)],
      [markup`<b>Samples read</b>`, sum(logs, (log) => log.samples)],
    ]),
  ]);
}

function remarks({ provenance: { logs, lines }, context }: ReportInput): string[] {
  const nulled = grouped(
    logs.flatMap((log) => Object.entries(log.nulled)),
    ([column]) => column,
  );
  const markers = Array.from(nulled, ([column, entries]) => {
    return `${fixed(entries.reduce((total, [, count]) => total + count, 0))} of ${column}`;
  });
  const leftOut = Object.entries(LEFT_OUT_WORDS)
    .map(([key, words]) => ({ words, count: lines.left_out[key as keyof LinesLeftOut] }))
    .filter(({ count }) => count > 0)
    .map(({ words, count }) => `${fixed(count)} ${words}`);
  const logsThat = (test: (log: LogRecord) => boolean, remark: string): string | false => {
    const count = logs.filter(test).length;
    return count > 0 && `${remark}: ${counted(count, "log")}.`;
  };
  return [
    `${counted(lines.overhead, "overhead line")} read.${leftOut.length > 0 ? ` Left out: ${listed(leftOut)}.` : ""}`,
    `Fixes in the logs: ${fixed(sum(logs, (log) => log.fixes))} valid, ${fixed(sum(logs, (log) => log.lost_fixes))} lost.`,
    markers.length > 0 && `Markers and out-of-range values that became NULL: ${listed(markers)}.`,
    context.sites.sectors.length > 0 &&
      `Samples whose serving cell is in the table of sites: ${fixed(sum(logs, (log) => log.with_site))}.`,
    logsThat((log) => log.complete === false, "Cut short, with no closing record"),
    logsThat((log) => log.zone_assumed, "No time zone stated or set, so taken as UTC"),
    logsThat((log) => !log.verified, "Read by a layout that could not be checked against a real file"),
    logsThat((log) => log.synthetic, "Marked as synthetic"),
  ].filter((remark) => remark !== false);
}

/** A warning that many logs share is given once. */
function warnings({ warnings: ofRun, logs }: Provenance): Content {
  const all = logs.flatMap(({ log, warnings }) => warnings.map((text) => ({ log, text })));
  const rows = [
    ...ofRun.map((text) => ({ source: "The run", text })),
    ...Array.from(
      grouped(all, ({ text }) => text),
      ([text, group]) => {
        const source =
          group.length > MAX_LOGS_NAMED ? counted(group.length, "log") : listed(group.map(({ log }) => log));
        return { source, text };
      },
    ),
  ];
  if (rows.length === 0) return null;
  const list = table(rows, [label("From", (row) => row.source), prose("Warning", (row) => row.text)]);
  const print = rows.length <= MAX_ROWS_PRINTED;
  return markup`<h3>Warnings</h3>${rows.length > MAX_WARNINGS_UNFOLDED ? folded(counted(rows.length, "warning"), list, { print }) : list}`;
}

function logsTable(logs: LogRecord[]): Content {
  return table(logs, [
    label("Log", (log) => log.log),
    label("Format", (log) => log.format),
    figure("Records", (log) => fixed(recordsRead(log))),
    ...KINDS.map((kind) => figure(RECORD_KINDS[kind][0], (log: LogRecord) => fixed(log.records[kind]))),
    figure("Samples", (log) => fixed(log.samples)),
    figure("No position", (log) => fixed(log.without_position)),
  ]);
}

function refusedTable(files: RefusedFile[]): Content {
  return table(files, [label("File", (file) => file.name), prose("Reason", (file) => file.reason)]);
}

export function qualitySection(input: ReportInput): Section {
  const { provenance } = input;
  const { logs, refused } = provenance;
  const body = markup`<p>Every record read is counted once, and so is every sample.</p>
${accounts(input)}${bullets(remarks(input))}
${logs.length > 0 && folded(`Each log (${fixed(logs.length)})`, logsTable(logs))}
${refused.length > 0 && markup`<h3>Refused files</h3>${refusedTable(refused)}${aside("Nothing from these files is in the report.")}`}
${warnings(provenance)}`;
  return { id: "quality", title: "Data quality", body };
}
