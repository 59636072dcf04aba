import type { EventKind } from "../../../domain/log.js";
import type { Tech } from "../../../domain/metrics.js";
import { type Reading, type RecordReaders, techAt } from "./reading.js";
import type { NemoRecord } from "./record.js";

/** CAC comes up to three times in a call, as its status runs from a channel assigned (1) to connected. */
const CONNECTED = 3;
/**
 * These statuses of CAD are drops: dropped, out of service, lost in a handover. 1 is a normal end, and 5 a failure of
 * the test system.
 */
const DROP_STATUSES = [2, 3, 4];

/** A larger number is no code. In a damaged record it may be the number dialled. */
const MAX_CODE = 65_535;

function add(
  { log }: Reading,
  record: NemoRecord,
  time: number,
  kind: EventKind,
  tech?: Tech,
  codes: Record<string, number> = {},
): "event" {
  const given = Object.entries(codes).filter(([, code]) => Math.abs(code) <= MAX_CODE);
  const detail = given.map(([name, code]) => `${name} ${code}`).join(", ") || null;
  log.events.push({ source_line: record.line, time, kind, tech: tech ?? null, detail });
  return "event";
}

function endCall(
  reading: Reading,
  record: NemoRecord,
  at: number,
  timeMs: number,
  kindOf: (status: number) => EventKind,
): "event" {
  const tech = techAt(record, at);
  const codes = { status: record.number(at + 2, "status"), cause: record.optional(at + 3, "cause") };
  const id = record.contextId();
  if (id === "" || reading.call?.id === "" || reading.call?.id === id) reading.call = undefined;
  reading.rows.inCall = reading.call !== undefined;
  return add(reading, record, timeMs, kindOf(codes.status), tech, codes);
}

function endHandover(reading: Reading, record: NemoRecord, timeMs: number, kind: EventKind, cause: number): "event" {
  const tech = reading.handovers.get(record.contextId());
  reading.handovers.delete(record.contextId());
  return add(reading, record, timeMs, kind, tech, { cause });
}

/** Calls and handovers. The numbers dialled are never read. */
export const CALL_READERS: RecordReaders = {
  CAA(reading, record, at, timeMs) {
    const tech = techAt(record, at);
    return add(reading, record, timeMs, "call_attempt", tech, { type: record.optional(at + 1, "call type") });
  },

  CAC(reading, record, at, timeMs) {
    const tech = techAt(record, at);
    const connects = record.number(at + 2, "status") === CONNECTED;
    const id = record.contextId();
    const wasConnected = reading.call?.id === id && reading.call.connected;
    reading.call = { id, connected: wasConnected || connects };
    reading.rows.inCall = true;
    return connects && !wasConnected ? add(reading, record, timeMs, "call_connected", tech) : "context";
  },

  CAD: (reading, record, at, timeMs) =>
    endCall(reading, record, at, timeMs, (status) => (DROP_STATUSES.includes(status) ? "call_drop" : "call_end")),
  CAF: (reading, record, at, timeMs) => endCall(reading, record, at, timeMs, () => "call_failure"),

  HOA(reading, record, at, timeMs) {
    const headers = record.size(at, "number of header fields");
    const type = headers > 0 ? record.number(at + 1, "handover type") : NaN;
    const tech = techAt(record, at + 1 + headers);
    reading.handovers.set(record.contextId(), tech);
    return add(reading, record, timeMs, "handover_attempt", tech, { type });
  },

  HOS: (reading, record, _at, timeMs) => endHandover(reading, record, timeMs, "handover", NaN),
  HOF: (reading, record, at, timeMs) =>
    endHandover(reading, record, timeMs, "handover_failure", record.optional(at, "cause")),
  CREL: (reading, record, at, timeMs) =>
    add(reading, record, timeMs, "reselection", techAt(record, at + 1 + record.size(at, "number of header fields"))),
};
