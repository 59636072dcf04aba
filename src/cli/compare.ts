import type { Command } from "commander";
import type { Comparison } from "../report/compare/comparison.js";
import { formatOption, formatRows, printable, type TextFormat } from "./output.js";

interface Section {
  /** The value of the `section` column in its rows, in CSV and JSON. */
  name: string;
  list: Exclude<keyof Comparison, "warnings">;
  title: string;
  columns: string[];
  /** Columns that only CSV and JSON have room for. */
  extra?: string[];
  /** A table for reading stops after this many rows. */
  maxRows?: number;
}

const FIGURES = ["change", "before", "after", "difference"];

const SECTIONS: Section[] = [
  {
    name: "effect",
    list: "effects",
    title: "Effects: the zone minus its reference, and the 95 % interval of the difference",
    columns: ["tech", "metric", ...FIGURES, "low", "high", "before_verdict", "after_verdict"],
  },
  {
    name: "band",
    list: "bands",
    title: "Bands: means over bins of road (other roads give other means, so this is no test)",
    columns: ["tech", "metric", "band", ...FIGURES, "before_bins", "after_bins"],
    extra: ["before_samples", "after_samples"],
  },
  {
    name: "finding",
    list: "findings",
    title: "Findings: the share of each place that shows the fault, in per cent",
    columns: ["tech", "place", "class", ...FIGURES, "before_passes", "after_passes"],
    extra: ["name", "lon", "lat", "before_rank", "after_rank"],
    maxRows: 50,
  },
  { name: "setting", list: "settings", title: "Settings that differ", columns: ["name", "change", "before", "after"] },
  {
    name: "input",
    list: "inputs",
    title: "Inputs that differ",
    columns: ["role", "name", "change"],
    extra: ["before", "after"],
    maxRows: 20,
  },
];

const MAX_CELL_CHARS = 60;

/** A long setting, such as a note, would push the other columns off the screen. */
function shortened(row: object): object {
  const cut = (cell: unknown): unknown =>
    typeof cell === "string" && cell.length > MAX_CELL_CHARS ? `${cell.slice(0, MAX_CELL_CHARS)}…` : cell;
  return Object.fromEntries(Object.entries(row).map(([name, cell]) => [name, cut(cell)]));
}

function sectionText({ list, title, columns, maxRows = Infinity }: Section, comparison: Comparison): string {
  const rows = comparison[list];
  if (rows.length === 0) return `${title}\n\nNone.\n`;
  const rest = rows.length > maxRows ? `… and ${rows.length - maxRows} more, which --format csv lists.\n` : "";
  return `${title}\n\n${formatRows(columns, rows.slice(0, maxRows).map(shortened), "table")}${rest}`;
}

/** A table for each section to read, or one table of all for programs. */
function comparisonText(comparison: Comparison, format: TextFormat): string {
  if (format === "table") return SECTIONS.map((section) => sectionText(section, comparison)).join("\n");
  const own = SECTIONS.flatMap(({ columns, extra = [] }) => [...columns, ...extra]);
  const names = new Set(["section", "tech", "metric", "band", "name", ...own]);
  const rows = SECTIONS.flatMap(({ name, list }) => comparison[list].map((row) => ({ section: name, ...row })));
  return formatRows([...names], rows, format, process.stdout.isTTY);
}

export function addCompare(program: Command): void {
  program
    .command("compare")
    .description("show what changed between two reports, by effect, band and finding")
    .argument("<before>", "the earlier report's folder")
    .argument("<after>", "the later report's folder")
    .addOption(formatOption())
    .action(async (before: string, after: string, { format }: { format: TextFormat }) => {
      const { compareReports } = await import("../report/compare/compare-reports.js");
      const comparison = await compareReports(before, after);
      process.stdout.write(comparisonText(comparison, format));
      for (const warning of comparison.warnings) console.error(`warning: ${printable(warning)}`);
    });
}
