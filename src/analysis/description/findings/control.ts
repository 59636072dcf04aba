import type { FaultClass } from "../result.js";
import { type ControlSums, passesColumn, severityColumn } from "./passes.js";

/** How a place in the zone compares with places away from the lines. */
export interface Comparison {
  places: number;
  /** The control places where the signature is at least as severe, to the whole per cent. */
  asBad: number;
  /** The control places where the signature is at least half as severe. */
  halfAsBad: number;
}

/** How strongly one signature shows in one technology at places away from the lines. */
export class Control {
  /** Entry p counts the places with a severity of at least p %. `repeated` counts only those passed more than once. */
  private readonly all = new Int32Array(101);
  private readonly repeated = new Int32Array(101);

  constructor(places: ControlSums, tech: number, name: FaultClass) {
    const techs = places.part("tech");
    const passes = places.column(passesColumn(name));
    const severities = places.column(severityColumn(tech, name));
    for (let place = 0; place < places.length; place++) {
      if (passes[place] === 0 || techs[place] !== tech) continue;
      const pct = Math.round((100 * severities[place]) / passes[place]);
      this.all[pct]++;
      if (passes[place] > 1) this.repeated[pct]++;
    }
    for (let pct = 99; pct >= 0; pct--) {
      this.all[pct] += this.all[pct + 1];
      this.repeated[pct] += this.repeated[pct + 1];
    }
  }

  /**
   * A place passed more than once is held against others that were, since shadowing and interference also stay where
   * they are: that passes agree is no evidence against a line until such agreement is rare elsewhere.
   */
  compare(severity: number, passes: number): Comparison {
    const atLeast = passes > 1 ? this.repeated : this.all;
    return {
      places: atLeast[0],
      asBad: atLeast[Math.round(100 * severity)],
      halfAsBad: atLeast[Math.round(50 * severity)],
    };
  }
}
