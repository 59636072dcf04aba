import { TECHS } from "../../domain/metrics.js";
import { compareText } from "../../domain/order.js";
import { hasNumber, textAt } from "../../domain/table.js";
import type { AnalysisContext } from "../context.js";
import { figure, kilometres, percent } from "../description/figure.js";
import { GroupedSums, type SumsData, type SumsState } from "../description/grouped-sums.js";
import {
  RADIO_VALUES,
  radioColumns,
  radioMeans,
  type RatedBins,
  type Renumbering,
  type ServiceNames,
} from "./rated-bins.js";
import type { ServingCell } from "./result.js";
import { type Connection, type ServingIds, type Stay } from "./serving.js";
import { isLostCall, type Trial } from "./trials.js";

/** A handset that is back on the cell that it left within this time has made a ping-pong. */
export const PING_PONG_MS = 10_000;

/** The farthest from its site that a cell served, and which sector of the table of sites that was. */
type Reach = [row: number, distanceM: number, sectorId: string];

export interface CellsData<Sums = SumsData> {
  /** The key is the operator, technology and serving cell. */
  sums: Sums;
  reaches: Reach[];
}

export type CellsState = CellsData<SumsState>;

/** What each serving cell gave, for one log or for many. */
export class CellSums {
  private readonly sums = new GroupedSums();
  private readonly reaches = new Map<number, Reach>();

  constructor(private readonly context: AnalysisContext) {}

  addBins(rated: RatedBins): void {
    const { sums } = this;
    const { bins, operator, tech, cell, weak, bad } = rated;
    const { distance_m: distanceM, site_distance_m: siteDistanceM } = bins.numbers;
    const rows = new Int32Array(bins.length);
    for (let bin = 0; bin < bins.length; bin++) rows[bin] = this.rowOf(operator[bin], tech[bin], cell[bin]);
    const [metres, poorM, zoneM] = ["metres", "poor_metres", "zone_metres"].map((name) => sums.column(name));
    const zoneReachM = this.context.settings.zone_m;
    for (let bin = 0; bin < bins.length; bin++) {
      const row = rows[bin];
      if (row < 0) continue;
      metres[row] += bins.lengthM[bin];
      if (weak[bin] === 1 || bad[bin] === 1) poorM[row] += bins.lengthM[bin];
      if (distanceM && distanceM[bin] < zoneReachM) zoneM[row] += bins.lengthM[bin];
      if (siteDistanceM && siteDistanceM[bin] > (this.reaches.get(row)?.[1] ?? -1)) {
        this.reaches.set(row, [row, siteDistanceM[bin], textAt(bins.texts.sector_id, bin) ?? ""]);
      }
    }
    for (const name of RADIO_VALUES) if (hasNumber(rated[name])) sums.average(name, rows, rated[name]);
    sums.average("site_distance", rows, siteDistanceM);
  }

  addStays({ operator, tech, stays }: Connection): void {
    const count = (name: string, { cell }: Stay, by = 1): void => this.count(name, { operator, tech, cell }, by);
    let [earlier, last]: (Stay | undefined)[] = [];
    for (const stay of stays) {
      count("samples", stay, stay.samples);
      if (!stay.follows || stay.cell === last?.cell || last?.cell === -1) last = undefined;
      if (last) count("cell_changes", last);
      if (last && earlier?.cell === stay.cell && stay.firstMs - last.firstMs <= PING_PONG_MS) count("ping_pongs", stay);
      [earlier, last] = [last, stay];
    }
  }

  /** Call it after `addStays`. A handover is put down to the cell that it left, and a lost call to its last cell. */
  addTrials(trials: readonly Trial[], serverOf: (event: Trial["start"]) => ServingIds): void {
    for (const trial of trials) {
      if (isLostCall(trial)) this.count(trial.of === "call" ? "drops" : "failed_calls", serverOf(trial.end));
      if (trial.of !== "handover" || trial.end.kind === "handover_attempt") continue;
      this.count(trial.outcome === "success" ? "handovers" : "failed_handovers", serverOf(trial.start));
    }
    if (trials.some(({ of }) => of !== "handover")) this.sums.column("logs_with_calls").fill(1, 0, this.sums.length);
    if (trials.length > 0) this.sums.column("logs_with_events").fill(1, 0, this.sums.length);
  }

  merge({ sums, reaches }: CellsData, { operators, cells }: Renumbering): void {
    const rows = this.sums.merge(sums, (operator, tech, cell) =>
      this.rowOf(operators[operator + 1], tech, cells[cell + 1]),
    );
    for (const [from, distanceM, sectorId] of reaches) {
      const row = rows[from];
      if (distanceM > (this.reaches.get(row)?.[1] ?? -1)) this.reaches.set(row, [row, distanceM, sectorId]);
    }
  }

  toData(): CellsData {
    return { sums: this.sums.toData(), reaches: [...this.reaches.values()] };
  }

  snapshot(): CellsState {
    return { sums: this.sums.snapshot(), reaches: [...this.reaches.values()] };
  }

  restore({ sums, reaches }: CellsState): void {
    this.sums.restore(sums);
    for (const reach of reaches) this.reaches.set(reach[0], reach);
  }

  cells(names: ServiceNames): ServingCell[] {
    const { sums } = this;
    const { network, sites } = this.context;
    const means = radioColumns(sums);
    const siteDistancesM = sums.means("site_distance");
    const cells = Array.from({ length: sums.length }, (_, row): ServingCell => {
      const [operator, tech, cell] = sums.keyOf(row);
      const sum = (name: string): number => sums.column(name)[row];
      const sumIn = (logs: string, name: string): number | null => (sum(logs) > 0 ? sum(name) : null);
      const [, reachM = NaN, sectorId = ""] = this.reaches.get(row) ?? [];
      return {
        rank: 0,
        cell: names.cells.textOf(cell)!,
        operator: names.operators.textOf(operator),
        tech: TECHS[tech],
        samples: sum("samples"),
        km: kilometres(sum("metres")),
        poor_km: kilometres(sum("poor_metres")),
        ...radioMeans(TECHS[tech], (name) => means[name][row]),
        drops: sumIn("logs_with_calls", "drops"),
        failed_calls: sumIn("logs_with_calls", "failed_calls"),
        handovers: sumIn("logs_with_events", "handovers"),
        failed_handovers: sumIn("logs_with_events", "failed_handovers"),
        cell_changes: sum("cell_changes"),
        ping_pongs: sum("ping_pongs"),
        zone_pct: network.lines.length > 0 ? percent(sum("zone_metres") / sum("metres")) : null,
        site: sites.sectors[sites.sectorIndex(sectorId)]?.site ?? null,
        mean_distance_m: figure(siteDistancesM[row], 0),
        reach_m: figure(reachM, 0),
      };
    });
    cells.sort(worstFirst).forEach((cell, index) => (cell.rank = index + 1));
    return cells;
  }

  /** Gives a cell's row, or -1 where the cell or its technology is unknown. */
  private rowOf(operator: number, tech: number, cell: number): number {
    return cell < 0 || tech < 0 ? -1 : this.sums.rowOf(operator, tech, cell);
  }

  private count(name: string, { operator, tech, cell }: ServingIds, by = 1): void {
    const row = this.rowOf(operator, tech, cell);
    if (row >= 0) this.sums.column(name)[row] += by;
  }
}

const lostCalls = ({ drops, failed_calls: failed }: ServingCell): number => (drops ?? 0) + (failed ?? 0);

function worstFirst(a: ServingCell, b: ServingCell): number {
  return (
    lostCalls(b) - lostCalls(a) ||
    b.poor_km - a.poor_km ||
    (b.failed_handovers ?? 0) - (a.failed_handovers ?? 0) ||
    b.ping_pongs - a.ping_pongs ||
    (a.level_dbm ?? 0) - (b.level_dbm ?? 0) ||
    compareText(a.cell, b.cell) ||
    compareText(a.operator ?? "", b.operator ?? "") ||
    compareText(a.tech, b.tech)
  );
}
