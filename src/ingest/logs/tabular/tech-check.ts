import { type Tech, TECHS } from "../../../domain/metrics.js";
import { parseDecimal } from "../../table/numbers.js";
import type { RadioWriter } from "./radio.js";
import type { IssueCounts } from "./row-issues.js";
import type { ServingCellWriter } from "./serving-cell.js";

/** The channel numbers that each technology has. LTE has none between its downlinks and its uplinks. */
const HAS_CHANNEL: Record<Tech, (channel: number) => boolean> = {
  GSM: (channel) => channel <= 1023,
  UMTS: (channel) => channel >= 12 && channel <= 10_838,
  LTE: (channel) => channel < 10_360 || (channel >= 18_000 && channel <= 262_143),
  NR: (channel) => channel >= 100_000,
};
const HIGHEST_CHANNEL = 3_279_165;
const NO_CHANNEL = 0xffff;
/** A BSIC may be written as two octal digits. */
const HIGHEST_BSIC = 77;
const MAX_NOTED = 100_000;

/** Rows whose channel is none of their stated technology's. */
interface ChannelMismatch {
  label: Tech;
  channel: number;
  cell: string;
  /** Beside the channel, the row has an RNC, an eNodeB or a code that the stated technology cannot have. */
  isForeign: boolean;
  /** What the whole file says that they are; `unknown` is surely not the label, but one of several others. */
  verdict?: Tech | "unknown";
}

/**
 * Holds each row's technology against its channel. A handset updates label, cell and level at different moments, so
 * one of them may be stale. A first reading gathers the evidence, and after `settle` a second one applies it.
 */
export class TechCheck {
  private readonly doubts = new Map<string, ChannelMismatch>();
  /** Each `tech/channel` and `tech/channel/cell` of the rows that agree with themselves. */
  private readonly seen = new Set<string>();
  private last: { label?: Tech; channel?: string; cell?: string; doubt?: ChannelMismatch } = {};

  /** A row's technology: its label, unless the file says otherwise. `columns` are those that the label would read. */
  techOf(
    label: Tech,
    cells: string[],
    columns: ServingCellWriter["identity"],
    radio: Record<Tech, RadioWriter>,
    { values, issues }: { values: Float64Array; issues: IssueCounts },
  ): Tech | "unknown" {
    const doubt = this.doubtOf(label, cells, columns);
    if (!doubt || !radio[label].hasLevelIn(values)) return label;
    const { verdict } = doubt;
    // A level in a column that only the stated technology reads bears the label out.
    const others = verdict === "unknown" ? TECHS.filter((tech) => tech !== label) : verdict ? [verdict] : [];
    const isWrong = others.some((tech) => radio[tech].hasLevelIn(values));
    if (isWrong) issues[verdict === "unknown" ? "unplaced" : "relabelled"]++;
    else issues[label === "NR" ? "anchored" : "kept"]++;
    return isWrong ? verdict! : label;
  }

  /** Gives undefined unless the row's channel contradicts its technology. */
  private doubtOf(label: Tech, cells: string[], columns: ServingCellWriter["identity"]): ChannelMismatch | undefined {
    if (columns.channel < 0) return undefined;
    const [text, cell] = [cells[columns.channel] ?? "", columns.cell < 0 ? "" : cells[columns.cell]];
    const { last } = this;
    if (label === last.label && text === last.channel && cell === last.cell) return last.doubt;
    this.last = { label, channel: text, cell };
    const channel = parseDecimal(text);
    if (!(Number.isInteger(channel) && channel > 0 && channel <= HIGHEST_CHANNEL) || channel === NO_CHANNEL) return;
    const key = `${label}/${channel}/${cell}`;
    if (HAS_CHANNEL[label](channel)) {
      if (this.seen.size < MAX_NOTED) this.seen.add(`${label}/${channel}`).add(key);
      return undefined;
    }
    const number = (column: number): number => parseDecimal(cells[column] ?? "");
    const isForeign = label === "GSM" && (number(columns.node) > 0 || number(columns.cell_code) > HIGHEST_BSIC);
    this.last.doubt = this.doubts.get(key) ?? { label, channel, cell, isForeign };
    if (this.doubts.size < MAX_NOTED) this.doubts.set(key, this.last.doubt);
    return this.last.doubt;
  }

  /** Says whether some label is wrong, so that the file must be read again. */
  settle(): boolean {
    for (const doubt of this.doubts.values()) doubt.verdict = this.verdictOn(doubt);
    return [...this.doubts.values()].some(({ verdict }) => verdict);
  }

  private verdictOn({ label, channel, cell, isForeign }: ChannelMismatch): ChannelMismatch["verdict"] {
    // A handset on NR beside LTE reports the channel of its LTE anchor.
    if (label === "NR") return undefined;
    const possible = TECHS.filter((tech) => HAS_CHANNEL[tech](channel));
    const withCell = possible.filter((tech) => this.seen.has(`${tech}/${channel}/${cell}`));
    const withChannel = possible.filter((tech) => this.seen.has(`${tech}/${channel}`));
    if (withCell.length === 1) return withCell[0];
    // Another technology was on this channel with other cells, so it is the channel that may be stale.
    if (withChannel.length > 0 && !isForeign) return undefined;
    const likely = withChannel.length > 0 ? withChannel : possible;
    return likely.length === 1 ? likely[0] : isForeign ? "unknown" : undefined;
  }
}
