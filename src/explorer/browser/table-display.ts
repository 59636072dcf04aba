import { type Literal, textOfLiteral } from "../../domain/literal.js";
import { countText, element, note } from "./dom.js";
import { addressOf } from "./drive/address.js";
import type { Column, Result } from "./result.js";

const PAGE_ROWS = 100;
/** Enough for a longitude to the centimetre. The CSV file has every digit. */
const SHOWN_DIGITS = 10;

export function cellText(value: Literal): string {
  if (value === null) return "NULL";
  const isFraction = typeof value === "number" && !Number.isInteger(value);
  return isFraction ? String(Number(value.toPrecision(SHOWN_DIGITS))) : textOfLiteral(value);
}

function cellOf(value: Literal, { kind }: Column): HTMLElement {
  const text = cellText(value);
  const look = value === null ? "null" : text.includes("\n") ? "lines" : "";
  return element("td", { className: `${kind} ${look}` }, text);
}

/** In a row that has `log` and `time`, the time is a link to that moment in the drive viewer. */
function rowOf(values: Literal[], columns: Column[]): HTMLElement {
  const cells = values.map((value, at) => cellOf(value, columns[at]));
  const log = values[columns.findIndex(({ name }) => name === "log")];
  const timeAt = columns.findIndex(({ name, kind }) => name === "time" && kind === "time");
  const time = values[timeAt];
  if (typeof log === "string" && typeof time === "string")
    cells[timeAt].replaceChildren(element("a", { href: addressOf({ log, time }), title: "View the drive" }, time));
  return element("tr", {}, ...cells);
}

export function showTable(result: Result, into: HTMLElement): void {
  const { columns, length } = result;
  const header = columns.map(({ label, kind }) => element("th", { className: kind, scope: "col" }, label));
  const body = element("tbody");
  const rowRange = element("span");
  let first = 0;

  const turnTo = (row: number): void => {
    first = row;
    const rows = result.rows(first, first + PAGE_ROWS);
    body.replaceChildren(...rows.map((values) => rowOf(values, columns)));
    rowRange.textContent = `Rows ${countText(first + 1)} to ${countText(first + rows.length)}`;
    back.disabled = first === 0;
    forward.disabled = first + PAGE_ROWS >= length;
    frame.scrollTop = 0;
  };
  const back = element("button", { onclick: () => turnTo(first - PAGE_ROWS) }, "Previous");
  const forward = element("button", { onclick: () => turnTo(first + PAGE_ROWS) }, "Next");
  const table = element("table", {}, element("thead", {}, element("tr", {}, ...header)), body);
  const frame = element("div", { className: "rows", tabIndex: 0 }, table);

  turnTo(0);
  into.append(frame);
  if (length === 0) into.append(note("No row matches."));
  if (length > PAGE_ROWS) into.append(element("div", { className: "bar" }, back, forward, rowRange));
}
