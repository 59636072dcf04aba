import type { AnalysisContext } from "./context.js";
import type { Description } from "./description/result.js";
import type { RoadTable } from "./road/table.js";
import type { Accumulator, Precision } from "./sums/accumulator.js";

export type Accumulators = Record<string, Accumulator>;

/** What a tally adds to the description. Several share `totals` and `service`. */
type Share = Partial<Omit<Description, "totals" | "service">> & {
  totals?: Partial<Description["totals"]>;
  service?: Partial<Description["service"]>;
};

/** How one kind of figure is counted on each log's road, and worked out from the counts of all logs. */
export interface Tally<State extends Accumulators = Accumulators> {
  /** Makes empty accumulators. They should grow with the ground covered, and not with the drives over it. */
  start(context: AnalysisContext): State;
  /** Fills empty accumulators from one log. */
  count(state: State, road: RoadTable, context: AnalysisContext): void;
  /** `earlier` holds what the tallies before this one gave. More logs may be merged afterwards. */
  describe?(state: State, context: AnalysisContext, earlier: Description, timezone: string): Share;
}

/** Lets the compiler work out a tally's state from its `start`. */
export const tally = <State extends Accumulators>(own: Tally<State>): Tally<State> => own;

/** Saved accumulators, for each of a list of tallies. They hold only for the context that they were counted in. */
export type Summary = Record<string, unknown>[];

function save(state: Accumulators, precision: Precision): Summary[number] {
  return Object.fromEntries(Object.entries(state).map(([name, own]) => [name, own.save(precision)]));
}

/** Boils one log down to all that the tallies need of it. */
export function summarise(tallies: readonly Tally[], road: RoadTable, context: AnalysisContext): Summary {
  return tallies.map((own) => {
    const state = own.start(context);
    own.count(state, road, context);
    return save(state, 32);
  });
}

/** Adds up summaries. The same summaries in the same order give the same figures. */
export class Merge {
  private readonly states: Accumulators[];

  constructor(
    private readonly tallies: readonly Tally[],
    private readonly context: AnalysisContext,
  ) {
    this.states = tallies.map((own) => own.start(context));
  }

  /** Takes a log's summary, or what an earlier merge saved. */
  add(summary: Summary): void {
    this.states.forEach((state, index) => {
      for (const [name, own] of Object.entries(state)) own.merge(summary[index][name]);
    });
  }

  save(): Summary {
    return this.states.map((state) => save(state, 64));
  }

  stateOf<State extends Accumulators>(own: Tally<State>): State {
    return this.states[this.tallies.indexOf(own)] as State;
  }

  /** `timezone` tells days apart, for the findings' status. */
  describe(timezone = "UTC"): Description {
    const description: Record<string, object> = {};
    this.tallies.forEach((own, index) => {
      const share = own.describe?.(this.states[index], this.context, description as unknown as Description, timezone);
      for (const [key, value] of Object.entries(share ?? {})) {
        description[key] = key in description ? { ...description[key], ...value } : value;
      }
    });
    return description as unknown as Description;
  }
}
