import { expect, test } from "vitest";
import { driveline } from "../support/cli.js";
import { smallCampaign } from "../support/reports.js";

const NOISY_LIBRARY = `process.once("beforeExit", () => {
  console.warn("a %s", "warning");
  console.error("an error");
  process.emitWarning("an old call", "DeprecationWarning");
})`;

test("with --log-format json, what a library or Node prints is an event", () => {
  const NODE_OPTIONS = `--import=data:text/javascript,${encodeURIComponent(NOISY_LIBRARY)}`;
  const { stderr } = driveline(["run", ...smallCampaign().flags, "--log-format", "json"], { env: { NODE_OPTIONS } });
  const events = stderr
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(events.slice(-3)).toMatchObject(
    ["a warning", "an error", "DeprecationWarning: an old call"].map((message) => ({ event: "warning", message })),
  );
});
