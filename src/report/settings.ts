import { z } from "zod";

/** The host is strict because it goes into the page's Content-Security-Policy. It may start with Leaflet's `{s}.`. */
export const TILE_ORIGIN = /^https?:\/\/(\{s\}\.)?[a-z0-9-]+(\.[a-z0-9-]+)*(:\d{1,5})?(?=\/)/i;

/** Leaflet throws on any other. */
const KNOWN_PLACEHOLDER = /\{(s|z|x|y|-y|r)\}/g;

const tiles = z.strictObject({
  url: z
    .string()
    .regex(TILE_ORIGIN, "give an http or https address with no user name, such as https://HOST/{z}/{x}/{y}.png")
    .refine((url) => url.includes("{z}") && url.includes("{x}") && /\{-?y\}/.test(url), "it needs {z}, {x} and {y}")
    .refine(
      (url) => !url.replace(KNOWN_PLACEHOLDER, "").includes("{"),
      "only {z}, {x}, {y}, {-y}, {s} and {r} are known",
    )
    .describe("The tiles' address, with {z}, {x} and {y}. Everyone who gets the report can read it"),
  attribution: z.string().default("").describe("The credit that the tiles' owner asks for, as plain text"),
  max_zoom: z.int().min(1).max(22).default(19).describe("The deepest zoom level that the server has"),
});

export const DEFAULT_TITLE = "Mobile service near power lines";

export const reportSettings = z.strictObject({
  title: z.string().min(1).default(DEFAULT_TITLE).describe("The report's heading"),
  note: z.string().optional().describe("A paragraph under the answer: the campaign, its purpose, whom to ask"),
  attribution: z.string().optional().describe("The credit for the input data, shown on the map and at the page's foot"),
  synthetic: z.boolean().default(false).describe("Label the report as synthetic, even where no log says that it is"),
  tiles: tiles.optional().describe("A tile server for the base map. Without one the report makes no request"),
});

export type ReportSettings = z.output<typeof reportSettings>;
