import type { PlacedEvent } from "../../domain/log.js";
import { TECHS } from "../../domain/metrics.js";
import type { AnalysisContext } from "../context.js";
import { figure, isoTime } from "../description/figure.js";
import type { BinnedBatch } from "../description/binned-batch.js";
import type { SumsData } from "../description/grouped-sums.js";
import { type CellsData, CellSums } from "./cells.js";
import { type KpiData, KpiSums } from "./kpis.js";
import { OperatorSums } from "./operator-sums.js";
import { rateBins, ServiceNames } from "./rated-bins.js";
import type { LostCall } from "./result.js";
import { ServingHistory } from "./serving.js";
import { type PassesData, TilePasses } from "./tile-passes.js";
import { type TargetsData, TargetSums } from "./targets.js";
import { isLostCall, type Trial, trialsOf } from "./trials.js";

/** All that the service figures need of one log, as plain data. */
export interface ServiceData {
  /** The other parts refer to operators and cells by their index here. */
  names: { operators: string[]; cells: string[] };
  kpis: KpiData;
  targets: TargetsData;
  cells: CellsData;
  passes: PassesData;
  operators: SumsData;
  lostCalls: Omit<LostCall, "log">[];
}

/** Sums up one log's service, a batch at a time and in the log's order. */
export class ServiceTally {
  private readonly names = new ServiceNames();
  private readonly history = new ServingHistory(this.names);
  private readonly passes = new TilePasses();
  private readonly operators = new OperatorSums();
  private readonly targets: TargetSums;
  private readonly cells: CellSums;

  constructor(private readonly context: AnalysisContext) {
    this.targets = new TargetSums(context.targets ?? []);
    this.cells = new CellSums(context);
  }

  add(binned: BinnedBatch): void {
    this.history.add(binned.samples);
    const rated = rateBins(binned, this.names, this.context.settings);
    this.targets.addBins(rated, this.names.operators.values);
    this.cells.addBins(rated);
    this.passes.add(rated);
    this.operators.add(rated);
  }

  finish(events: readonly PlacedEvent[]): ServiceData {
    const { names, history, targets, cells } = this;
    for (const connection of history.finish()) cells.addStays(connection);
    const trials = trialsOf(events);
    cells.addTrials(trials, (event) => history.serverAt(event));
    const kpis = new KpiSums(this.context);
    for (const trial of trials) {
      const operator = names.operators.textOf(history.serverAt(trial.start).operator);
      kpis.add(trial, operator);
      targets.addTrial(trial, operator);
    }
    return {
      names: { operators: names.operators.values, cells: names.cells.values },
      kpis: kpis.toData(),
      targets: targets.toData(),
      cells: cells.toData(),
      passes: this.passes.toData(),
      operators: this.operators.sums.toData(),
      lostCalls: trials.filter(isLostCall).map((trial) => this.lostCall(trial)),
    };
  }

  private lostCall({ of, end }: Trial): Omit<LostCall, "log"> {
    const { operator, tech, cell } = this.history.serverAt(end);
    return {
      kind: of === "call" ? "dropped" : "failed",
      source_line: end.source_line,
      time: isoTime(end.time),
      lon: figure(end.lon ?? NaN, 6),
      lat: figure(end.lat ?? NaN, 6),
      operator: this.names.operators.textOf(operator),
      tech: TECHS[tech] ?? null,
      cell: this.names.cells.textOf(cell),
      distance_m: figure(end.distance_m ?? NaN, 1),
    };
  }
}
