import { metricNamed, TECHS } from "../../domain/metrics.js";
import { kilometres } from "../description/figure.js";
import { GroupedSums, type SumsData, type SumsState } from "../description/grouped-sums.js";
import { Area } from "./area.js";
import { type MetresInSquare, measureShare } from "./intervals.js";
import { addCounts, countsOf, type KpiCounts, measure, noCounts } from "./kpis.js";
import type { RatedBins } from "./rated-bins.js";
import type { TargetResult } from "./result.js";
import type { Target } from "./settings.js";
import { judge } from "./target-verdict.js";
import { locatingEventOf, type Trial } from "./trials.js";

export interface TargetsData<Sums = SumsData> {
  /** The metres measured, and those that meet the threshold, by square and target. */
  road: Sums;
  /** One entry for each target. Those of targets on a metric stay at 0. */
  counts: KpiCounts[];
}

export type TargetsState = TargetsData<SumsState>;

const areas = new WeakMap<Target, Area>();

/** An area is built once for all the logs of a run. */
function areaOf(target: Target): Area | undefined {
  if (target.polygon && !areas.has(target)) areas.set(target, new Area(target.polygon));
  return areas.get(target);
}

/** What each target is judged on, for one log or for many. */
export class TargetSums {
  private readonly road = new GroupedSums();
  private readonly counts: KpiCounts[];

  constructor(private readonly targets: readonly Target[]) {
    this.counts = targets.map(noCounts);
  }

  addBins({ bins, square, tech, operator }: RatedBins, operators: readonly string[]): void {
    const { lon, lat } = bins.numbers;
    this.targets.forEach((target, index) => {
      const values = target.metric && bins.numbers[target.metric];
      if (!values || !lon || !lat || (target.operator && !operators.includes(target.operator))) return;
      const wantedOperator = target.operator ? operators.indexOf(target.operator) : -1;
      const wantedTechs = target.tech ? [target.tech] : metricNamed(target.metric!).techs;
      const isWanted = TECHS.map((name) => wantedTechs.includes(name));
      const { at_least: least = -Infinity, at_most: most = Infinity } = target;
      const area = areaOf(target);
      const rows = new Int32Array(bins.length).fill(-1);
      const meetingM = new Float64Array(bins.length);
      for (let bin = 0; bin < bins.length; bin++) {
        if (Number.isNaN(values[bin]) || !isWanted[tech[bin]]) continue;
        if ((wantedOperator >= 0 && operator[bin] !== wantedOperator) || area?.contains(lon[bin], lat[bin]) === false)
          continue;
        rows[bin] = this.road.rowOf(square[bin], index, 0);
        if (values[bin] >= least && values[bin] <= most) meetingM[bin] = bins.lengthM[bin];
      }
      this.road.add("metres", rows, bins.lengthM);
      this.road.add("meeting", rows, meetingM);
    });
  }

  addTrial(trial: Trial, operator: string | null): void {
    const { lon, lat, tech } = locatingEventOf(trial);
    this.targets.forEach((target, index) => {
      const more = target.kpi && countsOf(target.kpi, trial);
      if (!more || (target.operator && target.operator !== operator) || (target.tech && target.tech !== tech)) return;
      const area = areaOf(target);
      if (!area || (lon !== null && lat !== null && area.contains(lon, lat))) addCounts(this.counts[index], more);
    });
  }

  merge({ road, counts }: TargetsData): void {
    this.road.merge(road);
    this.counts.forEach((own, index) => addCounts(own, counts[index]));
  }

  toData(): TargetsData {
    return { road: this.road.toData(), counts: this.counts };
  }

  snapshot(): TargetsState {
    return { road: this.road.snapshot(), counts: structuredClone(this.counts) };
  }

  restore({ road, counts }: TargetsState): void {
    this.road.restore(road);
    this.counts.forEach((own, index) => addCounts(own, counts[index]));
  }

  /** `operators` are all that the logs name. */
  results(operators: readonly string[]): TargetResult[] {
    const squares = this.targets.map((): MetresInSquare[] => []);
    const [metres, meeting] = [this.road.column("metres"), this.road.column("meeting")];
    for (let row = 0; row < this.road.length; row++) squares[this.road.keyOf(row)[1]].push([meeting[row], metres[row]]);
    return this.targets.map((target, index) => {
      const counts = this.counts[index];
      const testedM = squares[index].reduce((sum, [, squareM]) => sum + squareM, 0);
      const evidence = target.kpi
        ? { ...measure(target.kpi, counts), total: counts.total, km: null }
        : { ...measureShare(squares[index]), total: null, km: kilometres(testedM) };
      return judge(target, evidence, operators);
    });
  }
}
