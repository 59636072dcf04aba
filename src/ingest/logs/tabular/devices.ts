import { InputError } from "../../../domain/errors.js";
import type { Mode, Tech } from "../../../domain/metrics.js";
import { MAX_DEVICES } from "../../limits.js";
import { isBlank } from "../../table/numbers.js";

/** One handset, and what the rows so far have said of it. */
export interface Device {
  /** `MS2` as in the file, or `device 2`: never an identity. */
  label: string;
  hasSamples: boolean;
  mode?: Mode;
  tech?: Tech;
  /**
   * The serving cell's values from rows with no measurement, keyed by column. A sparse export gives them nowhere else.
   */
  context?: Map<number, string>;
}

export class Devices {
  private readonly byIdentity = new Map<string, Device>();
  private last: { groupName?: string; cell?: string; device: Device } | undefined;

  constructor(private readonly file: string) {}

  /** Finds a row's handset, from the name of its column group and the cells that tell handsets apart. */
  of(groupName: string | undefined, cells: string[], indices: number[], line: number): Device {
    // The usual row names the handset of the row before, in one cell or none.
    const cell = indices.length === 0 ? "" : indices.length === 1 ? cells[indices[0]] : undefined;
    const { last } = this;
    if (last && cell !== undefined && cell === last.cell && groupName === last.groupName) return last.device;
    const device = this.find(groupName, cells, indices, line);
    this.last = { groupName, cell, device };
    return device;
  }

  private find(groupName: string | undefined, cells: string[], indices: number[], line: number): Device {
    let identity = groupName ?? "";
    for (const index of indices) if (!isBlank(cells[index])) identity += (identity && "\n") + cells[index];
    const known = this.byIdentity.get(identity);
    if (known) return known;
    if (this.byIdentity.size === MAX_DEVICES) {
      throw new InputError(`holds more than ${MAX_DEVICES} handsets`, {
        file: this.file,
        line,
        remedy: "Name the column that tells them apart under ingest.columns.device, or split the file.",
      });
    }
    const label = /^(MS|UE|DC) ?\d\d?$/i.test(identity) ? identity.toUpperCase() : `device ${this.byIdentity.size + 1}`;
    const device = { label, hasSamples: false };
    this.byIdentity.set(identity, device);
    return device;
  }

  areSeveral(): boolean {
    return [...this.byIdentity.values()].filter((device) => device.hasSamples).length > 1;
  }
}

/** Fills a row's blanks from its handset's context, unless its `identity` or `tech` columns show another cell. */
export function withContext(cells: string[], device: Device, identity: number[], tech: number): string[] {
  const context = device.context!;
  const differs = (index: number): boolean =>
    !isBlank(cells[index]) && cells[index] !== (context.get(index) ?? cells[index]);
  if (identity.some(differs) || differs(tech)) {
    device.context = undefined;
    return cells;
  }
  const filled = [...cells];
  for (const [index, text] of context) if (isBlank(filled[index])) filled[index] = text;
  return filled;
}
