import { fixed, viewerMoment } from "../format.js";
import { type Content, Markup, markup } from "../markup.js";

/** This limit keeps the page small whatever the number of logs. The exported tables have every row. */
const MAX_TABLE_ROWS = 1500;
/** A table this short is kept on one sheet of paper. */
const SHORT_TABLE_ROWS = 12;
/** A ranked table opens with `RANKS_UNFOLDED` rows, and unfolds to `RANKS_SHOWN`. */
const RANKS_UNFOLDED = 8;
const RANKS_SHOWN = 200;

/** A part of the page. `absent` says why there is nothing to show, as a clause with no full stop. */
export type Section = { id: string; title: string } & ({ body: Markup } | { absent: string });

export interface Column<Row> {
  heading: Content;
  cell: (row: Row) => Content;
  /** Figures stand to the right, on one line; prose gets room to wrap. */
  kind: "label" | "figure" | "prose" | "viewer";
}

type ColumnOf = <Row>(heading: Content, cell: (row: Row) => Content) => Column<Row>;
export const label: ColumnOf = (heading, cell) => ({ heading, cell, kind: "label" });
export const figure: ColumnOf = (heading, cell) => ({ heading, cell, kind: "figure" });
export const prose: ColumnOf = (heading, cell) => ({ heading, cell, kind: "prose" });

/** A label longer than this may wrap. */
const SHORT_LABEL_CHARS = 22;

const CLASSES = { label: ` class="l"`, figure: "", prose: ` class="p"`, viewer: ` class="viewer-column"` };

function cellHtml(kind: Column<unknown>["kind"], content: Content): string {
  const { source } = markup`${content}`;
  return `<td${kind === "label" && source.length > SHORT_LABEL_CHARS ? ` class="l wraps"` : CLASSES[kind]}>${source}</td>`;
}

/** On a narrow screen the table scrolls sideways within its frame. */
export function table<Row>(rows: readonly Row[], choices: (Column<Row> | false)[], caption?: Content): Markup {
  const columns = choices.filter((column) => column !== false);
  const head = columns.map(({ heading, kind }) => markup`<th scope="col"${new Markup(CLASSES[kind])}>${heading}</th>`);
  const body = rows
    .slice(0, MAX_TABLE_ROWS)
    .map((row) => new Markup(`<tr>${columns.map(({ cell, kind }) => cellHtml(kind, cell(row))).join("")}</tr>\n`));
  return markup`${caption && markup`<p class="caption">${caption}</p>`}
<div class="table${rows.length <= SHORT_TABLE_ROWS && " short"}" tabindex="0"><table><thead><tr>${head}</tr></thead><tbody>\n${body}</tbody></table></div>
${rows.length > body.length && aside(`The first ${fixed(body.length)} of ${fixed(rows.length)} rows. report.json has them all.`)}`;
}

/** Shows the first few rows, and folds more of them. `name` is that of the exported table, which has the rest. */
export function rankedTable<Row>(rows: readonly Row[], columns: (Column<Row> | false)[], name: string): Markup {
  const more = rows.slice(RANKS_UNFOLDED, RANKS_SHOWN);
  const rest = rows.length > RANKS_SHOWN && aside(`tables/${name}.csv has ${fixed(rows.length)} rows.`);
  return markup`${table(rows.slice(0, RANKS_UNFOLDED), columns)}
${more.length > 0 && folded(`The next ${more.length}`, [table(more, columns), rest])}`;
}

/** Makes a part that is closed until the reader opens it. With `print`, it is open on paper. */
export function folded(summary: Content, content: Content, { print = false } = {}): Markup {
  return markup`<details${print && markup` data-print`}><summary>${summary}</summary>${content}</details>\n`;
}

export function aside(text: Content): Markup {
  return markup`<p class="aside">${text}</p>\n`;
}

export function bullets(items: readonly Content[]): Content {
  return items.length > 0 && markup`<ul>${items.map((item) => markup`<li>${item}</li>`)}</ul>\n`;
}

/** Makes the line that stands in for a part with no data. */
export function leftOut(title: string, reason: string): Markup {
  return markup`<p class="left-out"><b>${title}:</b> left out, because ${reason}.</p>\n`;
}

/** Renders a part of a section under its own heading. Given a reason in `absent`, it renders that instead. */
export function part(title: string, absent: string | false | undefined, body: () => Content): Markup {
  return absent ? leftOut(title, absent) : markup`<h3>${title}</h3>\n${body()}`;
}

export interface Key {
  name: string;
  colour: string;
  shape?: "square" | "line" | "dot";
}

export function legend(keys: readonly Key[]): Markup {
  const items = keys.map(
    ({ name, colour, shape = "square" }) => markup`<li><i class="${shape}" style="color:${colour}"></i>${name}</li>`,
  );
  return markup`<ul class="legend">${items}</ul>`;
}

export function chart(title: string, drawing: Content, note: Content): Markup {
  return markup`<figure><h4>${title}</h4>${drawing}<figcaption>${note}</figcaption></figure>\n`;
}

/** Holds several things in one place of a gallery. */
export function stack(content: Content): Markup {
  return markup`<div>${content}</div>`;
}

/** Sets charts side by side, as many as fit. */
export function gallery(charts: Content): Markup {
  return markup`<div class="gallery">${charts}</div>\n`;
}

/** Opens a moment of a log in the drive viewer. It stays hidden, and leads nowhere, unless `explore` serves the page. */
export function viewerLink(log: string, timeMs: number, text = "View the drive"): Markup {
  return markup`<a class="viewer-link" data-at="${viewerMoment(log, timeMs)}">${text}</a>`;
}

/** Makes a column of links to the drive viewer, which is hidden along with them. */
export function viewerColumn<Row extends { log: string; time: string }>(): Column<Row> {
  return { heading: "Drive", cell: ({ log, time }) => viewerLink(log, Date.parse(time), "View"), kind: "viewer" };
}
