import { TECHS } from "../../../domain/metrics.js";
import type { Network } from "../../../geo/network.js";
import type { AnalysisSettings } from "../../settings.js";
import type { FaultClass, Finding } from "../result.js";
import { FAULT_CLASSES } from "../signature.js";
import { type Comparison, Control } from "./control.js";
import {
  affectedColumn,
  type ControlSums,
  passesColumn,
  severityColumn,
  sharesColumn,
  type ZoneSums,
} from "./passes.js";
import { AT_TOWER, type Place, type Places } from "./places.js";

/** Fewer control places than this cannot show that anything is rare. */
const MIN_CONTROL_PLACES = 10;
/**
 * A place is unusual where the control leads us to expect fewer than this many even half as bad in the whole zone.
 * Without that margin, the worst of a few dozen ordinary places would often pass for unusual.
 */
const MAX_EXPECTED_PLACES = 0.5;
/** Sparks are heard at the next tower where that is nearer than this. */
const SPARK_REACH_M = 150;
/** Towers up to this far along the line are a tower's neighbours. */
const NEIGHBOURS_M = 800;
/**
 * A tower is blamed only from this severity on, which is a shortfall of a little over the margin all through a place.
 */
const MIN_SPARK_SEVERITY = 0.3;

const STRENGTHS: readonly Finding["strength"][] = ["unusual", "repeated", "unconfirmed"];

/** What the passes through one place showed of one class, in one technology. */
interface Observation extends Place {
  /** An index into `TECHS`. */
  tech: number;
  line: number;
  alongM: number;
  passes: number;
  affectedPasses: number;
  /** `share` and `severity` are means over passes, from 0 to 1. They differ only where `severityColumn` says so. */
  share: number;
  severity: number;
}

export interface Candidate extends Observation {
  class: FaultClass;
  control: Comparison;
  /** The share of control places that are as bad. */
  controlRate: number;
  strength: Finding["strength"];
  pointsToTower: boolean;
  /** This place, then the adjoining ones that it stands for. */
  mergedPlaces: Place[];
}

export interface RankingInput {
  network: Network;
  places: Places;
  settings: AnalysisSettings;
  zone: ZoneSums;
  control: ControlSums;
}

export const hasControl = ({ places }: Comparison): boolean => places >= MIN_CONTROL_PLACES;

/** One candidate for each run of adjoining places that show a class in a technology, the strongest first. */
export function rankPlaces(input: RankingInput): Candidate[] {
  const { vertex, piece, tech: techs } = input.zone.keyColumns();
  const order = input.zone.rows().sort((a, b) => vertex[a] - vertex[b] || piece[a] - piece[b]);
  return TECHS.flatMap((_, tech) => {
    const rows = order.filter((row) => techs[row] === tech);
    if (rows.length === 0) return [];
    return FAULT_CLASSES.flatMap((name) => {
      const control = new Control(input.control, tech, name);
      const candidates = judge(observe(input, rows, tech, name), name, control, input.settings);
      return mergeRuns(candidates, input.places.stepM);
    });
  }).sort(compareCandidates);
}

function observe(
  { network, places, zone }: RankingInput,
  rows: number[],
  tech: number,
  name: FaultClass,
): Observation[] {
  const [passes, affected, shares] = [passesColumn, affectedColumn, sharesColumn].map((of) => zone.column(of(name)));
  const severities = zone.column(severityColumn(tech, name));
  return rows
    .filter((row) => passes[row] > 0)
    .map((row) => {
      const { vertex, piece } = zone.keyOf(row);
      return {
        vertex,
        piece,
        tech,
        line: network.lineOf[vertex],
        alongM: places.alongM(vertex, piece),
        passes: passes[row],
        affectedPasses: affected[row],
        share: shares[row] / passes[row],
        severity: severities[row] / passes[row],
      };
    });
}

/** Gives each observation's candidate, or undefined where no pass was affected. */
function judge(
  observations: Observation[],
  name: FaultClass,
  control: Control,
  { diagnosis }: AnalysisSettings,
): (Candidate | undefined)[] {
  const repeatedPlaces = observations.filter(({ passes }) => passes > 1).length;
  const totalSeverity = observations.reduce((sum, { severity }) => sum + severity, 0);
  return observations.map((place, index) => {
    if (place.affectedPasses === 0) return undefined;
    const comparison = control.compare(place.severity, place.passes);
    const agree = place.affectedPasses > 1 && place.affectedPasses > place.passes / 2;
    const expectedPlaces = (repeatedPlaces * comparison.halfAsBad) / comparison.places;
    const rare = hasControl(comparison) && expectedPlaces < MAX_EXPECTED_PLACES;
    const elsewhere = (totalSeverity - place.severity) / Math.max(1, observations.length - 1);
    const pointsToTower =
      agree &&
      maySpark(name, place, comparison) &&
      (rare || !hasControl(comparison)) &&
      elsewhere < place.severity / 2 &&
      peaksAtTower(observations, index);
    return {
      ...place,
      class: name,
      control: comparison,
      controlRate: controlRate(comparison, diagnosis.method),
      strength: !agree ? "unconfirmed" : rare ? "unusual" : "repeated",
      pointsToTower,
      mergedPlaces: [place],
    };
  });
}

/**
 * Whether sparking could explain a fault. Sparks cannot weaken a level, and bad quality with a low or unknown ratio has
 * ordinary causes too, so it needs stronger evidence.
 */
function maySpark(name: FaultClass, { share, severity }: Observation, { halfAsBad }: Comparison): boolean {
  if (name === "suspected_coupling") return true;
  return name !== "coverage" && share >= 0.5 && severity >= MIN_SPARK_SEVERITY && halfAsBad === 0;
}

/** Whether a place is a tower's, nothing within a spark's reach outdoes it, and the towers beyond show under half. */
function peaksAtTower(observations: Observation[], index: number): boolean {
  const tower = observations[index];
  if (tower.piece !== AT_TOWER) return false;
  for (const step of [-1, 1]) {
    for (let at = index + step; observations[at]?.line === tower.line; at += step) {
      const { alongM, piece, severity } = observations[at];
      const apartM = Math.abs(alongM - tower.alongM);
      if (apartM > NEIGHBOURS_M) break;
      if (apartM <= SPARK_REACH_M && (piece === AT_TOWER ? severity >= tower.severity : severity > tower.severity))
        return false;
      if (apartM > SPARK_REACH_M && piece === AT_TOWER && severity >= tower.severity / 2) return false;
    }
  }
  return true;
}

/** Merges adjoining candidates into the strongest of them. One that points to a tower is never merged into another. */
function mergeRuns(candidates: (Candidate | undefined)[], stepM: number): Candidate[] {
  const left = [...candidates];
  const strongestFirst = [...left.keys()]
    .filter((at) => left[at])
    .sort((a, b) => compareCandidates(left[a]!, left[b]!));
  for (const index of strongestFirst) {
    const leader = left[index];
    if (!leader) continue;
    for (const step of [-1, 1]) {
      for (let at = index + step; ; at += step) {
        const next = left[at];
        if (!next || next.line !== leader.line || next.pointsToTower) break;
        if (Math.abs(next.alongM - candidates[at - step]!.alongM) > stepM) break;
        leader.mergedPlaces.push(next);
        left[at] = undefined;
      }
    }
  }
  return left.filter((candidate) => candidate !== undefined);
}

/**
 * Gives the share of control places that are as bad. With too few, the counts are padded, so that a technology that was
 * seldom driven does not rank first for want of a control.
 */
function controlRate(comparison: Comparison, method: AnalysisSettings["diagnosis"]["method"]): number {
  if (hasControl(comparison)) return comparison.asBad / comparison.places;
  return method === "thesis" ? 0 : (comparison.asBad + 1) / (comparison.places + 2);
}

/** Rarity comes before the number of passes: driving a common fault twenty times makes it no stranger. */
function compareCandidates(a: Candidate, b: Candidate): number {
  return (
    Number(b.pointsToTower) - Number(a.pointsToTower) ||
    STRENGTHS.indexOf(a.strength) - STRENGTHS.indexOf(b.strength) ||
    a.controlRate - b.controlRate ||
    b.severity * b.passes - a.severity * a.passes ||
    a.vertex - b.vertex ||
    a.piece - b.piece
  );
}
