import { compareText } from "../../domain/order.js";
import type { AnalysisContext } from "../context.js";
import type { SumsState } from "../description/grouped-sums.js";
import { type CellsState, CellSums } from "./cells.js";
import { type KpiData, KpiSums } from "./kpis.js";
import { OperatorSums } from "./operator-sums.js";
import { compareOperators } from "./operators.js";
import { type Renumbering, ServiceNames } from "./rated-bins.js";
import type { LostCall, Service } from "./result.js";
import { TileSums, type TileSumsState } from "./tile-sums.js";
import type { ServiceData } from "./tally.js";
import { type TargetsState, TargetSums } from "./targets.js";
import { findWeakSpots } from "./weak-spots.js";

export const MAX_LOST_CALLS = 1000;

export interface ServiceState {
  names: ServiceData["names"];
  kpis: KpiData;
  targets: TargetsState;
  cells: CellsState;
  tiles: TileSumsState;
  operators: SumsState;
  lostCalls: LostCall[];
}

function latestOf(calls: LostCall[]): LostCall[] {
  return calls
    .toSorted((a, b) => compareText(a.time, b.time) || compareText(a.log, b.log) || a.source_line - b.source_line)
    .slice(-MAX_LOST_CALLS);
}

/** Merges the logs' service data. What it holds grows with the ground and the cells, not with the drives over them. */
export class ServiceSums {
  private readonly names = new ServiceNames();
  private readonly tiles = new TileSums();
  private readonly operators = new OperatorSums();
  private readonly kpis: KpiSums;
  private readonly targets: TargetSums;
  private readonly cells: CellSums;
  private lostCalls: LostCall[] = [];

  constructor(private readonly context: AnalysisContext) {
    this.kpis = new KpiSums(context);
    this.targets = new TargetSums(context.targets ?? []);
    this.cells = new CellSums(context);
  }

  merge(log: string, data: ServiceData): void {
    const numbers = this.renumber(data.names);
    this.kpis.merge(data.kpis);
    this.targets.merge(data.targets);
    this.cells.merge(data.cells, numbers);
    this.tiles.merge(log, data.passes, numbers);
    this.operators.merge(data.operators, numbers);
    for (const call of data.lostCalls) this.lostCalls.push({ log, ...call });
    if (this.lostCalls.length > 2 * MAX_LOST_CALLS) this.lostCalls = latestOf(this.lostCalls);
  }

  snapshot(): ServiceState {
    return {
      names: { operators: [...this.names.operators.values], cells: [...this.names.cells.values] },
      kpis: this.kpis.toData(),
      targets: this.targets.snapshot(),
      cells: this.cells.snapshot(),
      tiles: this.tiles.snapshot(),
      operators: this.operators.sums.snapshot(),
      lostCalls: latestOf(this.lostCalls),
    };
  }

  /** Call it before anything is merged. */
  restore(state: ServiceState): void {
    this.renumber(state.names);
    this.kpis.merge(state.kpis);
    this.targets.restore(state.targets);
    this.cells.restore(state.cells);
    this.tiles.restore(state.tiles);
    this.operators.sums.restore(state.operators);
    this.lostCalls = [...state.lostCalls];
  }

  /** More logs may be merged afterwards. */
  service(): Service {
    const { names, context } = this;
    return {
      kpis: this.kpis.kpis(),
      targets: this.targets.results(names.operators.values),
      cells: this.cells.cells(names),
      ...findWeakSpots(this.tiles, names, context),
      operators: compareOperators(this.operators, names),
      lost_calls: latestOf(this.lostCalls),
    };
  }

  private renumber({ operators, cells }: ServiceData["names"]): Renumbering {
    return { operators: this.names.operators.numbersOf(operators), cells: this.names.cells.numbersOf(cells) };
  }
}
