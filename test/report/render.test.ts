import { parseHTML } from "linkedom";
import { afterEach, describe, expect, it, vi } from "vitest";
import { renderLayers } from "../../src/report/exports/layer-files.js";
import { renderPage } from "../../src/report/page/page.js";
import { renderDocuments } from "../../src/report/render.js";
import { effect, exampleInput, HOSTILE, layersInputOf, logRecord } from "./example.js";

const renderReport = (input) => new Map([...renderDocuments(input), ...renderLayers(layersInputOf(input))]);

/** The text of a part of the page, on one line. */
function textOf(input, selector) {
  const { document } = parseHTML(renderPage(input).get("report.html").replaceAll("</td>", " </td>"));
  return Array.from(document.querySelectorAll(selector), (part) => part.textContent)
    .join(" ")
    .replace(/\s+/g, " ");
}

function withVerdict(verdict, figures) {
  const input = exampleInput();
  input.inference.headline.verdict = verdict;
  input.inference.effects = [effect({ verdict, adjusted_verdict: verdict, ...figures })];
  input.description.findings = [];
  return input;
}

afterEach(() => {
  vi.unstubAllEnvs();
  vi.useRealTimers();
});

describe("a report's files", () => {
  it("writes the documented files, and report.json without the map", () => {
    const files = renderReport(exampleInput(HOSTILE));
    const layers = ["lines", "corridors", "bins", "field_grid", "findings"].map((name) => `map/${name}.geojson`);
    const others = ["report.html", "report.json", "tables/findings.csv", "tables.xlsx"];
    expect([...files.keys()]).toEqual([...others, ...layers, "map/layers.kmz"]);
    const json = JSON.parse(files.get("report.json"));
    expect(Object.keys(json).slice(0, 2)).toEqual(["format", "format_version"]);
    expect(json).toMatchObject({ format: "driveline-report", format_version: 1, synthetic: false, title: HOSTILE });
    expect(json.description).not.toHaveProperty("map");
    expect(files.get("tables/findings.csv")).toMatch(/,"'=1\+1<.*",-85\n$/);
  });

  it("gives the same bytes in another zone and year", () => {
    vi.stubEnv("TZ", "America/St_Johns");
    const first = renderReport(exampleInput());
    vi.stubEnv("TZ", "Pacific/Kiritimati");
    vi.setSystemTime("2041-07-01");
    expect(renderReport(exampleInput())).toEqual(first);
  });

  it("marks the page and the exports as synthetic", () => {
    const input = exampleInput();
    expect(textOf(input, "header")).not.toContain("Synthetic");
    input.settings.synthetic = true;
    const files = renderReport(input);
    expect(textOf(input, "header")).toContain("Synthetic data.");
    expect(["report.json", "map/bins.geojson"].map((path) => JSON.parse(files.get(path)).synthetic)).toEqual([
      true,
      true,
    ]);
  });
});

describe("the first screen", () => {
  it("gives a loss with its size, interval and place, and claims no cause", () => {
    const text = textOf(exampleInput(), "#answer");
    for (const words of [
      "Yes. Service is worse within 50 m",
      "RxLev is 3.2 dB lower",
      "-4.5 to -2.0 dB",
      "not its cause",
    ]) {
      expect(text).toContain(words);
    }
    expect(text).toContain("At tower L1/2: suspected coupling on 3 of 4 passes.");
  });

  it("says what could have been missed where no effect is found", () => {
    const figures = { estimate: -0.4, low: -2.9, high: 2.1, smallest_detectable_loss: 3.5, more_places_needed: 80 };
    const text = textOf(withVerdict("no_detectable_effect", figures), "#answer");
    expect(text).toContain("No detectable effect");
    expect(text).toContain(
      "A loss under 3.5 dB, or a very wide one, could have been missed. To show 2 dB would take about 80 more crossings",
    );
  });

  it("gives no interval with too few stretches", () => {
    const text = textOf(withVerdict("insufficient_data", { low: null, high: null, stretches: 2 }), "#answer");
    expect(text).toMatch(/Too little data to tell.*2 stretches of line.*at least 5/);
    expect(text).not.toContain("interval");
  });

  it("says whether the loss is fading or noise", () => {
    const input = exampleInput();
    input.inference.headline.cause_text = "The data show fading.";
    expect(textOf(input, "#answer")).toContain("Fading or noise?The data show fading.");
  });

  it("leads with coverage where there are no lines", () => {
    const input = exampleInput();
    input.provenance.lines.overhead = 0;
    const text = textOf(input, "#answer");
    expect(textOf(input, "#answer h2")).toBe("GSM RxLev is at least -85 dBm on 61.5 % of the road.");
    expect(text).toMatch(/50\.2 to 71\.7 %.*41 of 50 attempts connected and 4 of 40 connected calls dropped/);
    expect(textOf(input, "#sheet")).not.toMatch(/in the zone|Too little data/);
  });

  it("goes on with the targets, the main figures, the map and what to do next", () => {
    const { document } = parseHTML(renderPage(exampleInput()).get("report.html"));
    const parts = Array.from(document.querySelectorAll("#sheet section, #sheet .tiles"), ({ id }) => id);
    expect(parts).toEqual(["answer", "targets", "main-figures", "map", "next"]);
    expect(textOf(exampleInput(), "#targets")).toMatch(/1 missed.*at most 2 %.* 10\.0 % 5\.0 to 20\.0 40 calls missed/);
    expect(textOf(exampleInput(), "#next")).toMatch(
      /missed.*Inspect the fittings.*4 dropped calls.*440 m of weak level/,
    );
  });

  it("names a refused file with the reason", () => {
    const input = exampleInput();
    input.provenance.refused = [{ role: "log", name: "bad.nmf", reason: "It is empty." }];
    expect(textOf(input, "header")).toMatch(/1 file was refused.*bad\.nmf: It is empty\./);
  });
});

describe("with several operators", () => {
  it("the answer names no leader whose interval meets another's", () => {
    const input = exampleInput();
    input.provenance.lines.overhead = 0;
    const [first] = input.description.service.operators;
    Object.assign(first, { good_level_pct: 95, good_level_low_pct: 89, good_level_high_pct: 99 });
    expect(textOf(input, "#answer")).toContain("80.0 % with other. The intervals show no clear leader.");
    first.good_level_low_pct = 91;
    expect(textOf(input, "#answer")).not.toContain("no clear leader");
  });

  it("the step for a weak spot says whose cell it is", () => {
    const input = exampleInput();
    expect(textOf(input, "#next")).toMatch(/power of cell L1\.$/);
    input.description.coverage.push({ ...input.description.coverage[1], operator: "other" });
    expect(textOf(input, "#next")).toMatch(/power of cell L1 \(L1, GSM\)\.$/);
  });

  it("the map and the findings say that they take them together, and their table explains its last column", () => {
    const input = exampleInput();
    for (const part of ["#map .aside", "#findings"]) expect(textOf(input, part)).toContain("are taken together");
    expect(textOf(input, "#operators")).toContain("has the highest level");
    input.description.service.operators = [];
    expect(textOf(input, "#map .aside, #findings")).not.toContain("are taken together");
  });
});

describe("the sections", () => {
  it("say that a cell's kilometres count every pass, unlike a weak spot's", () => {
    expect(textOf(exampleInput(), "#cells")).toContain("Kilometres count every pass");
    expect(textOf(exampleInput(), "#next")).toContain("500 m driven with a weak level or bad quality");
  });

  it("name both faults of a weak spot that has both", () => {
    const input = exampleInput();
    input.description.service.weak_spots[0].kind = "both";
    expect(textOf(input, "#weak-spots tbody")).toContain("Level and quality");
  });

  it("do not let a finding's chart suggest that the tower stands on the road", () => {
    expect(textOf(exampleInput(), "#findings")).toContain("where the road comes abreast of the tower");
  });

  it("keep a share under its heading where a short drive has no intervals", () => {
    const input = exampleInput();
    expect(textOf(input, "#coverage .beside")).toBe("50.2 to 71.7");
    for (const row of input.description.coverage) Object.assign(row, { low_pct: null, high_pct: null });
    expect(textOf(input, "#coverage tbody").trim()).toBe("Whole route 4.0 61.5");
  });

  it("fold the mechanisms of all other metrics once, so that paper gets one line for them", () => {
    const input = exampleInput();
    const [check] = input.inference.mechanisms;
    input.inference.mechanisms.push({ ...check, metric: "rxqual" }, { ...check, metric: "ci_db" });
    expect(textOf(input, "#distance details details > summary")).toBe("The same for 2 other metrics");
  });

  it("tell an auditor which build gives the same bytes", () => {
    expect(textOf(exampleInput(), "#audit")).toMatch(/same build of Driveline 1\.2\.3.*program_build/);
  });

  it("account for every record and sample", () => {
    const input = exampleInput();
    const text = textOf(input, "#quality");
    expect(text).toContain("Records read 51,240");
    expect(text).toMatch(
      /of a line 100 .* from a line 600 .* any line 290 .* position 10 .* days 0 Samples read 1,000/,
    );
  });

  it("state the current assumed, the limits and that corona is negligible", () => {
    const text = textOf(exampleInput(), "#fields");
    expect(text).toMatch(/Corona is negligible.*150 196 24\.0 16\.0/);
    expect(text).toMatch(/Strongest on the route 500 2 E 10 %B 2 %/);
  });

  it("count a call that a log cuts off apart", () => {
    expect(textOf(exampleInput(), "#calls")).toMatch(/4 of 40.*counted apart: 1 connected call\./);
  });

  it("stay small with a year's cells, weak spots and lost calls, and a country's roads", () => {
    const input = exampleInput();
    const { service } = input.description;
    service.cells = Array(30_000).fill(service.cells[0]);
    service.weak_spots = Array(1000).fill(service.weak_spots[0]);
    service.lost_calls = Array(1000).fill(service.lost_calls[0]);
    const far = { name: "Far", kind: "primary", lon: [11.00001, 11.01001], lat: [37.00001, 37.01001] };
    input.roads = [
      ...Array(100_000).fill(far),
      { name: "Near", kind: null, lon: [10.256, 10.256], lat: [36.75, 36.76] },
    ];
    const page = renderPage(input).get("report.html");
    expect(page.length).toBeLessThan(3_000_000);
    expect(page).toContain('"name":"Near"');
    expect(page).toMatch(/The map is limited to [\d,]+ roads and the latest 1,000 lost calls/);
  });

  it("stay folded and small with 640 logs", () => {
    const input = exampleInput();
    input.provenance.logs = Array.from({ length: 640 }, (_, at) =>
      logRecord(`car-${at}.nmf`, { warnings: ["Alike."] }),
    );
    input.provenance.inputs = input.provenance.logs.map(({ log, sha256 }) => ({ role: "log", name: log, sha256 }));
    expect(renderPage(input).get("report.html").length).toBeLessThan(600_000);
    expect(textOf(input, "#quality > .fold > .table")).toContain("640 logs Alike.");
    expect(textOf(input, "details:not([data-print]) > summary")).toMatch(/Each log \(640\).*SHA-256 of 640 inputs/);
  });
});
