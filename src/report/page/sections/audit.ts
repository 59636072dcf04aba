import type { InputIdentity } from "../../../domain/provenance.js";
import { isRecord } from "../../../domain/section.js";
import { counted, fixed, NO_VALUE } from "../../format.js";
import type { ReportInput } from "../../input.js";
import { type Content, markup } from "../../markup.js";
import { figure, folded, label, prose, type Section, table } from "../blocks.js";
import { MAX_ROWS_PRINTED } from "./quality.js";

/** Lists each setting under its dotted key, such as `analysis.zone_m`. A list counts as one value. */
function flattened(value: unknown, key: string): [key: string, value: string][] {
  if (!isRecord(value) || Object.keys(value).length === 0)
    return value === undefined ? [] : [[key, JSON.stringify(value)]];
  return Object.entries(value).flatMap(([name, inner]) => flattened(inner, key ? `${key}.${name}` : name));
}

function settingsTable(settings: Record<string, unknown>): Content {
  return table(flattened(settings, ""), [
    label("Key", ([key]) => markup`<code>${key}</code>`),
    prose("Value", ([, value]) => markup`<code>${value}</code>`),
  ]);
}

function inputsTable(inputs: InputIdentity[]): Content {
  return table(inputs, [
    label("File", (file) => file.name),
    label("Role", (file) => file.role),
    figure("Bytes", (file) => fixed(file.size_bytes)),
    prose("SHA-256", (file) => markup`<code class="hash">${file.sha256 ?? NO_VALUE}</code>`),
  ]);
}

export function auditSection({ provenance }: ReportInput): Section {
  const { inputs, settings, version } = provenance;
  const body = markup`<p>The same inputs and settings give this report again, byte for byte, with the same build of
Driveline ${version}, whose hash is <code>program_build</code> in <code>manifest.json</code>.
With FOLDER standing for the report's folder, this rebuilds it from the raw inputs and names whatever differs:</p>
<pre>driveline verify FOLDER</pre>
<p>To keep the rebuilt copy:</p>
<pre>driveline verify FOLDER --keep NEW_FOLDER</pre>
${folded("Settings, defaults included", settingsTable(settings), { print: true })}
${folded(`SHA-256 of ${counted(inputs.length, "input")}`, inputsTable(inputs), { print: inputs.length <= MAX_ROWS_PRINTED })}
<p>Beside this page, the folder holds every figure in <code>report.json</code>, the tables in <code>tables/</code> and
<code>tables.xlsx</code>, layers for QGIS and Google Earth in <code>map/</code>, and the hash of every input and output in
<code>manifest.json</code>.</p>`;
  return { id: "audit", title: "Settings, inputs and regeneration", body };
}
