import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { readModelData } from "../../src/models/data-file.js";
import { scratch } from "../support/scratch.js";

const read = (content) =>
  readModelData({
    key: "readings_csv",
    path: join(scratch({ "readings.csv": content }), "readings.csv"),
    columns: ["x_m"],
    optionalColumns: ["b_ut", "e_v_per_m"],
  });

describe("readModelData", () => {
  it.each([
    ["plain", "x_m,b_ut,e_v_per_m\n-5,1.25,\n10,0.5,300\n"],
    [
      "with a title, semicolons and decimal commas",
      "Mesures\r\n\r\nx_m;b_ut;e_v_per_m;note\r\n-5;1,25;n/a;a\r\n10;0,5;300;b\r\n",
    ],
    [
      "in UTF-16, with units in brackets",
      Buffer.from("\ufeffE (V/m)\tX (m)\tB (µT)\n\t-5\t1.25\n300\t10\t0.5\n", "utf16le"),
    ],
    ["with a row of units", "x_m,b_ut,e_v_per_m\nm,µT,V/m\n-5,1.25,\n10,0.5,300\n"],
  ])("reads a file %s", async (_, content) => {
    expect(await read(content)).toEqual([
      { x_m: -5, b_ut: 1.25 },
      { x_m: 10, b_ut: 0.5, e_v_per_m: 300 },
    ]);
  });

  it.each([
    ["x_m,b_ut\n1,2\n3,high\n", /readings.csv, line 3, b_ut: must be a number \(found "high"\)/],
    ["x_m,b_ut\n1,2\n,2\n", /line 3, x_m: must be a number/],
    ["x_m,b_ut\n1,2\n1,2\n3,4,5\n", /line 4: does not fit the header/],
    ["x_m,B (mG)\n1,2\n", /line 1: has no column b_ut \(found "B \(mG\)"\)/],
    ["x_m,b_ut,b_ut\n1,2,3\n", /b_ut twice/],
    ["distance,b_ut\n1,2\n", /must have x_m, and may have b_ut, e_v_per_m/],
    ["x_m,b_ut\n", /no rows/],
  ])("refuses %j", async (content, message) => {
    await expect(read(content)).rejects.toThrow(message);
  });
});
