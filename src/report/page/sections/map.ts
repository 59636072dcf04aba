import { fixed } from "../../format.js";
import type { ReportInput } from "../../input.js";
import { type Content, embeddedJson, markup } from "../../markup.js";
import type { Scale } from "../../scales.js";
import { aside, type Section } from "../blocks.js";
import { whyNoRoute } from "../gaps.js";
import { mapDataOf, mapOmissions } from "../map-data.js";
import { hasSeveralOperators } from "../service-words.js";

function options(scales: Scale[]): Content {
  return scales.map(({ name, title }) => markup`<option value="${name}">${title}</option>`);
}

function toggle(layer: string, text: string, count: number): Content {
  return count > 0 && markup`<label><input type="checkbox" name="${layer}" checked> ${text}</label>`;
}

export function mapSection(input: ReportInput): Section {
  const heading = { id: "map", title: "Map" };
  const { cells } = input.description.map;
  if (cells.length === 0) return { ...heading, absent: whyNoRoute(input) ?? "no sample has a position" };

  const data = mapDataOf(input);
  const sizes = [...new Set(cells.size_m)].sort((a, b) => a - b).map((sizeM) => fixed(sizeM));
  const byClass = data.levelClasses.map(
    ({ name, label }) => markup`<option value="${name} classes">${label} by class</option>`,
  );
  const body = markup`<noscript><p class="left-out">The map needs scripts, which are off here. Open this file in a browser.</p></noscript>
<div id="map-frame" hidden><form id="map-controls" autocomplete="off">
<label>Route <select name="route">${options(data.routes)}${byClass}<option value="">hidden</option></select></label>
${data.fieldScales.length > 0 && markup`<label>Field layer <select name="field"><option value="">none</option>${options(data.fieldScales)}</select></label>`}
${toggle("zone", "Zone", data.lines.length)}${toggle("towers", "Towers", data.lines.length)}
${toggle("sites", "Sites", data.sites.names.length)}${toggle("findings", "Findings", data.findings.length)}
${toggle("calls", "Calls", data.lostCalls.calls.length)}
<button type="button" name="whole">Whole route</button></form>
<div id="map-view" role="application" aria-label="Map of the route, the lines and the findings"></div>
<div id="map-legend"></div><div id="map-finding" aria-live="polite"></div>
${aside([
  `North is up. The route shows means over squares of ground ${sizes.join(" or ")}\u00a0m wide. `,
  hasSeveralOperators(input) && "The operators are taken together. ",
  data.opening && "The drives lie far apart, so the map opens on the most driven area. ",
  data.lines.length > 0 && "Only the spans near the route are drawn. ",
  markup`<span class="on-screen">Click anything for its values${data.lines.length > 0 && ", and zoom in for the towers"}.</span>`,
  mapOmissions(input, data),
])}</div>
<script type="application/json" id="map-data">${embeddedJson(data)}</script>`;
  return { ...heading, body };
}
