import { InputError } from "../../domain/errors.js";
import { addTo } from "../files/groups.js";
import { columnOf, firstColumn, positionColumns, roleOfHeadings } from "../files/table-role.js";
import type { FileWarnings } from "../files/warnings.js";
import { findColumn, parseHeading } from "../table/headings.js";
import { isBlank, parseDegrees } from "../table/numbers.js";
import type { Table } from "../table/table.js";
import type { Feature, Layer, Part } from "./layer.js";
import { checkVertexCount } from "./limits.js";
import type { LineSettings } from "./settings.js";

/** In a table of towers, these headings label the tower, not its line. */
const OWN_LABELS = ["ref", "name", "nom", "id", "no", "n", "number", "numero", "label", "code"];

interface Tower {
  line: number;
  /** NaN where the position cannot be read. */
  x: number;
  y: number;
  ref: string | null;
  order: number;
  cells: string[];
}

/** Joins each line's towers in order. Where a tower has no position the line is parted, never drawn past it. */
export async function readTowers(table: Table, settings: LineSettings, warnings: FileWarnings): Promise<Layer> {
  const { headings } = table;
  const lineColumn = lineColumnOf(table, settings);
  const groups = await groupTowers(table, lineColumn, settings, warnings);
  if (lineColumn < 0) {
    warnings.add("has no column that names the line, so its points are joined as one line", {
      remedy: 'Add a column "line" if they are of several.',
    });
  }

  const isOwnLabel = headings.map((heading) => findColumn([heading], OWN_LABELS) >= 0);
  const features = [...groups].map(([name, towers]): Feature => {
    const attributes = new Map(name === "" ? [] : [["line", name]]);
    headings.forEach((heading, column) => {
      const value = towers.find(({ cells }) => !isBlank(cells[column]))?.cells[column];
      if (value && (column === lineColumn || !isOwnLabel[column])) attributes.set(heading, value);
    });
    const parts = runsOf(inOrder(towers, warnings));
    return { place: { line: towers[0].line }, attributes: Object.fromEntries(attributes), parts };
  });
  return { features, towers: lineColumn >= 0 || roleOfHeadings(headings) === "lines" ? "stated" : "guessed" };
}

/** The column that says which line a tower is on, or -1. A column of names or ids serves if its values repeat. */
function lineColumnOf({ headings, sample }: Table, settings: LineSettings): number {
  const named = [settings.id_attribute, settings.name_attribute].flatMap((name) =>
    name ? [parseHeading(name).key] : [],
  );
  const label = findColumn(headings, ["name", "nom", "id"]);
  const labels = sample.map(({ cells }) => cells[label] ?? "");
  const repeats = 2 * new Set(labels).size <= labels.length;
  return firstColumn(findColumn(headings, named), columnOf(headings, "line"), repeats ? label : -1);
}

async function groupTowers(
  table: Table,
  lineColumn: number,
  settings: LineSettings,
  warnings: FileWarnings,
): Promise<Map<string, Tower[]>> {
  const { headings } = table;
  const position = positionColumns(headings)!;
  const orderColumn = columnOf(headings, "order");
  const labelColumn = findColumn(
    headings.map((heading, at) => (at === lineColumn ? "" : heading)),
    OWN_LABELS,
  );
  const refColumn = firstColumn(columnOf(headings, "tower"), labelColumn);
  // Only projected coordinates are large enough to have thousands separators.
  const coordinate = (cell = ""): number =>
    [settings.crs && !position.degrees ? table.number(cell) : NaN, parseDegrees(cell), table.number(cell)].find(
      (value) => !Number.isNaN(value),
    ) ?? NaN;

  const groups = new Map<string, Tower[]>();
  let name = "";
  let count = 0;
  for await (const rows of table.rows()) {
    for (const row of rows) {
      const { line, cells } = row;
      checkVertexCount(warnings.file, ++count);
      if (cells.every(isBlank)) continue;
      const misfit = table.misfit(row);
      // A line's name is often written once, in a cell merged over its towers.
      if (!misfit) name = cells[lineColumn]?.normalize().replace(/\s+/g, " ") || name;
      const [x, y] = [coordinate(cells[position.x]), coordinate(cells[position.y])];
      const isPlaced = !misfit && !Number.isNaN(x + y) && (x !== 0 || y !== 0);
      const order = table.number(cells[orderColumn]);
      if (!isPlaced) {
        warnings.add("a tower has no position that can be read, so the spans to it are left out", {
          line,
          value: `${cells[position.x] ?? ""}, ${cells[position.y] ?? ""}`,
          remedy: misfit ?? "Give its position, or remove the row.",
        });
      } else if (orderColumn >= 0 && Number.isNaN(order) && !isBlank(cells[orderColumn])) {
        throw new InputError("has a tower whose place in the order is not a number", {
          file: warnings.file,
          line,
          value: cells[orderColumn],
          remedy: "Number the towers, or remove that column and put the rows in order.",
        });
      }
      addTo(groups, name, {
        line,
        x: isPlaced ? x : NaN,
        y,
        ref: cells[refColumn]?.replace(/^(\d+)[.,]0$/, "$1") || null,
        order,
        cells,
      });
    }
  }
  return groups;
}

/**
 * Orders a line's towers by the column of order, if there is one. Otherwise the rows' order stands, unless the towers'
 * numbers give a shorter line, as they do once a spreadsheet has sorted them as text (1, 10, 11, 2).
 */
function inOrder(towers: Tower[], warnings: FileWarnings): Tower[] {
  if (towers.every(({ order }) => !Number.isNaN(order))) return towers.toSorted((a, b) => a.order - b.order);
  const numbers = new Map(towers.map((tower) => [tower, Number(/(\d{1,9})\D{0,9}$/.exec(tower.ref ?? "")?.[1])]));
  if ([...numbers.values()].some(Number.isNaN)) return towers;
  const byNumber = towers.toSorted((a, b) => numbers.get(a)! - numbers.get(b)!);
  if (lengthOf(byNumber) >= 0.99 * lengthOf(towers)) return towers;
  warnings.add("a line's rows are out of order, so its towers are joined by their numbers", { line: towers[0].line });
  return byNumber;
}

/** The length of a line in the table's own units, which is enough to compare two orders. */
function lengthOf(towers: Tower[]): number {
  const placed = towers.filter(({ x }) => !Number.isNaN(x));
  return placed
    .slice(1)
    .reduce((sum, { x, y }, before) => sum + Math.hypot(x - placed[before].x, y - placed[before].y), 0);
}

function runsOf(towers: Tower[]): Part[] {
  const runs: Tower[][] = [[]];
  for (const tower of towers) {
    if (Number.isNaN(tower.x)) runs.push([]);
    else runs.at(-1)!.push(tower);
  }
  return runs
    .filter((run) => run.length > 1)
    .map((run) => ({ x: run.map(({ x }) => x), y: run.map(({ y }) => y), towerRefs: run.map(({ ref }) => ref) }));
}
