import type { LatLngTuple } from "leaflet";
import { showChart } from "./chart-display.js";
import { byId, element } from "./dom.js";
import { showMap } from "./map-display.js";
import type { Result } from "./result.js";
import { showTable } from "./table-display.js";

/** The ways to show a result. Each may return a function that cleans up after it. */
const DISPLAYS = { Table: showTable, Chart: showChart, Map: showMap };
type DisplayName = keyof typeof DISPLAYS;

/** The latest result, as a table, a chart or a map. The choice holds from one query to the next. */
export class ResultPanel {
  result: Result | undefined;
  private display: DisplayName = "Table";
  private cleanUp: (() => void) | void = undefined;

  constructor(private readonly powerLines: LatLngTuple[][]) {
    for (const name of Object.keys(DISPLAYS) as DisplayName[]) {
      byId("displays").append(element("button", { onclick: () => this.show(this.result, name) }, name));
    }
  }

  show(result: Result | undefined, display = this.display): void {
    this.result = result;
    this.display = display;
    this.cleanUp?.();
    this.cleanUp = undefined;
    byId("result").replaceChildren();
    byId("answer").hidden = !result;
    for (const button of byId("displays").children) button.ariaPressed = String(button.textContent === display);
    if (result) this.cleanUp = DISPLAYS[display](result, byId("result"), this.powerLines);
  }
}
