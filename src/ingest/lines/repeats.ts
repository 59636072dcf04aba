import { compareText } from "../../domain/order.js";
import type { PowerLine } from "../../domain/power-line.js";
import { addTo } from "../files/groups.js";
import type { Candidate } from "./candidates.js";

/** About 10 cm: wide enough for a copy that was rounded to six decimals, or projected and back. */
const SAME_VERTEX_DEG = 1e-6;
/** This is wider than the distance between the centres of any two copies of a line. */
const BUCKET_DEG = 4 * SAME_VERTEX_DEG;

type Polyline = Pick<PowerLine, "lon" | "lat">;

/** Orders lines by their vertices. */
export function comparePolylines(a: Polyline, b: Polyline): number {
  for (let vertex = 0; vertex < Math.min(a.lon.length, b.lon.length); vertex++) {
    const difference = a.lon[vertex] - b.lon[vertex] || a.lat[vertex] - b.lat[vertex];
    if (difference !== 0) return difference;
  }
  return a.lon.length - b.lon.length;
}

/** Keeps each OSM way and each geometry once, whichever way it runs. The choice does not depend on the order given. */
export function withoutRepeats(candidates: Candidate[]): Candidate[] {
  const ways = new Map<string, Candidate[]>();
  const others: Candidate[] = [];
  for (const candidate of candidates) {
    if (candidate.way === undefined) others.push(candidate);
    else addTo(ways, candidate.way, candidate);
  }
  return distinctPolylines([...[...ways.values()].flatMap(distinctPieces), ...others]);
}

/**
 * Merges the copies of one way, which downloads may hold whole, clipped, or in two versions. The longest is kept, and
 * the others may add to its ends.
 */
function distinctPieces(pieces: Candidate[]): Candidate[] {
  if (pieces.length === 1) return pieces;
  const spans = new Set<string>();
  const firstHolder = new Map<string, Candidate>();
  const kept: Candidate[] = [];
  for (const piece of pieces.sort((a, b) => b.line.lon.length - a.line.lon.length || compareByPreference(a, b))) {
    const { lon, lat, towerRefs } = piece.line;
    const vertices = lon.map((_, vertex) => `${lon[vertex].toFixed(6)} ${lat[vertex].toFixed(6)}`);
    const holder = firstHolder.get(vertices[0]);
    if (holder && holder === firstHolder.get(vertices.at(-1)!)) continue;

    const ownSpans = vertices.slice(1).map((end, span) => [vertices[span], end].sort().join());
    const start = ownSpans.findIndex((span) => !spans.has(span));
    const end = ownSpans.findLastIndex((span) => !spans.has(span)) + 2;
    if (start < 0) continue;
    const line = { ...piece.line, lon: lon.slice(start, end), lat: lat.slice(start, end) };
    if (towerRefs) line.towerRefs = towerRefs.slice(start, end);
    kept.push({ ...piece, line });
    for (const span of ownSpans) spans.add(span);
    for (const vertex of vertices) if (!firstHolder.has(vertex)) firstHolder.set(vertex, piece);
  }
  return kept;
}

/** Drops copies. They have nearly the same centre, so only lines whose centres sort side by side are compared. */
function distinctPolylines(candidates: Candidate[]): Candidate[] {
  const centres = Float64Array.from(candidates, ({ line }) => centreOf(line));
  const order = Uint32Array.from(centres.keys()).sort((a, b) => centres[a] - centres[b]);
  const kept: Candidate[] = [];
  for (let start = 0, end = 1; start < order.length; start = end++) {
    while (end < order.length && centres[order[end]] - centres[order[end - 1]] < BUCKET_DEG) end++;
    const near = Array.from(order.subarray(start, end), (index) => candidates[index]);
    const hasCopies = near.length > 1 && firstOfEachPolyline(near).length < near.length;
    for (const candidate of hasCopies ? firstOfEachPolyline(near.sort(compareByPreference)) : near)
      kept.push(candidate);
  }
  return kept;
}

function firstOfEachPolyline(candidates: Candidate[]): Candidate[] {
  const buckets = new Map<number, Candidate[]>();
  return candidates.filter((candidate) => {
    const bucket = Math.floor(centreOf(candidate.line) / BUCKET_DEG);
    const isCopy = (other: Candidate): boolean => other.kind === candidate.kind && isSamePolyline(other, candidate);
    if ([bucket - 1, bucket, bucket + 1].some((near) => buckets.get(near)?.some(isCopy))) return false;
    addTo(buckets, bucket, candidate);
    return true;
  });
}

/** The mean vertex as one number. The irrational weight keeps the lines of a regular grid apart. */
function centreOf({ lon, lat }: PowerLine): number {
  let sum = 0;
  for (let vertex = 0; vertex < lon.length; vertex++) sum += lon[vertex] + Math.SQRT2 * lat[vertex];
  return sum / lon.length;
}

function isSamePolyline({ line: a }: Candidate, { line: b }: Candidate): boolean {
  const last = a.lon.length - 1;
  const meet = (i: number, j: number): boolean =>
    Math.abs(a.lon[i] - b.lon[j]) <= SAME_VERTEX_DEG && Math.abs(a.lat[i] - b.lat[j]) <= SAME_VERTEX_DEG;
  if (b.lon.length !== a.lon.length) return false;
  return a.lon.every((_, vertex) => meet(vertex, vertex)) || a.lon.every((_, vertex) => meet(vertex, last - vertex));
}

/** Of two copies, the one to keep comes first: the higher voltage, an OSM way, then the one that says more. */
function compareByPreference(a: Candidate, b: Candidate): number {
  const known = ({ line }: Candidate): number => Object.values(line).filter(Boolean).length;
  return (
    (b.line.voltageKv ?? 0) - (a.line.voltageKv ?? 0) ||
    Number(b.way !== undefined) - Number(a.way !== undefined) ||
    known(b) - known(a) ||
    compareText(a.line.source, b.line.source) ||
    compareText(JSON.stringify(a), JSON.stringify(b))
  );
}
