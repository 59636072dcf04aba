import * as Plot from "@observablehq/plot";
import { colourScale, DISTINCT_COLOURS, legendOf } from "./colours.js";
import { chooser, countText, element, note } from "./dom.js";
import type { Column, Result } from "./result.js";

const MAX_POINTS = 5000;
const MAX_CATEGORIES = 40;
const CHARACTER_PX = 8;

const MARKS = [{ name: "dots" }, { name: "line" }, { name: "bars" }] as const;
const [DOTS, LINE, BARS] = MARKS;

interface Choice {
  x: Column;
  y: Column;
  colour: Column | undefined;
  mark: (typeof MARKS)[number];
}

const stepOf = (result: Result): number => Math.ceil(result.length / MAX_POINTS);

function valuesOf(result: Result, column: Column): (number | string)[] {
  return column.kind === "text" ? result.texts(column, stepOf(result)) : result.numbers(column, stepOf(result));
}

/** Chooses the first chart: the first column that varies as x, the first other number as y, and a line if x rises. */
function firstChoice(result: Result, numeric: Column[]): Choice {
  const varies = (column: Column): boolean => new Set(valuesOf(result, column)).size > 1;
  const x = result.columns.find(varies) ?? result.columns[0];
  const y = numeric.find((column) => column !== x) ?? numeric[0];
  const colour = result.columns.slice(0, y.index).find((it) => it !== x && it.kind === "text" && varies(it));
  const xs = valuesOf(result, x);
  if (x.kind !== "text") {
    const rises = xs.length > 2 && xs.every((value, at) => at === 0 || value > xs[at - 1]);
    return { x, y, colour, mark: rises && stepOf(result) === 1 ? LINE : DOTS };
  }
  // A bar stands on zero, which means nothing for a level in dBm.
  const suitsBars = new Set(xs).size === xs.length && !result.numbers(y, stepOf(result)).some((value) => value < 0);
  return { x, y, colour, mark: suitsBars ? BARS : DOTS };
}

/** The columns `low` and `high`, if they come straight after y, as they do in the views. */
function intervalOf({ columns }: Result, y: Column): Column[] {
  const ends = columns.slice(y.index + 1, y.index + 3);
  return ends.length === 2 && ends.every((it, at) => it.kind === "number" && it.name.startsWith(["low", "high"][at]))
    ? ends
    : [];
}

/** Plot's own ticks for times have a 12-hour clock. */
function continuousAxis({ label, kind }: Column, width: number): Plot.ScaleOptions {
  if (kind !== "time") return { label, type: "linear", nice: true };
  return { label: `${label} (UTC)`, type: "utc", ticks: width / 220, tickFormat: "%H:%M:%S\n%Y-%m-%d" };
}

function draw(result: Result, choice: Choice, width: number): Element[] {
  const { mark, colour } = choice;
  const isCategorical = choice.x.kind === "text" || mark === BARS;
  const x = isCategorical ? result.texts(choice.x, stepOf(result)) : valuesOf(result, choice.x);
  const y = valuesOf(result, choice.y);
  const [low, high] = intervalOf(result, choice.y).map((column) => valuesOf(result, column));
  const colours = colour && valuesOf(result, colour);
  const color = colour && colourScale(colour, colours!);
  const ink = colours ?? DISTINCT_COLOURS[0];
  const z = colour?.kind === "text" ? colours : null;

  const categories = isCategorical ? [...new Set(x as string[])] : [];
  const domain = categories.slice(0, MAX_CATEGORIES);
  const longestPx = CHARACTER_PX * Math.min(30, Math.max(0, ...domain.map(({ length }) => length)));
  const slanted = longestPx * domain.length > width - 80;
  // Bars of one category stand side by side: stacked, they would add up what may be means.
  const across = mark === BARS && z ? { fx: x, x: z } : { x };
  const axis = { label: choice.x.label, domain, tickRotate: slanted ? -40 : 0, type: "band" } as const;

  const chart = Plot.plot({
    width,
    height: 380 + (slanted ? 0.7 * longestPx : 0),
    marginLeft: slanted ? 90 : 64,
    marginTop: 30,
    marginRight: 40,
    marginBottom: 52 + (slanted ? 0.7 * longestPx : 0),
    style: { fontSize: "12px" },
    x: isCategorical ? axis : continuousAxis(choice.x, width),
    ...("fx" in across && { fx: axis, x: { axis: null, type: "band" } }),
    y: { label: choice.y.label, tickFormat: ",.8~r", grid: true, nice: true, inset: mark === BARS ? 0 : 6 },
    color,
    marks: [
      low && Plot.ruleY([0], { strokeOpacity: 0.5 }),
      mark === BARS && Plot.barY(y, { ...across, y1: 0, y2: y, fill: ink, tip: true }),
      mark === LINE && Plot.line(y, { x, y, z, stroke: ink, tip: true }),
      mark === DOTS && Plot.dot(y, { x, y, fill: ink, r: y.length > 500 ? 1.5 : 4, tip: true }),
      low && Plot.ruleX(y, { ...across, y1: low, y2: high, stroke: mark === BARS ? "currentColor" : ink }),
    ].map((it) => it || null),
  });
  return [
    ...(color ? [legendOf(color)] : []),
    chart,
    ...(stepOf(result) > 1
      ? [note(`One row in ${countText(stepOf(result))} is drawn. Group the rows to use them all.`)]
      : []),
    ...(categories.length > domain.length ? [note(`Only the first ${MAX_CATEGORIES} values of x are drawn.`)] : []),
  ];
}

export function showChart(result: Result, into: HTMLElement): void {
  const numeric = result.columns.filter(({ kind }) => kind === "number");
  if (numeric.length === 0 || result.length === 0)
    return into.append(note("A chart needs rows with a column of numbers."));

  const choice = firstChoice(result, numeric);
  const figure = element("figure");
  const change = (part: Partial<Choice>): void =>
    figure.replaceChildren(...draw(result, Object.assign(choice, part), into.clientWidth));
  const controls = [
    chooser("x", result.columns, choice.x, (x) => change({ x })),
    chooser("y", numeric, choice.y, (y) => change({ y })),
    chooser("Colour", [undefined, ...result.columns], choice.colour, (colour) => change({ colour })),
    chooser("Marks", MARKS, choice.mark, (mark) => change({ mark })),
  ];
  into.append(element("div", { className: "bar" }, ...controls), figure);
  change({});
}
