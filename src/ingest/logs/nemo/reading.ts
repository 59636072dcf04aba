import type { RecordCounts } from "../../../domain/log.js";
import type { Tech } from "../../../domain/metrics.js";
import type { LogBuilder } from "../log-builder.js";
import { CellList } from "./cell-list.js";
import type { NemoRecord } from "./record.js";
import { Rows } from "./rows.js";

/** What the last CHI said of the cell in use. `code` is LTE's PCI, or GSM's traffic channel. */
interface Announced {
  channel: number;
  code: number;
  cellId: number;
  areaCode: number;
}

/** The state of one log while it is read: where its records go, and what the earlier ones have said. */
export class Reading {
  readonly rows: Rows;
  readonly cells = new CellList();
  readonly announced: Partial<Record<Tech, Announced>> = {};
  /** The area code that the last SEI gave for each technology. */
  readonly registeredArea: Partial<Record<Tech, number>> = {};
  /** The call that holds a channel. A new one shows that the last has ended, logged or not. */
  call: { id: string; connected: boolean } | undefined;
  /** Maps the context id of each open handover to the technology that it started from. */
  readonly handovers = new Map<string, Tech | undefined>();

  constructor(readonly log: LogBuilder) {
    this.rows = new Rows(log.samples);
  }
}

/**
 * Reads one kind of record, whose parameters start at field `at`, and says how to count it. It reads every field that
 * it needs before it writes any, so that a `BadRecord` leaves nothing behind. It is no closure over one log, since
 * its machine code would then be made anew for each.
 */
export type RecordReader = (reading: Reading, record: NemoRecord, at: number, timeMs: number) => keyof RecordCounts;

/** Maps a record's id to its reader. */
export type RecordReaders = Record<string, RecordReader>;

/** The technology whose system code stands in a field; undefined for WLAN, TETRA and the rest. */
export function techAt(record: NemoRecord, field: number): Tech | undefined {
  const system = record.number(field, "system");
  if (system === 1) return "GSM";
  if (system === 5) return "UMTS";
  if (system === 7 || system === 8) return "LTE";
  return system === 9 ? "NR" : undefined;
}
