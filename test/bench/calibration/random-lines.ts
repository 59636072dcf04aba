import { distanceM, metresPerDegree } from "../../../src/geo/ellipsoid.js";

const SPAN_M = 350;
const SPANS = 24;
const BESIDE_M = 20;
const BESIDE_SPAN_M = 100;
const BESIDE_LENGTH_M = 2000;
/** A longer step is a gap in the log. */
const BREAK_M = 500;
/** About 100 m. */
const PLACE_DEG = 0.001;

/** Each place that the logs passed, once, so that a car park or a daily commute draws no more lines than other roads. */
export function placesOf(logs) {
  const places = new Map();
  for (const { length, numbers } of logs.flatMap((log) => log.batches)) {
    for (let row = 0; row < length; row++) {
      const [lon, lat] = [numbers.lon[row], numbers.lat[row]];
      if (!Number.isNaN(lon)) places.set(`${Math.round(lon / PLACE_DEG)},${Math.round(lat / PLACE_DEG)}`, [lon, lat]);
    }
  }
  return [...places.values()];
}

/** Imaginary straight lines of 8.4 km in any direction, each centred within half a span of a place that was driven. */
export function randomLines(places, count, random) {
  return Array.from({ length: count }, (_, index) => {
    const [lon, lat] = places[Math.floor(random.uniform() * places.length)];
    const { east, north } = metresPerDegree(lat);
    const angle = 2 * Math.PI * random.uniform();
    const [eastM, northM] = [SPAN_M * (random.uniform() - 0.5), SPAN_M * (random.uniform() - 0.5)];
    const alongM = Array.from({ length: SPANS + 1 }, (_, tower) => SPAN_M * (tower - SPANS / 2));
    return lineThrough(
      `R${index + 1}`,
      alongM.map((m) => [lon + (eastM + m * Math.cos(angle)) / east, lat + (northM + m * Math.sin(angle)) / north]),
    );
  });
}

/** One handset's way through a log, as [lon, lat] about every 10 m. */
export function routeOf({ length, numbers, texts }) {
  const route = [];
  for (let bin = 0; bin < length; bin++) {
    const point = [numbers.lon[bin], numbers.lat[bin]];
    if (!(texts.device?.codes[bin] > 0) && !(route.length > 0 && apartM(route.at(-1), point) < 5)) route.push(point);
  }
  return route;
}

/** A straight line of 8.4 km through a random point of the route, at 45° to 135° to the road. */
export function lineAcross(route, random) {
  const at = Math.floor(random.uniform() * route.length);
  const next = route[at + 1] && apartM(route[at], route[at + 1]) <= BREAK_M ? route[at + 1] : route[at];
  const part = random.uniform();
  const [lon, lat] = [0, 1].map((axis) => route[at][axis] + part * (next[axis] - route[at][axis]));
  const { east, north } = metresPerDegree(lat);
  const angle = headingAt(route, at) + (Math.PI / 4) * (1 + 2 * random.uniform());
  const alongM = Array.from({ length: SPANS + 1 }, (_, tower) => SPAN_M * (tower - SPANS / 2));
  return lineThrough(
    "across",
    alongM.map((m) => [lon + (m * Math.cos(angle)) / east, lat + (m * Math.sin(angle)) / north]),
  );
}

/** A line that follows a random 2 km of the route, 20 m to one side. Undefined where the route ends or breaks off first. */
export function lineBeside(route, random) {
  const leftM = random.uniform() < 0.5 ? BESIDE_M : -BESIDE_M;
  const towers = [];
  let drivenM = 0;
  for (let at = Math.floor(random.uniform() * route.length); at + 1 < route.length; at++) {
    if (drivenM >= BESIDE_SPAN_M * towers.length) {
      const [[lon, lat], heading] = [route[at], headingAt(route, at)];
      const { east, north } = metresPerDegree(lat);
      towers.push([lon - (leftM * Math.sin(heading)) / east, lat + (leftM * Math.cos(heading)) / north]);
      if (drivenM >= BESIDE_LENGTH_M) return lineThrough("beside", towers);
    }
    const stepM = apartM(route[at], route[at + 1]);
    if (stepM > BREAK_M) return undefined;
    drivenM += stepM;
  }
  return undefined;
}

const apartM = ([lon1, lat1], [lon2, lat2]) => distanceM(lon1, lat1, lon2, lat2);

/** In radians, anticlockwise from east. */
function headingAt(route, at) {
  const [from, to] = [route[Math.max(0, at - 2)], route[Math.min(route.length - 1, at + 2)]];
  const { east, north } = metresPerDegree(from[1]);
  return Math.atan2((to[1] - from[1]) * north, (to[0] - from[0]) * east);
}

export function lineThrough(id, lonLats, voltageKv = 150) {
  const facts = { name: null, voltageKv, cables: 3, circuits: 1, subconductors: 1, frequencyHz: 50, source: "" };
  return { id, ...facts, lon: lonLats.map(([lon]) => lon), lat: lonLats.map(([, lat]) => lat) };
}
