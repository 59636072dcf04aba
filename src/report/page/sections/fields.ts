import type { BandSummary } from "../../../analysis/description/result.js";
import { HEAVY_LOAD, LIGHT_LOAD } from "../../../exposure/describe-design.js";
import type { DesignNotes, ExposureNotes, FieldRange } from "../../../exposure/notes.js";
import { WEATHER_EFFECTS } from "../../../physics/noise/weather.js";
import { counted, fixed, significant } from "../../format.js";
import type { ReportInput } from "../../input.js";
import { type Content, markup } from "../../markup.js";
import { aside, bullets, figure, folded, label, prose, type Section, table } from "../blocks.js";
import { whyNoLineNear } from "../gaps.js";

function designsTable(designs: DesignNotes[]): Content {
  const reasons = ({ lines }: DesignNotes): Content =>
    lines.map(({ reason, line_ids }) => markup`<div>${counted(line_ids.length, "line")}: ${reason}</div>`);
  return table(designs, [
    label("Tower type", (row) => [
      row.tower_type,
      row.origin === "pipeline" && markup`<small>from the settings</small>`,
      row.phasing && markup`<small>taken as ${row.phasing}</small>`,
    ]),
    figure("Voltage (kV)", (row) => significant(row.voltage_kv, 4)),
    figure("Current (A)", (row) => significant(row.current_a, 4)),
    figure("Lowest wire at a tower (m)", (row) => fixed(row.height_at_tower_m, 1)),
    figure("At mid-span (m)", (row) => fixed(row.height_at_mid_span_m, 1)),
    prose("Assumed for", reasons),
  ]);
}

function conductorsTable({ conductors, label: name }: DesignNotes): Content {
  return table(
    conductors,
    [
      figure("Offset (m)", (wire) => significant(wire.x_m, 4)),
      figure("Height at mid-span (m)", (wire) => significant(wire.height_m, 4)),
      figure("Voltage (kV)", (wire) => significant(wire.voltage_kv, 4)),
      figure("Current (A)", (wire) => significant(wire.current_a, 4)),
      figure("Phase (°)", (wire) => significant(wire.phase_deg, 4)),
      figure("Diameter (mm)", (wire) => significant(1000 * wire.diameter_m)),
      figure("Wires", (wire) => wire.subconductors ?? 1),
    ],
    name,
  );
}

function between(low: number, high: number): string {
  const [from, to] = [significant(low, 2), significant(high, 2)];
  return from === to ? from : `${from}\u00a0to\u00a0${to}`;
}

function rangeCell(range: FieldRange | undefined): Content {
  if (!range) return "";
  const [e, b] = [between(range.e_low_v_per_m, range.e_high_v_per_m), between(range.b_low_ut, range.b_high_ut)];
  return markup`${e}&nbsp;V/m<br>${b}&nbsp;µT`;
}

function limitsTable({ designs }: ExposureNotes, bands: BandSummary[]): Content {
  const most = (values: (number | null)[]): number => Math.max(0, ...values.map((value) => value ?? 0));
  const peaks: { name: string; e: number; b: number; spread?: DesignNotes["spread"] }[] = [
    {
      name: "Strongest on the route",
      e: most(bands.map((b) => b.e_peak_v_per_m)),
      b: most(bands.map((b) => b.b_peak_ut)),
    },
    ...designs.map((design) => ({
      name: `Under ${design.label}`,
      e: design.peak_e_v_per_m,
      b: design.peak_b_ut,
      spread: design.spread,
    })),
  ];
  const percent = (value: number, limit: number): Content => {
    const text = `${significant((100 * value) / limit, 2)}\u00a0%`;
    return value > limit ? markup`<b class="degraded">${text}</b>` : text;
  };
  const limits = designs[0].limits.map(({ name, e_v_per_m, b_ut }) =>
    figure(
      markup`${name}<small>${significant(e_v_per_m)} V/m, ${significant(b_ut)} µT</small>`,
      ({ e, b }: (typeof peaks)[number]) => markup`E ${percent(e, e_v_per_m)}<br>B ${percent(b, b_ut)}`,
    ),
  );
  return table(peaks, [
    label("Where", (row) => row.name),
    figure("E (V/m)", (row) => significant(row.e)),
    figure("B (µT)", (row) => significant(row.b)),
    figure("Range under the line", (row) => rangeCell(row.spread?.peak)),
    figure("Range at 100\u00a0m", (row) => rangeCell(row.spread?.at_100_m)),
    ...limits,
  ]);
}

function bandsTable(bands: BandSummary[]): Content {
  return table(
    bands.filter(({ samples }) => samples > 0),
    [
      label("Band (m)", (row) => row.band),
      figure("Samples", (row) => fixed(row.samples)),
      figure("km", (row) => fixed(row.km, 1)),
      figure("Mean E (V/m)", (row) => significant(row.e_mean_v_per_m)),
      figure("Peak E (V/m)", (row) => significant(row.e_peak_v_per_m)),
      figure("Mean B (µT)", (row) => significant(row.b_mean_ut)),
      figure("Peak B (µT)", (row) => significant(row.b_peak_ut)),
    ],
  );
}

function coronaTable({ designs }: ExposureNotes): Content {
  return table(
    designs.flatMap((design) => design.corona.map((corona) => ({ design: design.label, ...corona }))),
    [
      label("Line", (row) => row.design),
      label("Weather", (row) => WEATHER_EFFECTS[row.weather].label),
      figure("Surface gradient (kV/cm)", (row) => significant(row.surface_gradient_kv_per_cm)),
      figure("Corona onset (kV/cm)", (row) => significant(row.onset_kv_per_cm)),
      figure("Noise floor rises by (dB)", (row) => significant(row.noise_rise_db, 2)),
    ],
  );
}

function sparkGapsTable({ spark_gaps: gaps }: ExposureNotes): Content {
  return table(
    gaps,
    [
      label("Tower", (gap) => gap.tower_id),
      figure("Strength (dBµV/m/MHz)", (gap) => significant(gap.strength_dbuv_per_m_mhz)),
      figure("Pulses a second", (gap) => significant(gap.pulses_per_s)),
      label("Sparks in this weather", (gap) => (gap.active ? "yes" : "no")),
      figure("Noise floor rises at 30 m by (dB)", (gap) => significant(gap.noise_rise_db, 2)),
    ],
    "Spark gaps named in the settings",
  );
}

export function fieldsSection(input: ReportInput): Section {
  const heading = { id: "fields", title: "Fields and assumptions" };
  const { exposure, description } = input;
  const { designs } = exposure;
  if (designs.length === 0) return { ...heading, absent: whyNoLineNear(input) ?? "no line lies near the route" };

  const eitherPhasing = designs.some(({ phasing }) => phasing) ? ", and either phasing of a double circuit" : "";
  const covered = `${LIGHT_LOAD} to ${HEAVY_LOAD} times the current assumed${eitherPhasing}`;
  const body = markup`${bullets([...exposure.summary, ...exposure.caveats])}
<h3>Geometry and current assumed</h3>
<p>Fields are RMS values at ${exposure.antenna_height_m}&nbsp;m above flat ground. The receiver's noise floor is taken as
${fixed(exposure.noise_floor_dbm, 1)}&nbsp;dBm.</p>
${designsTable(designs)}${exposure.spark_gaps.length > 0 && sparkGapsTable(exposure)}
${folded("Every conductor", designs.map(conductorsTable))}
${designs.some(({ corona }) => corona.length > 0) && folded(`Corona at ${exposure.carrier_mhz} MHz, by weather`, coronaTable(exposure))}
<h3>Against the ICNIRP reference levels</h3>
${limitsTable(exposure, description.bands)}
${aside(`Shares of the levels for 50\u00a0Hz, and no substitute for a survey. A range covers ${covered}.`)}
<h3>Fields along the route</h3>${bandsTable(description.bands)}`;
  return { ...heading, body };
}
