import * as C from "../complex.js";
import type { Conductor } from "./conductor.js";
import { MICROTESLA_PER_TESLA } from "./cross-section.js";
import type { PhasorVector } from "./phasor-vector.js";
import { Probe, SUM } from "./probe.js";
import { magneticFieldOfSegments, type Point, type Segment } from "./segment.js";
import { type PlanPoint, Span } from "./span.js";
import { Wiring } from "./wiring.js";

/** Enough for an error under 0.05 % where the wires clear the probe by as much as they sag. */
const PIECES_PER_SPAN = 48;

/** The sagging spans of a line through these towers. Going towards +y, a conductor's `x_m` is towards +x. */
export function spansOfRoute(conductors: readonly Conductor[], towersM: readonly PlanPoint[], sagM: number): Span[] {
  const wiring = new Wiring(
    conductors.map((conductor) => ({ ...conductor, x_m: -conductor.x_m })),
    sagM,
  );
  return towersM.slice(1).map((end, at) => new Span(wiring, towersM[at], end, towersM[at - 1], towersM[at + 2]));
}

function probeAt(spans: readonly Span[], point: Point, segments: readonly Segment[]): Probe {
  const probe = new Probe(point[2]).moveTo(point[0], point[1]);
  for (const span of spans) span.addFields(probe, span.sagM > 0 ? PIECES_PER_SPAN : 1, false);
  const field = magneticFieldOfSegments(segments, point);
  [SUM.bX, SUM.bY, SUM.bZ].forEach((at, axis) => {
    probe.sums[at] += MICROTESLA_PER_TESLA * field[axis].re;
    probe.sums[at + 1] += MICROTESLA_PER_TESLA * field[axis].im;
  });
  return probe;
}

/** The RMS resultants at a point, summed directly over spans and straight segments. */
export function fieldsInSpace(
  spans: readonly Span[],
  point: Point,
  segments: readonly Segment[] = [],
): { b_ut: number; e_v_per_m: number } {
  const probe = probeAt(spans, point, segments);
  return { b_ut: probe.bUt, e_v_per_m: probe.eVPerM };
}

/** The same fields along x, along y and upwards. */
export function fieldVectorsInSpace(
  spans: readonly Span[],
  point: Point,
  segments: readonly Segment[] = [],
): { bUt: PhasorVector; eVPerM: PhasorVector } {
  const { sums } = probeAt(spans, point, segments);
  const phasorAt = (at: number): C.Complex => C.complex(sums[at], sums[at + 1]);
  return { bUt: [SUM.bX, SUM.bY, SUM.bZ].map(phasorAt), eVPerM: [SUM.eX, SUM.eY, SUM.eZ].map(phasorAt) };
}
