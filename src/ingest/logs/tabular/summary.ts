import { quote } from "../../../domain/errors.js";
import type { LogFacts } from "../../../domain/log.js";
import { parseDecimal } from "../../table/numbers.js";
import type { Column } from "./columns.js";
import { filled, mostly } from "./first-values.js";
import { isCarrierPower } from "./names.js";
import type { TableReadState } from "./reading.js";
import { type RowIssue, ROW_ISSUES } from "./row-issues.js";
import type { RowReader } from "./row-reader.js";
import { unreadValueWarnings } from "./unread-values.js";
import { unreadWarnings } from "./unread.js";

/** Lists the columns that were used and ignored, and adds the warnings that only the whole file can give. */
export function summarise(
  columns: Column[],
  rows: RowReader,
  { table, log, place, markers, issues }: TableReadState,
): Pick<LogFacts, "columns_used" | "columns_ignored"> {
  const feeds = rows.groups.flatMap((group) => Object.values(group.radio).flatMap((writer) => writer.feeds));
  const used = new Map(place.used);
  for (const column of [...rows.used, ...rows.groups.flatMap((group) => group.used())]) {
    used.set(column, column.field!);
  }
  for (const column of new Set(feeds.map((feed) => feed.column))) {
    const own = feeds.filter((feed) => feed.column === column);
    const targets = new Set(own.filter((feed) => feed.kept + feed.nulled > 0).map((feed) => feed.target));
    if (targets.size > 0 || !isCarrierPower(column)) used.set(column, [...targets].join(", ") || column.field!);
    for (const { target, kept, nulled } of own.filter((feed) => feed.nulled > feed.kept)) {
      const isPositive = mostly(filled(table.sample, column.index), (value) => parseDecimal(value) > 0);
      const remedy = isPositive && target.endsWith("_dbm") ? " A level must be in dBm, with its minus sign." : "";
      log.warn(
        `${nulled} of the ${kept + nulled} values that ${quote(column.label)} gives for ${target} are markers or out of range, and became NULL.${remedy}`,
      );
    }
  }
  for (const warning of unreadWarnings(columns, used)) log.warn(warning);
  for (const warning of unreadValueWarnings(table.sample, columns, used)) log.warn(warning);
  const words = markers.learnt().map((word) => quote(word));
  if (words.length > 0) log.warn(`In place of a number, ${words.join(", ")} was taken to mean that there is no value.`);

  for (const [issue, wording] of Object.entries(ROW_ISSUES) as [RowIssue, string][]) {
    if (issues[issue] > 0) log.warn(`Rows ${wording}: ${issues[issue]}.`);
  }
  const coordinates = columns.filter(({ field }) => field === "lon" || field === "lat");
  if (coordinates.length === 1) {
    log.warn(`The column ${quote(coordinates[0].label)} has no partner. Name both under ingest.columns.lon and lat.`);
  }

  const isUnnamed = ({ label, index }: Column): boolean => label === `column ${index + 1}`;
  return {
    columns_used: Object.fromEntries(
      columns.filter((column) => used.has(column)).map((column) => [column.label, used.get(column)!]),
    ),
    columns_ignored: columns.filter((column) => !used.has(column) && !isUnnamed(column)).map(({ label }) => label),
  };
}
