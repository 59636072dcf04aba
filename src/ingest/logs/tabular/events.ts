import type { EventKind, LogEvent } from "../../../domain/log.js";
import { type Mode, type Tech, TECHS } from "../../../domain/metrics.js";
import type { Row } from "../../table/grid.js";
import type { Device } from "./devices.js";
import { eventsIn, techOf } from "./words.js";

const MODE_AFTER: Partial<Record<EventKind, Mode>> = {
  call_connected: "dedicated",
  call_end: "idle",
  call_drop: "idle",
  call_failure: "idle",
};

/** Adds the events that rows name to a log's, and follows each handset's mode through them. */
export class EventReader {
  /** `techColumn` is -1 where the table has none. */
  constructor(
    readonly columns: number[],
    private readonly techColumn: number,
    private readonly defaultTech: Tech | undefined,
    private readonly events: LogEvent[],
  ) {}

  /** Reads a row's events, and says what kind of record it was, if any. A bare change of mode is context. */
  take({ line, cells }: Row, timeMs: number, device: Device): "event" | "context" | undefined {
    let gave: "event" | "context" | undefined;
    for (const index of this.columns) {
      if (!cells[index]) continue;
      for (const { kind, detail } of eventsIn(cells[index])) {
        if (kind === "idle" || kind === "dedicated") {
          device.mode = kind;
          gave ??= "context";
          continue;
        }
        const tech =
          TECHS.find((known) => known === techOf(cells[this.techColumn] ?? "")) ?? device.tech ?? this.defaultTech;
        const event = { source_line: line, time: timeMs, kind, tech: tech ?? null, detail, device: device.label };
        this.events.push(event);
        device.mode = MODE_AFTER[kind] ?? device.mode;
        if (kind === "handover" || kind === "reselection") device.context = undefined;
        gave = "event";
      }
    }
    return gave;
  }
}
