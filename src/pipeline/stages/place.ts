import { RoadBuilder } from "../../analysis/road/builder.js";
import type { RoadTable } from "../../analysis/road/table.js";
import type { LogEvent, LogFacts, PlacedEvent } from "../../domain/log.js";
import { round } from "../../domain/round.js";
import { type SampleBatch, SAMPLES } from "../../domain/sample.js";
import { joinLines, type NearestSpans } from "../../geo/join.js";
import { Locator } from "../../geo/locate.js";
import { NearestFinder } from "../../geo/nearest.js";
import type { Store } from "../../store/store.js";
import { lagOf } from "../lag.js";
import { isWithin } from "../settings/days.js";
import type { Stopwatch } from "../stopwatch.js";
import type { RunContext } from "./context.js";
import { placeKey } from "./keys.js";
import { clipToPeriod, putRows, putFixesEventsRejects, shiftFixes } from "./log-tables.js";
import { PlacingCounter } from "./placing-counter.js";
import type { LogJob, PlaceResult, TrackContent } from "./results.js";
import type { LoggedValueKeeper, OpenLog } from "./stored-log.js";
import type { StageContext } from "./stage-context.js";
import { gpsOffsetMs, tracksFor } from "./tracks.js";

export interface Placed {
  place: PlaceResult;
  road: RoadTable;
}

/** The span and the serving sector that the join found for each row of a batch. */
interface Joined {
  nearestSpans: NearestSpans;
  servingSectors: Int32Array;
}

/** Each step adds its columns to the batch. */
type BatchSteps = {
  locate(batch: SampleBatch): void;
  join(batch: SampleBatch): Joined;
  expose(batch: SampleBatch, joined: Joined): void;
};

/** Locates, joins, exposes and bins a log's samples, a batch at a time, and stores them with its fixes and events. */
export function placeStage(
  job: LogJob,
  { facts, log, keeper }: { facts: LogFacts; log: OpenLog; keeper?: LoggedValueKeeper },
  stageContext: StageContext,
  store: Store,
  watch: Stopwatch,
): Placed {
  const { context } = stageContext;
  const { name } = job.input;
  const limits = { ...context.settings.locate, lag_s: lagOf(name, context.settings.locate) };
  const locator = new Locator(log.fixes, trackFixesFor(name, facts, context, store), limits);
  const counter = new PlacingCounter();
  const builder = new RoadBuilder(name, facts.samples, context.settings.analysis);
  const { locate, join, expose } = watch.timed(batchSteps(locator, stageContext, counter));

  function* placedBatches(): Generator<SampleBatch> {
    for (const whole of log.batches) {
      const batch = clipToPeriod(whole, context.period);
      if (batch.length === 0) continue;
      const logged = { ...batch.numbers };
      locate(batch);
      const joined = join(batch);
      expose(batch, joined);
      counter.add(batch);
      keeper?.note(logged, batch);
      watch.time("summarise", () => builder.add(batch));
      yield batch;
    }
  }

  const samples = putRows(store, SAMPLES, name, placedBatches());
  const value = counter.finish(facts.samples, locator.conflicts);
  const chosenEvents = log.events.filter(({ time }) => isWithin(context.period, time));
  const events = placeEvents(chosenEvents, locator, stageContext);
  const road = watch.time("summarise", () => builder.finish(events));
  const files = { samples, ...putFixesEventsRejects(store, name, { ...log, events }, context.period) };
  return { place: store.remember({ key: placeKey(job, facts, context), value, files }), road };
}

function batchSteps(locator: Locator, { analysis, exposure }: StageContext, counter: PlacingCounter): BatchSteps {
  return {
    locate: (batch) => locator.locate(batch),
    join: (batch) => ({
      nearestSpans: joinLines(batch, analysis.network, analysis.searchRadiusM),
      servingSectors: analysis.sites.join(batch, (cell) => counter.addAmbiguous(cell)),
    }),
    expose: (batch, { nearestSpans, servingSectors }) => exposure.expose(batch, nearestSpans, servingSectors),
  };
}

function trackFixesFor(name: string, facts: LogFacts, context: RunContext, store: Store): TrackContent["fixes"][] {
  return tracksFor(name, facts, context).map(({ parsed }) =>
    shiftFixes(store.requirePacked<TrackContent>(parsed).fixes, gpsOffsetMs(context.settings)),
  );
}

function placeEvents(events: LogEvent[], locator: Locator, { analysis }: StageContext): PlacedEvent[] {
  const { network, searchRadiusM } = analysis;
  const nearest = new NearestFinder(network, searchRadiusM);
  return events.map((event) => {
    const position = locator.find(event.time);
    if (position) nearest.find(position.lon, position.lat);
    const isNear = position !== undefined && nearest.span >= 0;
    return {
      ...event,
      lon: position?.lon ?? null,
      lat: position?.lat ?? null,
      line_id: isNear ? network.lines[network.lineOf[nearest.span]].id : null,
      distance_m: isNear ? round(nearest.distanceM, 3) : null,
    };
  });
}
