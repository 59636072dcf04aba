import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { packagePath } from "../../domain/package.js";
import { type ReportFiles, type ReportInput } from "../input.js";
import { type Content, Markup, markup } from "../markup.js";
import { PARTS } from "../parts.js";
import { type ReportSettings, TILE_ORIGIN } from "../settings.js";
import { leftOut, type Section } from "./blocks.js";
import { answer } from "./sections/answer.js";
import { coverageAnswer } from "./sections/coverage-answer.js";
import { mainFigures } from "./sections/main-figures.js";
import { mapSection } from "./sections/map.js";
import { cautions, masthead, titleOf } from "./sections/masthead.js";
import { nextStepsSection } from "./sections/next-steps.js";
import { targetsSection } from "./sections/targets.js";
import { hasLines } from "./service-words.js";

const SECTIONS = await Promise.all(
  PARTS.flatMap(({ section }) => section ?? [])
    .sort((a, b) => a.order - b.order)
    .map(async ({ gist, load }) => ({ gist, sectionOf: await load() })),
);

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

/** Lays out the first sheet, the parts' sections, and the reasons why any is left out. */
function mainOf(input: ReportInput): Markup {
  const [targets, map, next] = [targetsSection, mapSection, nextStepsSection].map((sectionOf) => sectionOf(input));
  const sections = SECTIONS.map(({ sectionOf }) => sectionOf(input));
  const links = sections.map((section) => "body" in section && markup`<a href="#${section.id}">${section.title}</a>`);
  const absent = [targets, map, ...sections].flatMap((section) =>
    "absent" in section ? leftOut(section.title, section.absent) : [],
  );
  return markup`<div id="sheet">${masthead(input)}${hasLines(input) ? answer(input) : coverageAnswer(input)}${cautions(input)}
${input.settings.note && markup`<p class="note">${input.settings.note}</p>`}
${openSection(targets)}${mainFigures(input)}
<div class="map-and-steps">${openSection(map)}${openSection(next)}</div></div>
<nav aria-label="Sections">${links}</nav>
${SECTIONS.map(({ gist }, index) => (gist ? foldedSection(sections[index], gist) : openSection(sections[index])))}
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
