import { quote } from "../../../domain/errors.js";
import type { ReadOptions } from "../../settings.js";
import type { Table } from "../../table/table.js";
import { type Column, columnsFor } from "./columns.js";
import type { Field } from "./fields.js";
import { mostly } from "./first-values.js";
import { flagOf } from "./words.js";

const LEAST_INSTANTS = 3;
const MAY_TELL_SERVING = /serv|regist|connect|status|state|primary|camped|active/;

/**
 * A scanner, or an app that lists every cell in sight, has several cells at each instant. Finds the column that is
 * true for just one of them, or else warns that there is none.
 */
export function settleSeveralCells({ sample }: Table, columns: Column[], options: ReadOptions): string[] {
  const at = (field: Field): number => columnsFor(columns, field)[0]?.index ?? -1;
  const [code, cell] = [at("cell_code"), at("cell")];
  if (Math.max(code, cell) < 0 || at("serving") >= 0 || at("neighbour") >= 0) return [];
  const shared = (["time", "device", "operator", "tech"] as const).map(at);
  const instants = new Map<string, Map<string, string[]>>();
  for (const { cells } of sample) {
    const key = shared.map((index) => cells[index]).join("\n");
    instants.set(key, (instants.get(key) ?? new Map()).set(`${cells[code]} ${cells[cell]}`, cells));
  }
  const crowded = [...instants.values()].filter(({ size }) => size > 1).map((byCell) => [...byCell.values()]);
  if (crowded.length < LEAST_INSTANTS) return [];

  const singlesOut = ({ field, isIgnored, key, index }: Column): boolean =>
    !field &&
    !isIgnored &&
    MAY_TELL_SERVING.test(key) &&
    mostly(crowded, (rows) => rows.filter((cells) => flagOf(cells[index] ?? "")).length === 1);
  const flag = options.headings === "whole" ? undefined : columns.find(singlesOut);
  if (flag) {
    flag.field = "serving";
    return [
      `The column ${quote(flag.label)} was read as telling the serving cell from the others of its instant. If it is something else, list it under ingest.ignore_columns.`,
    ];
  }
  if (crowded.length <= instants.size / 2) return [];
  return [
    "Most instants have rows of several cells, as in a scanner's log, and each was read as a serving cell. Name the column that tells the serving one under ingest.columns.serving, or export only that cell.",
  ];
}
