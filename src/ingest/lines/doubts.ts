import { quote } from "../../domain/errors.js";
import { compareText } from "../../domain/order.js";
import type { FileWarnings } from "../files/warnings.js";
import type { Clue } from "./clues.js";
import type { LineKind, Meaning } from "./vocabulary.js";

const MAX_VALUES_SHOWN = 6;

const LEFT_OUT_AS: Record<Exclude<LineKind, "overhead">, string> = {
  underground: "underground",
  underwater: "under water",
  indoor: "indoors",
  not_in_service: "not in service",
  not_a_line: "something other than power lines",
};

/** Gathers what was doubtful about the lines of one file, so that each cause is warned of once. */
export class Doubts {
  private readonly leftOutByName = new Map<string, { kind: keyof typeof LEFT_OUT_AS; count: number }>();
  private readonly doubtfulNames = new Set<string>();
  private readonly unmarkedNames = new Set<string>();
  private readonly electricalNames = new Set<string | undefined>();
  /** The attributes with a value that gave some line's laying or state. */
  private readonly understood = new Set<string>();
  private readonly counts = new Map<Clue, number>();
  private readonly conflicting = new Set<Clue>();

  constructor(private readonly warnings: FileWarnings) {}

  leaveOutByName(name: string, kind: keyof typeof LEFT_OUT_AS, count = 1): void {
    this.leftOutByName.set(name, { kind, count: count + (this.leftOutByName.get(name)?.count ?? 0) });
  }

  keepDespiteName(name: string): void {
    this.doubtfulNames.add(name);
  }

  get hasElectricalLines(): boolean {
    return this.electricalNames.size > 0;
  }

  /** Records that a line under this name has a voltage or a power tag, or that the name speaks of electricity. */
  noteElectrical(name: string | undefined): void {
    this.electricalNames.add(name);
  }

  /** Records that nothing says that a line under this name carries electricity. */
  noteUnmarked(name: string): void {
    this.unmarkedNames.add(name);
  }

  noteUnderstood(clues: Clue[]): void {
    for (const { attribute, laying, state } of clues) if (laying ?? state) this.understood.add(attribute);
  }

  /** Records the clues that cast doubt on a line that is kept. `found` is the conclusion drawn from all its clues. */
  keepDespite(clues: Clue[], found: Pick<Meaning, "laying" | "state">): void {
    for (const clue of clues) {
      const isAgainstLaying = clue.laying && clue.laying !== "overhead" && found.laying !== "overhead";
      const isAgainstState = clue.state && clue.state !== "in_service" && found.state !== "in_service";
      if (isAgainstLaying || isAgainstState) this.conflicting.add(clue);
      else if (clue.laying || clue.state || clue.isSettled || (clue.role === "state" && found.state === "in_service"))
        continue;
      this.counts.set(clue, (this.counts.get(clue) ?? 0) + 1);
    }
  }

  /** Adds the warnings. Lines with no sign of electricity are suspect only if other lines of the run have one. */
  warn(runHasElectricalLines: boolean): void {
    for (const [name, { kind, count }] of sortedByKey(this.leftOutByName)) {
      this.warnings.add(`${features(count)} left out as ${LEFT_OUT_AS[kind]}, by the name of a layer, folder or file`, {
        value: name,
        remedy: "To keep what it holds, list that name under network.layers.",
      });
    }
    const unmarked = [...this.unmarkedNames].filter((name) => runHasElectricalLines && !this.electricalNames.has(name));
    const names = new Set([...this.doubtfulNames, ...unmarked]);
    if (names.size > 0) {
      this.warnings.add(
        `what lies under ${listed([...names].map(quote))} is kept, but may not be live overhead power lines`,
        {
          remedy: "List the layers that are under network.layers.",
        },
      );
    }
    for (const [attribute, values] of sortedByKey(this.doubtfulValues())) {
      const count = [...values.values()].reduce((sum, own) => sum + own);
      const problem = `${features(count)} kept as live and overhead, though ${quote(attribute)} does not say so`;
      this.warnings.add(`${problem}: ${listed([...values.keys()].map(quote))}`, {
        remedy: "List its values under network.keep or network.drop.",
      });
    }
  }

  /**
   * Counts the lines with each doubtful value of each attribute. An attribute such as `type` has many uses, so its
   * unknown values count only if it also has known ones.
   */
  private doubtfulValues(): Map<string, Map<string, number>> {
    const byAttribute = new Map<string, Map<string, number>>();
    for (const [clue, count] of this.counts) {
      const { attribute, value, role } = clue;
      const isTelling = role === "laying" || role === "state" || (role === "kind" && this.understood.has(attribute));
      if (!isTelling && !this.conflicting.has(clue)) continue;
      const values = byAttribute.get(attribute) ?? new Map<string, number>();
      byAttribute.set(attribute, values.set(value, count + (values.get(value) ?? 0)));
    }
    return byAttribute;
  }
}

function features(count: number): string {
  return count === 1 ? "1 feature is" : `${count} features are`;
}

function listed(items: string[]): string {
  const more = items.length - MAX_VALUES_SHOWN;
  return items.sort(compareText).slice(0, MAX_VALUES_SHOWN).join(", ") + (more > 0 ? ` and ${more} more` : "");
}

function sortedByKey<Value>(map: Map<string, Value>): [string, Value][] {
  return [...map].sort(([a], [b]) => compareText(a, b));
}
