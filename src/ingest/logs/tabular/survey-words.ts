/** What the values of a table's first rows say of the columns that headings alone cannot settle. */
import { quote } from "../../../domain/errors.js";
import { TECHS } from "../../../domain/metrics.js";
import { isBlank, parseDecimal, parseDegrees } from "../../table/numbers.js";
import type { Table } from "../../table/table.js";
import { parseDateStamp, parseStamp } from "../../time/stamp.js";
import { type Column, columnsFor } from "./columns.js";
import { type Field, isRadio, LEVEL_TECHS } from "./fields.js";
import { filled, firstValues, mostly } from "./first-values.js";
import { anyRoleOf, fixOf, techOf } from "./words.js";

/** Two columns that give one level differ by no more than this, as a rule. */
const SAME_LEVEL_DB = 3;

const ROWS_TO_TELL_A_TIME = 100;

const HIGHEST_PCI = 1007;

const isDegrees = (value: string): boolean => !Number.isNaN(parseDegrees(value));

/** A column that was found by some of its heading's words must also hold what they name. */
const HOLDS: Partial<Record<Field, (value: string) => boolean>> = {
  time: (value) => parseStamp(value)?.timeOfDayMs !== undefined && !(parseDecimal(value) < 1e8),
  date: (value) => parseDateStamp(value)?.day !== undefined,
  lon: isDegrees,
  lat: isDegrees,
  tech: (value) => /[a-z]/i.test(value) && techOf(value) !== undefined,
  fix: (value) => fixOf(value) !== undefined,
  // `acc` may also be the ignition, which is on or off.
  accuracy_m: (value) => parseDecimal(value) > 0 && value !== "1",
  // A phone that takes its position from the system writes 0 throughout.
  satellites: (value) => parseDecimal(value) > 0,
};

/** Drops and ranks the columns that were found by their words. Gives a warning for each guess. */
export async function settleWordMatches(table: Table, columns: Column[]): Promise<string[]> {
  for (const column of columns.filter(({ mapped }) => !mapped)) {
    // Most columns hold numbers under a heading that leaves no doubt.
    if (!column.byWords && /^-?\d/.test(table.sample[0]?.cells[column.index] ?? "")) continue;
    const values = filled(table.sample, column.index);
    if (column.key === "provider" && mostly(values, (value) => fixOf(value) !== undefined)) column.field = "fix";
    if (!column.field && !column.isIgnored && tellsRoles(values)) column.field = "serving";
    if (!column.byWords || !column.field || values.length === 0) continue;
    const holds = isRadio(column.field) ? (value: string): boolean => /\d/.test(value) : HOLDS[column.field];
    const isEnough = isRadio(column.field) || column.field === "satellites" ? values.some(holds!) : undefined;
    if (holds && !(isEnough ?? mostly(values, holds))) column.field = undefined;
  }
  chooseTime(table, columns);
  chooseCell(table, columns);
  await demoteEmptyTwins(table, columns);
  markAlternatingOperators(table, columns);
  return columns
    .filter(
      (column) => column.byWords === "doubtful" && column.field && columnsFor(columns, column.field)[0] === column,
    )
    .filter(({ field }) => isRadio(field!) || field === "lon" || field === "lat")
    .map(
      ({ label, field }) =>
        `The column ${quote(label)} was read as ${field}. If it is something else, list it under ingest.ignore_columns.`,
    );
}

/** A metric's own name beats a loose one, such as `Signal`, which may well be the whole carrier's power. */
export function settleLooseLevels(table: Table, columns: Column[]): void {
  const own = columns.filter(({ field }) => field && LEVEL_TECHS[field]);
  const statesTech = columns.some(({ field }) => field === "tech");
  for (const loose of columnsFor(columns, "level_dbm").filter(({ mapped, key }) => !mapped && key !== "rssi")) {
    if (own.length > 0 && !statesTech) loose.field = undefined;
    for (const { index, field } of own) {
      const gapsDb = table.sample
        .map(({ cells }) => [parseDecimal(cells[index] ?? ""), parseDecimal(cells[loose.index] ?? "")])
        .filter(([level, other]) => level < -1 && level > -160 && !Number.isNaN(other))
        .map(([level, other]) => Math.abs(level - other));
      if (!mostly(gapsDb, (gapDb) => gapDb > SAME_LEVEL_DB)) continue;
      loose.techs = (loose.techs ?? TECHS).filter((tech) => tech !== LEVEL_TECHS[field!]);
    }
  }
}

/** Of several columns that may be the time, one that runs beats one that stands still or cannot be read. */
function chooseTime({ sample }: Table, columns: Column[]): void {
  const times = columnsFor(columns, "time");
  const runs = ({ index }: Column): boolean => {
    const values = filled(sample.slice(0, ROWS_TO_TELL_A_TIME), index);
    return mostly(values, HOLDS.time!) && new Set(values).size > 1;
  };
  if (times.length === 0 || times[0].mapped || (times.length === 1 && !times[0].byWords)) return;
  if (!times[0].byWords && filled(sample.slice(0, 5), times[0].index).some((value) => parseStamp(value))) return;
  const date = columnsFor(columns, "date").find(runs);
  const best = times.find((column) => runs(column) && !(date && column.byWords));
  for (const column of best || date ? times : []) if (column !== best) column.field = undefined;
}

/** Beside a `Cell Identity` with large numbers, a `Cell ID` with small ones is the PCI, which many cells share. */
function chooseCell({ sample }: Table, columns: Column[]): void {
  const [best, ...others] = columnsFor(columns, "cell");
  if (others.length === 0 || best.mapped || columns.some(({ field }) => field === "node")) return;
  const isLarge = ({ index }: Column): boolean => mostly(filled(sample, index), (value) => Number(value) > HIGHEST_PCI);
  const whole = isLarge(best) ? undefined : others.find((other) => other.key === "cellidentity" && isLarge(other));
  if (whole) whole.rank = best.rank - 0.5;
}

/** Under any heading, a column of words such as `PCell` and `SCell1` tells the serving cell from the rest. */
function tellsRoles(values: string[]): boolean {
  const roles = values.map((value) => (/[a-z]/i.test(value) ? anyRoleOf(value) : undefined));
  return roles.includes(true) && !roles.includes(undefined);
}

/** Exports list all that a tool could measure, so the best heading of a field may stand over nothing. */
async function demoteEmptyTwins(table: Table, columns: Column[]): Promise<void> {
  const unfilled = columns.filter(
    (column) =>
      column.field &&
      !column.mapped &&
      column.field !== "event" &&
      column.field !== "operator" &&
      columnsFor(columns, column.field).some((other) => other.rank >= column.rank && areRivals(column, other)) &&
      filled(table.sample, column.index).length === 0,
  );
  for (const [column, values] of await firstValues(table, unfilled)) if (values.length === 0) column.rank += 1e6;
}

function areRivals(a: Column, b: Column): boolean {
  return a !== b && a.device === b.device && (!a.techs || !b.techs || a.techs.some((tech) => b.techs!.includes(tech)));
}

/** One handset keeps its operator for minutes on end, so rows that take turns are of several. */
function markAlternatingOperators(table: Table, columns: Column[]): void {
  const [operator] = columnsFor(columns, "operator");
  if (!operator || columns.some(({ field }) => field === "device")) return;
  const names = table.sample.map(({ cells }) => cells[operator.index]).filter((name) => !isBlank(name));
  const turns = names.filter((name, at) => at > 0 && name !== names[at - 1]).length;
  if (turns >= Math.max(2 * new Set(names).size, names.length / 10)) operator.tellsHandset = true;
}
