import { metricNamed, TECHS } from "../../domain/metrics.js";
import { kilometres } from "../description/figure.js";
import type { RoadTable } from "../road/table.js";
import { Sums } from "../sums/sums.js";
import { tally } from "../tally.js";
import { Area } from "./area.js";
import { type MetresInSquare, measureShare } from "./intervals.js";
import { countsAt, countsOf, measure } from "./kpis.js";
import { type ServedTrial, servedTrials } from "./serving.js";
import type { Target } from "./settings.js";
import { judge } from "./target-verdict.js";
import { locatingEventOf } from "./trials.js";

const areas = new WeakMap<Target, Area>();

/** An area is built once for all the logs of a run. */
function areaOf(target: Target): Area | undefined {
  if (target.polygon && !areas.has(target)) areas.set(target, new Area(target.polygon));
  return areas.get(target);
}

/** What each target is judged on: metres of road for one on a metric, else counts. `named` lists the logs' operators. */
export const targets = tally({
  start: () => ({
    metres: new Sums(["square", "target"]),
    counts: new Sums(["target"], [], { exact: true }),
    named: new Sums([], ["operator"]),
  }),

  count({ metres, counts, named }, road, context) {
    for (const connection of road.connections) if (connection.operator !== null) named.rowOf(connection);
    context.targets?.forEach((target, index) => {
      if (!target.kpi) return addRoad(metres, road, target, index);
      for (const trial of servedTrials(road, context)) {
        const more = countsOf(target.kpi, trial);
        if (more && appliesTo(target, trial)) counts.addAt({ target: index }, more);
      }
    });
  },

  describe({ metres, counts, named }, { targets: all = [] }) {
    const operators = named.rows().map((row) => named.keyOf(row).operator!);
    const squares = all.map((): MetresInSquare[] => []);
    const [tested, meeting] = [metres.column("tested"), metres.column("meeting")];
    metres.part("target").forEach((target, row) => squares[target].push([meeting[row], tested[row]]));
    const results = all.map((target, index) => {
      const own = countsAt(counts, counts.find({ target: index }));
      const testedM = squares[index].reduce((sum, [, squareM]) => sum + squareM, 0);
      const evidence = target.kpi
        ? { ...measure(target.kpi, own), total: own.total, km: null }
        : { ...measureShare(squares[index]), total: null, km: kilometres(testedM) };
      return judge(target, evidence, operators);
    });
    return { service: { targets: results } };
  },
});

function addRoad(metres: Sums<"square" | "target">, road: RoadTable, target: Target, index: number): void {
  const { lon, lat, [target.metric!]: values } = road.numbers;
  if (!values || !lon || !lat) return;
  const techs = target.tech ? [target.tech] : metricNamed(target.metric!).techs;
  const isWanted = road.connections.map(
    ({ tech, operator }) => techs.includes(TECHS[tech]) && (!target.operator || operator === target.operator),
  );
  const area = areaOf(target);
  const isTested = (bin: number): boolean =>
    isWanted[road.connection[bin]] && !Number.isNaN(values[bin]) && area?.contains(lon[bin], lat[bin]) !== false;
  const { at_least: least = -Infinity, at_most: most = Infinity } = target;
  const rows = metres.rowsOf(road.length, { square: road.square, target: index }, isTested);
  metres.add("tested", rows, road.lengthM);
  metres.add(
    "meeting",
    rows,
    road.lengthM.map((m, bin) => (values[bin] >= least && values[bin] <= most ? m : 0)),
  );
}

function appliesTo(target: Target, trial: ServedTrial): boolean {
  const { lon, lat, tech } = locatingEventOf(trial);
  if ((target.operator && target.operator !== trial.atStart.operator) || (target.tech && target.tech !== tech))
    return false;
  const area = areaOf(target);
  return !area || (lon !== null && lat !== null && area.contains(lon, lat));
}
