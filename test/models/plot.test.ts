import sax from "sax";
import { describe, expect, it } from "vitest";
import { renderModelPlot } from "../../src/models/plot/figure.js";

/** The figure's texts and elements; throws unless it is well-formed XML. */
function parse(figure) {
  const [texts, elements] = [[], []];
  const parser = sax.parser(true);
  parser.ontext = (text) => texts.push(text);
  parser.onopentag = ({ name, attributes }) => elements.push({ name, ...attributes });
  parser.write(renderModelPlot(figure)).close();
  return { texts, elements };
}

const axis = (label, more = {}) => ({ label, ...more });
const lines = (series, y = {}, x = {}) => ({ kind: "lines", x: axis("x", x), y: axis("y", y), series });
const alone = (panel) => ({ title: "t", panels: [panel] });
const grid = (valueOf) => [0, 1, 2].flatMap((x) => [0, 1].map((y) => ({ x, y, value: valueOf(x, y) })));
const map = (cells, colour = {}) => ({ kind: "map", x: axis("x"), y: axis("y"), colour: axis("c", colour), cells });

describe("renderModelPlot", () => {
  const text = `</svg><b a="1">&amp;`;
  const curve = { name: text, x: [1, 2], y: [3, 4] };
  const figure = {
    title: text,
    subtitle: text,
    panels: [
      { ...lines([curve, { ...curve, name: "b", style: "dots" }]), title: text, levels: [{ label: text, y: 3.5 }] },
      { kind: "bars", x: axis(text), y: axis("y"), bars: [{ label: text, value: 1 }] },
      { ...map(grid((x, y) => x - y)), points: [{ x: 1, y: 1, label: text }] },
    ],
  };

  it("keeps text as text wherever it stands", () => {
    // The title twice, the subtitle, a panel's title, a key, a level, an axis, a bar and a point.
    expect(parse(figure).texts.filter((one) => one === text)).toHaveLength(9);
  });

  it("gives the same bytes twice, with no id used twice", () => {
    expect(renderModelPlot(figure)).toBe(renderModelPlot(figure));
    const ids = parse(figure).elements.flatMap(({ id }) => id ?? []);
    expect(ids.length).toBeGreaterThan(1);
    expect(new Set(ids).size).toBe(ids.length);
  });

  it("leaves a gap at NaN, and at zero on a logarithmic axis", () => {
    const series = [{ name: "a", x: [1, 2, 3, 4, 5, 6, 7, 8], y: [1, 2, NaN, 1, 2, 0, 1, 2] }];
    const paths = parse(alone(lines(series, { log: true }))).elements.filter(({ d }) => d?.match(/M/g).length === 3);
    expect(paths).toHaveLength(1);
  });

  it("gives each frequency its unit, and any other plain unit one prefix in the axis's title", () => {
    const series = [{ name: "a", x: [0, 2e9], y: [0, 4e-9] }];
    const { texts } = parse(alone(lines(series, { label: "Time (s)" }, { label: "Frequency (Hz)" })));
    expect(texts).toEqual(expect.arrayContaining(["500 MHz", "1.5 GHz", "Time (ns)", "4"]));
  });

  it("puts no second prefix on a unit that has one", () => {
    const series = [{ name: "a", x: [1, 2], y: [1e-7, 1] }];
    const { texts } = parse(alone(lines(series, { label: "Flux density (µT)", log: true })));
    expect(texts).toEqual(expect.arrayContaining(["Flux density (µT)", "0.0001", "10⁻⁶"]));
  });

  it("draws a map to scale", () => {
    const cells = [0, 100, 200].flatMap((x) => [0, 100, 200, 300, 400].map((y) => ({ x, y, value: x + y })));
    const cell = parse(alone({ ...map(cells), toScale: true })).elements.filter(
      ({ name, fill }) => name === "rect" && /^(#|rgb)/.test(fill),
    )[6];
    expect(cell.width / cell.height).toBeCloseTo(1, 2);
  });

  it("draws classes with level and upright strokes alone, and breaks an angle where it wraps", () => {
    const pathOf = (panel) => parse(alone(panel)).elements.findLast(({ d }) => d?.includes("L")).d;
    const corners = pathOf(lines([{ name: "a", x: [0, 1, 2], y: [5, 3, 0], style: "steps" }]))
      .slice(1)
      .split("L")
      .map((pair) => pair.split(","));
    expect(corners.slice(1).every(([x, y], at) => x === corners[at][0] || y === corners[at][1])).toBe(true);
    const angle = lines([{ name: "a", x: [0, 1, 2, 3], y: [-100, -170, 170, 100] }], {
      domain: [-180, 180],
      wraps: true,
    });
    expect(pathOf(angle).match(/M/g)).toHaveLength(2);
  });

  it.each([
    ["one point", lines([{ name: "a", x: [1], y: [1] }])],
    ["nothing to draw", lines([{ name: "a", x: [1, 2], y: [0, NaN] }], { log: true })],
    ["no bars", { kind: "bars", x: axis("x"), y: axis("y", { log: true }), bars: [] }],
    ["a flat map", map(grid(() => 0))],
    [
      "a blank map",
      map(
        grid(() => 0),
        { log: true },
      ),
    ],
  ])("draws %s without a broken coordinate", (_, panel) => {
    expect(renderModelPlot(alone(panel))).not.toMatch(/NaN|Infinity|undefined/);
  });
});
