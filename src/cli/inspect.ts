import { existsSync } from "node:fs";
import { type Command, Option } from "commander";
import type { Inspection, InspectOptions } from "../pipeline/inspect.js";
import { EXIT } from "./exit.js";
import { printable } from "./output.js";
import { DEFAULT_PIPELINE } from "../pipeline/settings/default-file.js";

const MAX_REJECTS_SHOWN = 20;

export function addInspect(program: Command): void {
  program
    .command("inspect")
    .description("show how a file is read: format, columns, time span, area, counts, rejects")
    .argument("<file...>", "logs, tracks, lines, sites or roads: files, folders, globs or archives")
    .addOption(
      new Option("--as <role>", "what to read it as (default: told by its content)").choices([
        "log",
        "gps",
        "lines",
        "sites",
        "roads",
      ]),
    )
    .option(
      "--pipeline <file>",
      `read it with this pipeline file's settings (default: ${DEFAULT_PIPELINE}, if it is here)`,
    )
    .option("--timezone <zone>", "the zone of a file that states none")
    .option("--date <YYYY-MM-DD>", "the day on which a file that states none starts")
    .addOption(new Option("--format <format>", "json lists every reject").choices(["text", "json"]).default("text"))
    .action(async (paths: string[], { format, ...options }: InspectOptions & { format: string }) => {
      const { inspect } = await import("../pipeline/inspect.js");
      if (!options.pipeline && existsSync(DEFAULT_PIPELINE)) {
        options.pipeline = DEFAULT_PIPELINE;
        console.error(`note: The settings of ${DEFAULT_PIPELINE} apply.`);
      }
      const all = await inspect(paths, options);
      const read = all.filter((entry) => entry.role !== null);
      for (const entry of all) {
        if (entry.role === null)
          console.error(printable(`${entry.stray ? "note: passed over" : "error:"} ${entry.error}`));
      }
      const texts = all.flatMap((entry) => [...(entry.role === null ? [] : [textOf(entry)]), ...mappingOf(entry)]);
      if (format === "json") console.log(printable(JSON.stringify(all)));
      else if (texts.length > 0) console.log(texts.join("\n\n"));
      if (all.length === 0) console.error("error: there is no file there.");
      if (read.length === 0) process.exitCode = EXIT.badInput;
      else if (all.some((entry) => entry.role === null && !entry.stray)) process.exitCode = EXIT.fileRefused;
    });
}

type Read = Exclude<Inspection, { role: null }>;
type Section = [heading: string, lines: string[]];

function textOf(entry: Read): string {
  const { area } = entry;
  const where = area
    ? `longitude ${area.west} to ${area.east}, latitude ${area.south} to ${area.north}`
    : "no positions";
  const sections: Section[] = [
    ["File", [`${entry.name} (${entry.role})`]],
    ...sectionsOf(entry),
    ["Area", [where]],
    ["Warnings", entry.warnings],
  ];
  const lines = sections.flatMap(([heading, texts]) =>
    texts.map((text, at) => `${(at === 0 ? `${heading}:` : "").padEnd(17)}${text}`),
  );
  return lines.map(printable).join("\n");
}

/** The mapping is printed with no indent, so that it can be pasted as it stands. */
function mappingOf({ mapping }: Inspection): string[] {
  const lines = ["# A mapping to paste into a pipeline file, and to edit:", ...(mapping?.split("\n") ?? [])];
  return mapping ? [lines.map(printable).join("\n")] : [];
}

function sectionsOf(entry: Read): Section[] {
  if (entry.role === "roads") return [["Counts", [`${entry.roads} roads`]]];
  if (entry.role === "sites") return [["Counts", [`${entry.sites} sites, ${entry.sectors} sectors`]]];
  if (entry.role === "lines") {
    return [
      ["Format", [entry.format]],
      ["Counts", [`${entry.lines} overhead lines, ${entry.towers} towers`]],
      ["Voltages", listed(entry.voltages_kv.map((kv) => (kv === null ? "unknown" : `${kv} kV`)))],
      ["Left out", counted(entry.left_out)],
    ];
  }
  const { first_time_ms: firstMs, last_time_ms: lastMs, rejects } = entry;
  const times =
    [firstMs, lastMs].flatMap((ms) => (ms === null ? [] : new Date(ms).toISOString())).join(" to ") || "none";
  const more = rejects.length > MAX_REJECTS_SHOWN ? [`and ${rejects.length - MAX_REJECTS_SHOWN} more`] : [];
  return [
    [
      "Format",
      [
        `${entry.format}${entry.synthetic ? ", synthetic" : ""}${entry.verified ? "" : " (unverified: no real file of this kind was there to check against)"}`,
      ],
    ],
    ["Encoding", [entry.encoding]],
    ["Columns used", Object.entries(entry.columns_used).map(([from, to]) => `${from} -> ${to}`)],
    ["Columns ignored", listed(entry.columns_ignored)],
    [
      "Counts",
      [`${entry.samples} samples, ${entry.fixes} fixes, ${entry.lost_fixes} lost fixes, ${entry.events} events`],
    ],
    [
      "Values",
      entry.metrics.map(
        ({ tech, metric, count, mean, min, max }) =>
          `${tech ?? "unknown"} ${metric}: ${count}, mean ${mean}, from ${min} to ${max}`,
      ),
    ],
    ["Made NULL", counted(entry.nulled)],
    ["Records", counted(entry.records)],
    [
      "Rejects",
      rejects.length === 0
        ? ["none"]
        : [
            ...rejects.slice(0, MAX_REJECTS_SHOWN).map((reject) => `line ${reject.source_line}: ${reject.reason}`),
            ...more,
          ],
    ],
    ["Time span", [times + (entry.zone_assumed ? " (no zone is stated, so UTC is assumed; see --timezone)" : "")]],
  ];
}

function listed(items: string[]): string[] {
  return items.length > 0 ? [items.join(", ")] : [];
}

function counted(counts: object): string[] {
  return listed(Object.entries(counts).flatMap(([name, count]) => (count > 0 ? `${count} ${name}` : [])));
}
