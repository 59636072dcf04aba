import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { packagePath } from "../../domain/package.js";
import { type ReportFiles, type ReportInput } from "../input.js";
import { type Content, Markup, markup } from "../markup.js";
import { type ReportSettings, TILE_ORIGIN } from "../settings.js";
import { leftOut, type Section } from "./blocks.js";
import { answer } from "./sections/answer.js";
import { auditSection } from "./sections/audit.js";
import { bandsSection } from "./sections/bands.js";
import { callsSection } from "./sections/calls.js";
import { cellsSection } from "./sections/cells.js";
import { correlationsSection } from "./sections/correlations.js";
import { coverageAnswer } from "./sections/coverage-answer.js";
import { coverageSection } from "./sections/coverage.js";
import { diagnosisSection } from "./sections/diagnosis.js";
import { distanceSection } from "./sections/distance.js";
import { effectsSection } from "./sections/effects.js";
import { fieldsSection } from "./sections/fields.js";
import { findingsSection } from "./sections/findings.js";
import { mainFigures } from "./sections/main-figures.js";
import { mapSection } from "./sections/map.js";
import { cautions, masthead, titleOf } from "./sections/masthead.js";
import { nextStepsSection } from "./sections/next-steps.js";
import { operatorsSection } from "./sections/operators.js";
import { qualitySection } from "./sections/quality.js";
import { targetsSection } from "./sections/targets.js";
import { weakSpotsSection } from "./sections/weak-spots.js";
import { hasLines } from "./service-words.js";

type SectionOf = (input: ReportInput) => Section;

/** These sections follow the first sheet, and are open from the start. */
const OPEN_SECTIONS: SectionOf[] = [operatorsSection, callsSection, findingsSection, weakSpotsSection, cellsSection];

/** These sections are folded on screen, behind a few words on what each holds. */
const FOLDED_SECTIONS: [SectionOf, gist: string][] = [
  [coverageSection, "The share of the road that meets each threshold"],
  [distanceSection, "Each metric on the way to a line, and what the physics expects"],
  [effectsSection, "The zone against its reference, and the checks on that"],
  [bandsSection, "Distributions and classes of each metric"],
  [correlationsSection, "Each metric against distance and the fields"],
  [diagnosisSection, "Kinds of fault in the zone and outside it"],
  [fieldsSection, "The towers and currents assumed, and the exposure limits"],
  [qualitySection, "Every record accounted for, and the warnings"],
  [auditSection, "For an auditor who makes this report again"],
];

const bundled = (name: string): string => readFileSync(packagePath("dist", "browser", name), "utf8");

/** The browser runs no script but ours, and asks no server for anything but the tiles of the settings. */
function contentSecurityPolicy(script: string, tiles: ReportSettings["tiles"]): string {
  const hash = createHash("sha256").update(script).digest("base64");
  const tileOrigin = tiles ? ` ${TILE_ORIGIN.exec(tiles.url)![0].replace("{s}", "*")}` : "";
  return `default-src 'none'; script-src 'sha256-${hash}'; style-src 'unsafe-inline'; img-src data:${tileOrigin}; base-uri 'none'; form-action 'none'`;
}

function openSection(section: Section): Content {
  return (
    "body" in section && markup`<section id="${section.id}"><h2>${section.title}</h2>\n${section.body}</section>\n`
  );
}

function foldedSection(section: Section, gist: string): Content {
  if ("absent" in section) return false;
  return markup`<section id="${section.id}"><details class="fold" data-print><summary><h2>${section.title}</h2>
<small>${gist}</small></summary>\n${section.body}</details></section>\n`;
}

/** Lays out the first sheet, the open sections, the folded ones, and the reasons why any is left out. */
function mainOf(input: ReportInput): Markup {
  const [targets, map, next] = [targetsSection, mapSection, nextStepsSection].map((sectionOf) => sectionOf(input));
  const open = OPEN_SECTIONS.map((sectionOf) => sectionOf(input));
  const folded = FOLDED_SECTIONS.map(([sectionOf]) => sectionOf(input));
  const links = [...open, ...folded].map(
    (section) => "body" in section && markup`<a href="#${section.id}">${section.title}</a>`,
  );
  const absent = [targets, map, ...open, ...folded].flatMap((section) =>
    "absent" in section ? leftOut(section.title, section.absent) : [],
  );
  return markup`<div id="sheet">${masthead(input)}${hasLines(input) ? answer(input) : coverageAnswer(input)}${cautions(input)}
${input.settings.note && markup`<p class="note">${input.settings.note}</p>`}
${openSection(targets)}${mainFigures(input)}
<div class="map-and-steps">${openSection(map)}${openSection(next)}</div></div>
<nav aria-label="Sections">${links}</nav>
${open.map(openSection)}${folded.map((section, index) => foldedSection(section, FOLDED_SECTIONS[index][1]))}
${absent.length > 0 && markup`<div id="left-out">${absent}</div>`}`;
}

/** Renders `report.html`, which holds its own styles, script and data. */
export function renderPage(input: ReportInput): ReportFiles {
  const { settings, provenance } = input;
  const script = bundled("report.js");
  const page = markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${contentSecurityPolicy(script, settings.tiles)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${titleOf(input)}${input.settings.synthetic && " (synthetic data)"}</title>
<link rel="icon" href="data:,">
<style>${new Markup(bundled("report.css"))}</style></head>
<body${settings.synthetic && markup` class="of-synthetic-data"`}><main>${mainOf(input)}</main>
<footer>${input.settings.synthetic && "Synthetic data. "}Made by Driveline ${provenance.version}. ${settings.attribution}</footer>
<script>${new Markup(script)}</script></body></html>
`;
  return new Map([["report.html", page.source]]);
}
