import { expect, it } from "vitest";
import { readTrack } from "../../../src/ingest/gps/read-track.js";
import { sourceOf } from "../../../src/ingest/source.js";
import { Clock } from "../../../src/ingest/time/clock.js";
import { parseStamp } from "../../../src/ingest/time/stamp.js";
import { StampReader } from "../../../src/ingest/time/stamp-reader.js";

function read(times, options, date = undefined) {
  const clock = new Clock("log.csv", options);
  return times.map((time, line) => new Date(clock.read(line + 1, time, date)).toISOString().slice(0, 16));
}

it.each([
  ["2024-05-21 09:30:00 EDT", "UTC", "2024-05-21T13:30"],
  ["2024-01-21 09:30:00 CST", "America/Chicago", "2024-01-21T15:30"],
  ["2024-01-21 09:30:00 CST", "Asia/Shanghai", "2024-01-21T01:30"],
  ["2024-07-21 09:30:00 CST", "America/Chicago", "2024-07-21T15:30"],
  ["2024-05-21 09:30:00 IST", "Asia/Kolkata", "2024-05-21T04:00"],
  ["2024-10-27 01:30:00 IST", "Europe/Dublin", "2024-10-27T00:30"],
  ["2024-05-21 09:30:00 TRT", "Europe/Istanbul", "2024-05-21T06:30"],
  ["Tue May 21 09:30:00 PDT 2024", undefined, "2024-05-21T16:30"],
  ["Tue May 21 09:30:00 GMT+02:00 2024", undefined, "2024-05-21T07:30"],
  ["Tue May 21 2024 09:30:00 GMT+0200 (CEST)", undefined, "2024-05-21T07:30"],
  ["2024-05-21 09:30:00 -0400 EDT", undefined, "2024-05-21T13:30"],
])("reads %s in %s", (time, timezone, utc) => {
  expect(read([time], { timezone })).toEqual([utc]);
});

it("asks for the zone of an abbreviation that it cannot settle", () => {
  expect(() => read(["2024-05-21 09:30:00 IST"], {})).toThrow(/IST, which stands for several zones.*--timezone/);
  expect(() => read(["2024-05-21 09:30:00 BST"], { timezone: "UTC" })).toThrow(/UTC does not fit/);
  expect(() => read(["2024-05-21 09:30:00 TRT"], { timezone: "UTC" })).toThrow(/not known/);
});

it.each(["05-06 09:30:00.000", "06/05 09:30", "May 6 09:30:00", "6 mai 09:30:00", "06.05. 09:30:00", "093000.00"])(
  "completes %s from the day given",
  (time) => expect(read([time], { date: "2024-05-06" })).toEqual(["2024-05-06T09:30"]),
);

it("carries a missing year over New Year, and into a column of dates", () => {
  expect(read(["12-31 23:59:00", "01-01 00:01:00"], { date: "2023-12-31" })).toEqual([
    "2023-12-31T23:59",
    "2024-01-01T00:01",
  ]);
  expect(read(["09:30:00"], { date: "2024-01-01" }, "21/05")).toEqual(["2024-05-21T09:30"]);
});

it("asks for a missing year, and for the order of day and month", () => {
  expect(() => read(["05-21 09:30:00"], {})).toThrow(/no year.*--date/);
  expect(() => read(["05-06 09:30:00"], { date: "2024-01-01" })).toThrow(/ambiguous.*date_order/);
  expect(read(["05-06 09:30:00"], { date: "2024-01-01", date_order: "dmy" })).toEqual(["2024-06-05T09:30"]);
});

it.each([
  "time,lat,lon\n09:30:00,-33.5,-7.25\n",
  "GPS Log Time,Car Latitude,Car Longitude\n05-21 09:30:00,-33.5,-7.25\n",
  "UTC,Lat,N/S,Lon,E/W,Fix\n092959.00,3331.00,S,00715.00,W,0\n093000.00,3330.00,S,00715.00,W,1\n",
  '<gpx><trk><trkseg><trkpt lat="-33.5" lon="-7.25"><time>09:30:00Z</time></trkpt></trkseg></trk></gpx>',
])("completes the track %j", async (text) => {
  const { fixes } = await readTrack(sourceOf("track", text), { date: "2024-05-21" });
  expect([...fixes.timeMs, ...fixes.lat, ...fixes.lon]).toEqual([Date.UTC(2024, 4, 21, 9, 30), -33.5, -7.25]);
});

it("reads a time that follows a similar one as it would alone", () => {
  // prettier-ignore
  const texts = [
    "14.03.24 10:00", "14.03.25 10:00", "14.03.24_10.03.24", "14.03.25_10.03.24", "14.03.25_10.09.59", "14.03.25_10.09.60",
    "10:00:00.999499", "10:00:00.999500", "10:09:61.000000", "9:30:05 PM", "9:31:07 PM", "9:31:07 AM", "10:00:00:250", "10:01:02:003",
    "2024-03-14T10:00:00+01:00", "2024-03-14T10:00:00+02:00", "1710460799", "1710460801", "1710460799500", "1710460801250",
  ];
  const reader = new StampReader((text) => text);
  const meaning = (stamp) => (typeof stamp?.day === "number" ? [stamp.day + stamp.timeOfDayMs, stamp.offsetMs] : stamp);
  for (const text of texts) expect(meaning(reader.read(text)), text).toEqual(meaning(parseStamp(text)));
});
