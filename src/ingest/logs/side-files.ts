/** Some loggers write a drive's events to a file beside its log: `drive_events.txt` beside `drive.txt`. */
import { InputError } from "../../domain/errors.js";
import type { LogEvent, ParsedLog } from "../../domain/log.js";
import { TECHS } from "../../domain/metrics.js";
import type { ReadOptions } from "../settings.js";
import type { Source } from "../source.js";
import { clockOptionsOf } from "../table/clock-options.js";
import { openTable, type Table } from "../table/table.js";
import { withClock } from "../time/clock.js";
import { columnsFor, columnsOf } from "./tabular/columns.js";
import { dialectOf } from "./tabular/dialects.js";
import type { Field } from "./tabular/fields.js";
import { eventsIn, techOf } from "./tabular/words.js";

/** Whether a file, whose name suggests it, is a side file: a list of events, or another of G-NetTrack's extras. */
export async function isSideFile(source: Source, options: ReadOptions): Promise<boolean> {
  const table = await openSideTable(source, options).catch((error) => {
    if (!(error instanceof InputError)) throw error;
  });
  if (!table) return false;
  const listsEvents = /events?\.\w+$/i.test(source.name) && columnAt(table.headings, "event") >= 0;
  return listsEvents || dialectOf(table.headings).name === "G-NetTrack";
}

/**
 * Adds to a log the events of its side files that it lacks. Their radio values repeat the log's, and are not read.
 * An event takes the line of the log's last sample before it; its `detail` gives its own line.
 */
export async function addSideFiles(log: ParsedLog, sides: Source[], options: ReadOptions): Promise<void> {
  const { facts, events } = log;
  const keyOf = ({ time, kind }: LogEvent): string => `${time} ${kind}`;
  for (const side of sides) {
    const known = new Set(events.map(keyOf));
    const read = await readEvents(side, options, facts.warnings).catch((error) => {
      if (!(error instanceof InputError)) throw error;
      facts.warnings.push(`Its side file was left out: it ${error.problem}. ${error.place.remedy ?? ""}`.trim());
      return [];
    });
    const added = read.filter((event) => !known.has(keyOf(event)));
    setSourceLines(added, log);
    for (const event of added) {
      events.push(event);
      facts.first_time_ms = Math.min(facts.first_time_ms ?? event.time, event.time);
      facts.last_time_ms = Math.max(facts.last_time_ms ?? event.time, event.time);
    }
  }
  if (events.length > facts.events) events.sort((a, b) => a.time - b.time);
  facts.events = events.length;
}

function openSideTable(source: Source, options: ReadOptions): Promise<Table | undefined> {
  return openTable(source, (cells) => cells.length > 1 && columnAt(cells, "time") >= 0, options);
}

function columnAt(headings: string[], field: Field): number {
  return columnsFor(columnsOf(headings, {}), field)[0]?.index ?? -1;
}

async function readEvents(source: Source, options: ReadOptions, warnings: string[]): Promise<LogEvent[]> {
  const table = await openSideTable(source, options);
  const [time, date, event, tech] = (["time", "date", "event", "tech"] as const).map((field) =>
    columnAt(table?.headings ?? [], field),
  );
  if (!table || event < 0) return [];
  const clockOptions = clockOptionsOf(table.grid, table.headings[time], options);
  const { events, faults } = await withClock(source.name, clockOptions, async (clock) => {
    const read = { events: [] as LogEvent[], faults: [] as string[] };
    for await (const rows of table.rows()) {
      for (const row of rows) {
        const { line, cells } = row;
        const timeMs = table.misfit(row) ?? clock.read(line, cells[time] ?? "", date < 0 ? undefined : cells[date]);
        if (typeof timeMs === "string") read.faults.push(`line ${line}: ${timeMs}`);
        for (const { kind, detail } of typeof timeMs === "string" ? [] : eventsIn(cells[event] ?? "")) {
          if (kind === "idle" || kind === "dedicated") continue;
          const stated = TECHS.find((known) => known === techOf(cells[tech] ?? "")) ?? null;
          const where = `${detail} (line ${line} of the side file)`;
          read.events.push({ source_line: 1, time: timeMs as number, kind, tech: stated, detail: where });
        }
      }
    }
    return read;
  });
  if (faults.length > 0) warnings.push(`Rows of its side file that cannot be read: ${faults.length}, as ${faults[0]}`);
  return events;
}

function setSourceLines(events: LogEvent[], { batches }: ParsedLog): void {
  const waiting = events.toSorted((a, b) => b.time - a.time);
  let line = batches[0]?.numbers.source_line![0] ?? 1;
  for (const { numbers, length } of batches) {
    for (let row = 0; row < length; row++) {
      while (waiting.length > 0 && waiting.at(-1)!.time < numbers.time![row]) waiting.pop()!.source_line = line;
      line = numbers.source_line![row];
    }
  }
  for (const event of waiting) event.source_line = line;
}
