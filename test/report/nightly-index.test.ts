import { parseHTML } from "linkedom";
import { describe, expect, it } from "vitest";
import { dayFigures } from "../../src/analysis/nightly/daily.js";
import { renderIndex } from "../../src/report/nightly/index-page.js";
import { reportSettings } from "../../src/report/settings.js";
import { exampleInput } from "./example.js";

function indexInput() {
  const { description, provenance, inference } = exampleInput();
  description.findings[0].class = "coverage";
  const noChange = { days: [], gone_findings: [], changed_targets: [], newly_refused: [], changed_verdict: null };
  return {
    settings: reportSettings.parse({}),
    description,
    provenance,
    history: { daily: [dayFigures("2026-03-01", description, inference.effects)], looks: [] },
    effects: [],
    verdict: "degraded",
    headline: inference.headline,
    changes: { ...noChange, new_findings: description.findings },
    days: [],
    all: "all",
  };
}

const partOf = (input, selector) => parseHTML(renderIndex(input)).document.querySelector(selector);
const textOf = (input, selector) => partOf(input, selector).textContent.replace(/\s+/g, " ");

describe("the nightly index", () => {
  it("gives the edge of the level that it plots, which is not the report's weak level", () => {
    const text = textOf(indexInput(), "#trends");
    expect(text).toContain("GSM RxLev below -95 dBm");
    expect(text).not.toContain("weak");
  });

  it("names a fault as the report does, and links to its evidence", () => {
    expect(textOf(indexInput(), "#changes")).toContain("GSM weak coverage at tower");
    expect(textOf(indexInput(), "#findings")).toContain("GSM weak coverage");
    expect(partOf(indexInput(), "#findings td a").getAttribute("href")).toBe("all/report.html#finding-1");
  });

  it("does not round a target's figures onto its limit", () => {
    const input = indexInput();
    Object.assign(input.description.service.targets[0], { value: 2.4, low: 2.03, high: 2.8 });
    expect(textOf(input, "#targets")).toContain("2.03 to 2.80");
  });

  it("does not speak of power lines in its title where there are none", () => {
    const input = indexInput();
    input.provenance.lines.overhead = 0;
    expect(textOf(input, "h1")).toBe("Mobile service along the route");
  });
});
