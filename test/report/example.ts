import { analysisSettings } from "../../src/analysis/settings.js";
import { LATEST_METHOD_VERSION } from "../../src/domain/old-rule.js";
import { describeExposure } from "../../src/exposure/describe.js";
import { Exposure } from "../../src/exposure/exposure.js";
import { corridorsLayer } from "../../src/report/exports/corridors.js";
import { linesLayer } from "../../src/report/exports/lines-layer.js";
import { fieldGridTable } from "../../src/exposure/field-grid-table.js";
import { exposureSettings } from "../../src/exposure/settings.js";
import { Network } from "../../src/geo/network.js";
import { Sites } from "../../src/geo/sites.js";
import { reportSettings } from "../../src/report/settings.js";

export const HOSTILE = `=1+1</script><img src=x onerror="alert(1)"> ]]> &amp; <!-- \u0001`;

/** What markup can hold of it. */
export const HOSTILE_IN_MARKUP = HOSTILE.replace("\u0001", "\ufffd");

const RXLEV = { tech: "GSM", metric: "rxlev_dbm" };
const LAT = 36.75;
const steps = (count) => Array.from({ length: count }, (_, index) => index);

export function powerLine(id, lon, lat, more = {}) {
  const facts = { name: null, voltageKv: 150, cables: 3, circuits: 1, subconductors: 1, frequencyHz: 50 };
  return { id, ...facts, source: "lines.geojson", lon, lat, ...more };
}

export function logRecord(log, more = {}) {
  return {
    ...{ log, sha256: "ab".repeat(32), format: "nemo", encoding: "utf-8", verified: true, synthetic: false },
    ...{ complete: true, zone_assumed: false, columns_used: {}, columns_ignored: [], nulled: {}, warnings: [] },
    records: { measurement: 1000, position: 200, event: 30, context: 4, passed_over: 50000, rejected: 6 },
    ...{ samples: 1000, fixes: 200, lost_fixes: 0, events: 30, first_time_ms: 0, last_time_ms: 1 },
    ...{ outside_days: 0, without_position: 10, near_a_line: 700, with_site: 0 },
    ...more,
  };
}

export function effect(more = {}) {
  return {
    ...{ ...RXLEV, unit: "dB", estimate: -3.24, low: -4.5, high: -1.98, stretches: 12, crossings: 40 },
    ...{ verdict: "degraded", adjusted_verdict: "degraded", p_value: 0.0002, adjusted_p_value: 0.0008 },
    ...{ standard_error: 0.57, degrees_of_freedom: 11, smallest_detectable_loss: 1.8, more_crossings_needed: 0 },
    ...{ site_slope_per_decade: null, basis: "stretches", more_places_needed: 0, more_road_needed_km: null, ...more },
  };
}

function inferenceOf(text) {
  const steps = [10, 35, 75, 200].map((dose, index) => ({ dose, estimate: index - 3, stretches: 12 }));
  const around = (estimate) => ({ estimate, low: estimate - 1, high: estimate + 1, stretches: 12 });
  return {
    design: {
      zone_m: 50,
      reference_from_m: 100,
      reference_to_m: 300,
      stretch_m: 500,
      min_stretches: 5,
      target_loss_db: 2,
    },
    headline: {
      verdict: "degraded",
      metrics_tested: 4,
      lead: RXLEV,
      text: "",
      basis: "stretches",
      wide_loss: null,
      cause_text: null,
    },
    ...{ stretches: [], crossings: [] },
    reach: [100, 200].map((fromM) => ({
      ...effect(),
      zone_m: 50,
      reference_from_m: fromM,
      reference_to_m: fromM + 200,
    })),
    quality_effects: [effect({ metric: "ci_db" })],
    effects: [effect()],
    splits: [text, "other"].map((group) => ({ ...effect(), factor: "operator", group })),
    correlations: [{ ...RXLEV, against: "b_ut", method: "pearson", basis: "net", ...around(0), points: 60 }],
    dose_response: steps.flatMap(({ dose, estimate }) =>
      ["distance_m", "b_ut"].map((against) => {
        return { ...RXLEV, against, ...around(estimate), dose_from: dose - 5, dose_to: dose + 5, dose_mean: dose };
      }),
    ),
    mechanisms: [
      {
        ...{ ...RXLEV, mechanism: "shadow", verdict: "too_small", reason: "It falls short.", expected: -0.1 },
        bands: steps.map(({ dose, estimate }) => {
          return { band: `${dose}`, distance_mean_m: dose, expected: -0.1, ...around(estimate) };
        }),
      },
    ],
    placebo_checks: [
      {
        ...{ ...RXLEV, estimate: -3.24, tested: 3, as_large: 0, rank_p_value: 0.25, false_alarms: 0 },
        placebos: [-0.4, 0.1, 0.7].map((estimate) => effect({ estimate, verdict: "no_detectable_effect" })),
      },
    ],
    warnings: [],
  };
}

function findingOf(text) {
  const means = { rxlev_dbm: -85, rxqual: 5.5, ci_db: 18, fer_pct: 20 };
  const pass = { log: text, source_line: 77, time: "2026-03-01T08:15:00.000Z", tested_bins: 9, affected_bins: 7 };
  return {
    ...{ tech: "GSM", status: "new", first_seen: pass.time, last_seen: pass.time, profile: null },
    ...{ rank: 1, id: "a", class: "suspected_coupling", strength: "unusual", points_to_tower: true, ...means },
    ...{ place: `at tower ${text}/2`, lon: 10.254, lat: LAT + 0.0002, line_id: text, line_name: text, distance_m: 22 },
    ...{
      tower_id: `${text}/2`,
      tower_ref: text,
      tower_distance_m: 22,
      cell: text,
      tested_passes: 4,
      affected_passes: 3,
    },
    ...{
      evidence: "It was seen.",
      remedies: ["Inspect the fittings."],
      passes: [{ ...pass, ...means, affected: true }],
    },
  };
}

function serviceOf(text) {
  const kpi = (name, value, count, total) => {
    const counts = { count, total, cut_off: Number(name === "call_drop_pct"), unmatched: 0 };
    return {
      scope: "all",
      operator: null,
      kpi: name,
      value,
      low: 0.5 * value,
      high: Math.min(100, 2 * value),
      ...counts,
    };
  };
  const radio = { operator: text, tech: "GSM", cell: text, level_dbm: -97, quality_metric: "rxqual", quality: 5.2 };
  const moment = { log: text, time: "2026-03-01T08:15:00.000Z" };
  const target = {
    name: text,
    value: 10,
    low: 5,
    high: 20,
    verdict: "missed",
    required: 2,
    unit: "%",
    total: 40,
    km: null,
  };
  const shares = { good_level_pct: 80, good_level_low_pct: 70, good_level_high_pct: 90, strongest_pct: null };
  const noQuality = { quality_km: 0, good_quality_pct: null, good_quality_low_pct: null, good_quality_high_pct: null };
  return {
    kpis: [
      kpi("call_setup_success_pct", 82, 41, 50),
      kpi("call_drop_pct", 10, 4, 40),
      kpi("call_setup_time_s", 5.5, null, 41),
      kpi("handover_success_pct", 90, 9, 10),
    ],
    targets: [{ ...target, kpi: "call_drop_pct", requirement: `Calls dropped at most 2 % (${text})`, reason: null }],
    cells: [
      {
        ...{ rank: 1, ...radio, samples: 900, km: 4, poor_km: 0.5, drops: 4, failed_calls: 9, handovers: 9 },
        ...{ failed_handovers: 1, cell_changes: 9, ping_pongs: 2, zone_pct: 10, site: text, reach_m: 700 },
      },
    ],
    weak_spots: [
      {
        ...{ rank: 1, kind: "weak_level", ...radio, ...moment, length_m: 444, passes: 3, affected_passes: 2 },
        ...{ lon: 10.256, lat: LAT - 0.0025, start_lon: 10.256, start_lat: LAT - 0.0045, end_lon: 10.256 },
        ...{ end_lat: LAT - 0.0005, line_id: text, distance_m: 55 },
      },
    ],
    weak_spot_totals: { count: 1, km: 0.444 },
    operators: [text, "other"].map((operator) => ({ ...radio, operator, tech: null, km: 3, ...shares, ...noQuality })),
    lost_calls: [
      { kind: "dropped", ...radio, ...moment, source_line: 77, lon: 10.256, lat: LAT + 0.003, distance_m: 333 },
    ],
  };
}

function descriptionOf(text) {
  const classes = [
    { name: "no coverage", from: null, to: -95, count: 10, share_pct: 10 },
    { name: text, from: -95, to: -85, count: 30, share_pct: 30 },
    { name: "good", from: -85, to: null, count: 60, share_pct: 60 },
  ];
  const spread = { count: 100, mean: -85, power_mean: -80, p05: -99, median: -84, p95: -70, classes };
  const counts = { samples: 1000, located: 990, in_zone: 100, bins: 400, km: 4, zone_km: 0.4 };
  const rate = { bins: 7, tested_bins: 40, rate_pct: 17.5, low_pct: 9, high_pct: 30 };
  const column = (value) => steps(21).map(value);
  return {
    totals: {
      ...{ ...counts, logs: 1, first_time: "2026-03-01T08:00:00.000Z", last_time: "2026-03-02T09:00:00.000Z" },
      ...{ by_tech: [{ tech: "GSM", ...counts }], events_without_position: 0, findings: 1 },
    },
    bands: [{ band: "0-20", ...counts, e_mean_v_per_m: 300, e_peak_v_per_m: 500, b_mean_ut: 1, b_peak_ut: 2 }],
    metric_stats: [{ ...RXLEV, samples: spread, bins: spread }],
    band_stats: [{ ...RXLEV, band: "0-20", samples: spread, bins: spread }],
    cdfs: [{ ...RXLEV, band: "0-20", bins: 100, values: [-99, -84, -70], at_or_below_pct: [5, 50, 100] }],
    coverage: ["overall", "operator"].map((scope) => ({
      ...{ ...RXLEV, condition: "at_least", threshold: -85, scope, band: null, operator: text },
      ...{ km: 4, blocks: 6, share_pct: 61.5, low_pct: 50.2, high_pct: 71.7 },
    })),
    event_rates: [
      { kind: "call_drop", band: "0-20", events: 2, km: 4, per_km: 0.5, low_per_km: 0.1, high_per_km: 1.8 },
    ],
    diagnosis: [
      {
        tech: "GSM",
        class: "suspected_coupling",
        signature: "A rule",
        zone: rate,
        outside: rate,
        comparison: "higher_in_zone",
        remedies: ["Look."],
      },
    ],
    findings: [findingOf(text)],
    sites_near_lines: [],
    service: serviceOf(text),
    map: {
      links: steps(20).flatMap((at) => [at, at + 1]),
      lines: [0],
      spans: [0, 1],
      cells: {
        ...{
          length: 21,
          lon: column(() => 10.256),
          lat: column((at) => LAT + (at - 10) / 2000),
          size_m: column(() => 40),
        },
        ...{ samples: column(() => 9), bins: column(() => 4), distance_m: column((at) => 55 * Math.abs(at - 10)) },
        ...{ e_v_per_m: column(() => 20), b_ut: column(() => 0.2) },
        metrics: { rxlev_dbm: column((at) => (at === 0 ? null : at < 10 ? -100 : -85)) },
      },
    },
  };
}

/**
 * A small report's input, written out by hand: a road that runs north across a line of two spans. `text` stands
 * wherever a user's text can.
 */
export function exampleInput(
  text = "L1",
  lines = [powerLine(text, [10.25, 10.254, 10.258], [LAT, LAT, LAT], { name: text })],
) {
  const network = Network.of(lines);
  const exposure = exposureSettings.parse({});
  const description = descriptionOf(text);
  const sector = { id: "s", site: text, cell: text, areaCode: null, tech: null, lon: 10.259, lat: LAT + 0.003 };
  const settings = analysisSettings.parse({
    classes: { rxlev_dbm: { edges: [-95, -85], names: ["no coverage", text, "good"] } },
  });
  const columns = Object.entries({
    rank: "integer",
    lon: "double",
    lat: "double",
    line_name: "text",
    rxlev_dbm: "double",
  });
  return {
    settings: reportSettings.parse({ title: text, note: text, attribution: text }),
    context: {
      network,
      sites: new Sites([sector]),
      methodVersion: LATEST_METHOD_VERSION,
      settings,
      searchRadiusM: 1000,
    },
    provenance: {
      ...{ version: "1.2.3", settings: { report: { title: text } }, logs: [logRecord(text, { warnings: [text] })] },
      ...{
        inputs: [{ role: "log", name: text, sha256: "ab".repeat(32), size_bytes: 12345 }],
        refused: [],
        warnings: [],
      },
      lines: {
        overhead: 1,
        left_out: { underground: 2, underwater: 0, indoor: 0, repeated: 0, not_a_line: 0, invalid: 0 },
      },
    },
    description,
    inference: inferenceOf(text),
    exposure: describeExposure(network, exposure, [0]),
    tables: [
      {
        name: "findings",
        description: "Places",
        columns: columns.map(([name, type]) => ({ name, type, description: name })),
        rows: description.findings,
      },
    ],
  };
}

/** What the map layers of a report are made from. */
export function layersInputOf({ settings, context, description, tables }) {
  const { network, sites } = context;
  const fieldGrid = fieldGridTable(
    network,
    new Exposure(network, sites, exposureSettings.parse({}), 1000).grid,
    1000,
    [0],
  );
  const corridors = corridorsLayer(linesLayer(network, description.map.spans), context.settings.zone_m);
  return { settings, context, map: description.map, findings: tables[0], fieldGrid, corridors };
}
