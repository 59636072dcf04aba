import type { Series } from "../model.js";

export const PANEL_WIDTH_PX = 560;
export const COLOUR_BAR_PX = 84;
export const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#6a3d9a", "#555555"];
export const DASHES = "5,3";
export const FRAME = { height: 300, marginTop: 24, marginBottom: 40, marginLeft: 62, marginRight: 24 };

/** `index` is the series' index in its panel. */
export function colourOf({ colour }: Series, index: number): string {
  return COLOURS[(colour ?? index) % COLOURS.length];
}
