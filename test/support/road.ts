/** Takes batches through the analysis as a run does, with no files. */
import { RoadBuilder } from "../../src/analysis/road/builder.js";
import { Merge, summarise } from "../../src/analysis/tally.js";
import { pack, unpack } from "../../src/store/pack.js";

export function roadOf({ name = "log", batches, events = [] }, settings) {
  const builder = new RoadBuilder(
    name,
    batches.reduce((sum, { length }) => sum + length, 0),
    settings,
  );
  for (const batch of batches) builder.add(batch);
  return builder.finish(events);
}

export const packed = (value) => Buffer.concat(pack(value));

/** A log's summary as it comes back from the store. */
export const storedSummary = (tallies, road, context) => unpack(packed(summarise(tallies, road, context)));

export function mergeOf(tallies, summaries, context) {
  const merge = new Merge(tallies, context);
  for (const summary of summaries) merge.add(summary);
  return merge;
}

export function mergeRoads(tallies, roads, context) {
  return mergeOf(
    tallies,
    roads.map((road) => storedSummary(tallies, road, context)),
    context,
  );
}
