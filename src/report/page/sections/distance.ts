import type { DosePoint, Inference, MechanismCheck, MechanismVerdict } from "../../../analysis/inference/result.js";
import { grouped } from "../../../domain/grouped.js";
import { MECHANISMS } from "../../../domain/mechanisms.js";
import { metricNamed } from "../../../domain/metrics.js";
import type { DesignNotes } from "../../../exposure/notes.js";
import {
  type DistanceAxis,
  distanceChart,
  fieldDoseChart,
  type FieldPoint,
  fieldProfileChart,
} from "../../charts/dose.js";
import { capitalised, counted, difference, fixed, significant, subjectName } from "../../format.js";
import type { ReportInput } from "../../input.js";
import { type Content, markup } from "../../markup.js";
import { INK, MECHANISM_COLOURS } from "../../palette.js";
import {
  aside,
  chart,
  figure,
  folded,
  gallery,
  type Key,
  label,
  legend,
  part,
  prose,
  type Section,
  table,
} from "../blocks.js";
import { whyNoEstimate } from "../gaps.js";
import { about, busiestFirst, changeInterval, leadEffect } from "../subjects.js";

const MECHANISM_WORDS: Record<MechanismVerdict, string> = {
  consistent: "consistent",
  too_small: "too small",
  too_large: "too large",
  not_testable: "not testable",
};

const FIELDS = [
  { against: "e_v_per_m", name: "E (V/m)" },
  { against: "b_ut", name: "B (µT)" },
] as const;

/** An expected change smaller than this is not drawn, since it would lie on the zero rule. */
const VISIBLE_CHANGE = 0.005;

function mechanismName({ mechanism, fitted }: MechanismCheck): string {
  return MECHANISMS.find(({ name }) => name === mechanism)!.label + (fitted ? ", fitted" : "");
}

/** Takes, at each distance, the field on whichever side of the line is stronger. */
function profileOf(design: DesignNotes | undefined): FieldPoint[] {
  const sides = grouped(design?.profile ?? [], ({ offset_m }) => Math.abs(offset_m));
  return Array.from(sides, ([distanceM, pair]) => ({
    distanceM,
    eVPerM: Math.max(...pair.map((point) => point.e_v_per_m)),
    bUt: Math.max(...pair.map((point) => point.b_ut)),
  })).sort((a, b) => a.distanceM - b.distanceM);
}

function stretchesNote(points: DosePoint[]): string {
  const counts = points.map(({ stretches }) => stretches);
  const range = [...new Set([Math.min(...counts), Math.max(...counts)])].map((count) => fixed(count)).join(" to ");
  return `n = ${range} stretches a point.`;
}

function againstDistance({ inference, exposure, description }: ReportInput, points: DosePoint[]): Content {
  const axis: DistanceAxis = { design: inference.design, maxM: Math.max(...points.map(({ dose_to }) => dose_to)) };
  const fields = fieldProfileChart(profileOf(exposure.designs[0]), axis);
  const drawn = inference.mechanisms.filter(({ bands }) =>
    bands.some(({ expected }) => Math.abs(expected ?? 0) >= VISIBLE_CHANGE),
  );
  const charts = Array.from(grouped(busiestFirst(points, description.totals), subjectName), ([name, curve]) => {
    const metric = metricNamed(curve[0].metric);
    const checks = drawn.filter(about(curve[0]));
    const keys = checks.map((check): Key => {
      return { name: `expected: ${mechanismName(check)}`, colour: MECHANISM_COLOURS[check.mechanism], shape: "line" };
    });
    return chart(
      name,
      [distanceChart(curve, checks, metric, axis), fields],
      [
        legend([{ name: "observed", colour: INK, shape: "dot" }, ...keys]),
        `${metric.better === "higher" ? "Lower" : "Higher"} is worse. ${stretchesNote(curve)}`,
      ],
    );
  });
  return markup`<p>Each dot is the metric at one distance minus the reference on the same drive, with its 95&nbsp;%
interval; a hollow dot has too few stretches for one. ${
    exposure.designs.length > 0 &&
    `Beneath it are the fields computed at mid-span for the commonest kind of line here, ${exposure.designs[0].label}.`
  }</p>${gallery(charts)}`;
}

function bandByBand(checks: MechanismCheck[]): Content {
  const metric = metricNamed(checks[0].metric);
  const expectations = checks.map((check) =>
    figure(`Expected from ${mechanismName(check)}`, ({ band }: { band: string }) =>
      significant(check.bands.find((row) => row.band === band)?.expected, 2),
    ),
  );
  return table(
    checks[0].bands,
    [
      label("Band (m)", (row) => row.band),
      figure("Observed", (row) => difference(row.estimate, metric)),
      figure("95\u00a0% interval", (row) => changeInterval({ ...checks[0], ...row })),
      figure("Stretches", (row) => fixed(row.stretches)),
      ...expectations,
    ],
    `${subjectName(checks[0])} minus reference (${metric.change.unit})`,
  );
}

function verdicts(checks: MechanismCheck[]): Content {
  const unit = metricNamed(checks[0].metric).change.unit;
  return table(
    checks,
    [
      prose("Mechanism", (row) => markup`${capitalised(mechanismName(row))}<small>${row.reason}</small>`),
      figure("Verdict", (row) => {
        const expected =
          row.expected !== null && markup`<small>expects ${significant(row.expected, 2)} ${unit}</small>`;
        return markup`<b>${MECHANISM_WORDS[row.verdict]}</b>${expected}`;
      }),
    ],
    `${subjectName(checks[0])} in the zone`,
  );
}

function expectedAgainstObserved(inference: Inference): Content {
  const subjects = [...grouped(inference.mechanisms, subjectName).values()];
  const lead = leadEffect(inference);
  const first = (lead && subjects.find(([check]) => about(lead)(check))) ?? subjects[0];
  const others = subjects.filter((checks) => checks !== first);
  const details = (checks: MechanismCheck[]): Content => {
    const predicting = checks.filter(({ bands }) => bands.length > 0);
    return [verdicts(checks), predicting.length > 0 && bandByBand(predicting)];
  };
  return [
    markup`<p>What each mechanism would do, set beside what was seen. “Consistent” means that the drives do not
rule a mechanism out; it does not show that the mechanism is at work.</p>`,
    details(first),
    inference.mechanisms.some(({ fitted }) => fitted) &&
      aside("A fitted expectation takes its size from these same drives, so only its shape is a test."),
    others.length > 0 && folded(`The same for ${counted(others.length, "other metric")}`, others.map(details)),
  ];
}

function againstFields(points: DosePoint[]): Content {
  const metric = metricNamed(points[0].metric);
  const charts = FIELDS.map(({ against, name }) => {
    const curve = points.filter((point) => point.against === against);
    const title = `${subjectName(points[0])} against ${name}`;
    return curve.length > 0 && chart(title, fieldDoseChart(curve, metric, name), stretchesNote(curve));
  });
  return markup`<p>The fields are strongest nearest the lines, so a trend here cannot tell a field from anything else
that goes with distance.</p>${gallery(charts)}`;
}

export function distanceSection(input: ReportInput): Section {
  const heading = { id: "distance", title: "Service against distance" };
  const { inference } = input;
  const points = inference.dose_response.filter(({ estimate }) => estimate !== null);
  const byDistance = points.filter(({ against }) => against === "distance_m");
  if (byDistance.length === 0) {
    return { ...heading, absent: whyNoEstimate(input) ?? "too few samples lie near the lines" };
  }

  const byField = points
    .filter(about(inference.headline.lead ?? byDistance[0]))
    .filter(({ against, dose_mean }) => against !== "distance_m" && dose_mean > 0);
  const body = markup`${againstDistance(input, byDistance)}
${part("Expected against observed", inference.mechanisms.length === 0 && "no mechanism predicts these metrics", () => expectedAgainstObserved(inference))}
${part("Service against field", byField.length === 0 && "no field was computed along the drives", () => againstFields(byField))}`;
  return { ...heading, body };
}
