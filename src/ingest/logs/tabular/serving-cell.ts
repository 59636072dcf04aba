import type { Tech } from "../../../domain/metrics.js";
import { isBlank, parseNumber } from "../../table/numbers.js";
import type { Table } from "../../table/table.js";
import { maskWholeIdentities } from "../../text/identities.js";
import type { NumberField, SamplesBuilder, TextField } from "../samples-builder.js";
import { type Column, columnsFor } from "./columns.js";
import type { Dialect } from "./dialects.js";
import type { Field } from "./fields.js";

const COUNTS = ["area_code", "channel", "timing_advance", "ms_power_level"] as const;

/** What tools write for an identity that they do not know: the highest value of its field. */
const NO_CELL = new Set([0xffff, 0xfffffff, 0x7fffffff, 0xffffffff]);
const HIGHEST_CELL = 2 ** 36 - 2;
const HIGHEST_GSM_CHANNEL = 1023;
const AMERICAS_EAST_DEG = -30;

/** Writes a sample's operator, cell, area and channel. There is one writer for each handset and technology. */
export class ServingCellWriter {
  readonly used: Column[] = [];
  private readonly operators: number[];
  readonly identity: Record<"mcc" | "mnc" | "cell" | "node" | "cell_code" | "channel", number>;
  private readonly counts: {
    index: number;
    field: NumberField;
    marker: number;
    high: number;
    text: string;
    isBlank: boolean;
    value: number;
  }[];
  private readonly watched: number[];
  private readonly fields: { operator: TextField; cell: TextField; band: NumberField };
  /** The text of each watched column when the names were last made. */
  private lastTexts: (string | undefined)[] | undefined;
  private names: { operator?: string; cell?: string } = {};

  /** With `ownOnly`, only columns that name this technology are read. */
  constructor(
    private readonly tech: Tech,
    columns: Column[],
    private readonly table: Table,
    samples: SamplesBuilder,
    dialect: Dialect,
    ownOnly = false,
  ) {
    const find = (field: Field): number => {
      const all = columnsFor(columns, field);
      const isShared = !ownOnly || field === "mcc" || field === "mnc";
      const column = all.find(({ techs }) => techs?.includes(tech)) ?? all.find(({ techs }) => !techs && isShared);
      if (column) this.used.push(column);
      return column?.index ?? -1;
    };
    const operators = columnsFor(columns, "operator");
    this.used.push(...operators);
    this.operators = operators.map(({ index }) => index);
    const [mcc, mnc, cell, node, code, channel] = (["mcc", "mnc", "cell", "node", "cell_code", "channel"] as const).map(
      find,
    );
    this.identity = { mcc, mnc, cell, node, cell_code: code, channel };
    this.watched = [...this.operators, ...Object.values(this.identity)].filter((index) => index >= 0);
    this.counts = COUNTS.map((name) => ({
      index: find(name),
      field: samples.number(name),
      marker: dialect.markers?.find((entry) => entry.field === name && entry.tech === tech)?.value ?? NaN,
      high: name === "channel" && tech === "GSM" ? HIGHEST_GSM_CHANNEL : Infinity,
      text: "",
      isBlank: true,
      value: NaN,
    })).filter(({ index }) => index >= 0);
    this.fields = {
      operator: samples.text("operator"),
      cell: samples.text("cell"),
      band: samples.number("carrier_mhz"),
    };
  }

  /** `lon` tells the two upper GSM bands apart. */
  write(cells: string[], lon: number): void {
    let channel = NaN;
    for (const count of this.counts) {
      const text = cells[count.index];
      if (text !== count.text) {
        count.text = text;
        count.isBlank = isBlank(text);
        count.value = this.whole(text);
      }
      if (count.isBlank) continue;
      const { value } = count;
      if (!Number.isInteger(value) || value === count.marker || value > count.high) count.field.nulled++;
      else if (count.field.set(value) && count.index === this.identity.channel) channel = value;
    }
    if (this.hasChanged(cells)) {
      this.lastTexts = this.watched.map((index) => cells[index]);
      this.names = { operator: this.operatorOf(cells), cell: this.cellOf(cells, channel) };
    }
    this.fields.operator.set(this.names.operator);
    this.fields.cell.set(this.names.cell);
    if (this.tech === "GSM") this.fields.band.set(gsmBandMhz(channel, lon));
  }

  /** These numbers have no fractions, so the point in `54.402` parts thousands whatever the file's decimal mark. */
  private whole(text: string | undefined): number {
    const value = this.table.number(text);
    return value % 1 ? parseNumber(text!, this.table.decimalMark === "." ? "," : ".") : value;
  }

  private hasChanged(cells: string[]): boolean {
    const { watched, lastTexts } = this;
    if (!lastTexts) return true;
    for (let at = 0; at < watched.length; at++) if (cells[watched[at]] !== lastTexts[at]) return true;
    return false;
  }

  private operatorOf(cells: string[]): string | undefined {
    const name = this.operators.map((index) => cells[index]).find((cell) => !isBlank(cell) && !/^0+$/.test(cell));
    if (name) return plainName(name).replace(/^(\d{3})(\d{2,3})([.,]0)?$/, "$1-$2");
    const mcc = this.whole(cells[this.identity.mcc]);
    const mnc = this.whole(cells[this.identity.mnc]);
    return mcc > 0 && mcc < 1000 && mnc >= 0 && mnc < 1000 ? `${mcc}-${String(mnc).padStart(2, "0")}` : undefined;
  }

  private cellOf(cells: string[], channel: number): string | undefined {
    const text = cells[this.identity.cell];
    let id = this.whole(text);
    if (Number.isNaN(id) && !isBlank(text)) return plainName(text);
    const node = this.whole(cells[this.identity.node]);
    const cellsInNode = this.tech === "UMTS" ? 2 ** 16 : 2 ** 8;
    const isLocal = this.tech !== "GSM" && id >= 0 && id < cellsInNode && !NO_CELL.has(id);
    if (isLocal && node > 0 && node < 2 ** 20) id += node * cellsInNode;
    if (Number.isInteger(id) && id > 0 && id <= HIGHEST_CELL && !NO_CELL.has(id)) return String(id);
    const code = this.whole(cells[this.identity.cell_code]);
    return channel > 0 && code >= 0 && code < 1008 ? `${channel}/${code}` : undefined;
  }
}

function plainName(text: string): string {
  return maskWholeIdentities(text)
    .normalize()
    .replace(/[\s\p{Cc}]+/gu, " ");
}

/** Channels 512 to 810 are in both upper bands; the Americas have both, so there they tell nothing. */
function gsmBandMhz(channel: number, lon: number): number {
  if (channel <= 124 || channel >= 955) return 900;
  if (channel >= 128 && channel <= 251) return 850;
  return channel >= 512 && channel <= 885 && (channel > 810 || lon > AMERICAS_EAST_DEG) ? 1800 : NaN;
}
