import { describe, expect, it } from "vitest";
import { seededRandom } from "../../src/domain/random.js";
import { gaussianTail } from "../../src/physics/gsm.js";
import { demodulateGmsk, modulateGmsk, simulateLink } from "../../src/physics/index.js";
import { berInterval } from "../../src/physics/link/chain.js";
import { runModel } from "../../src/pipeline/run-model.js";
import { largestGap, tablesOf } from "../support/model-tables.js";
import { hasShared, sharedJson } from "../support/shared.js";

const random = seededRandom(5);
const BITS = Array.from({ length: 300 }, () => Number(random.uniform() < 0.5));
const antipodalBer = (amplitude, ebN0Db) => gaussianTail(amplitude * Math.sqrt(2 * 10 ** (ebN0Db / 10)));

/** The least squared distance between two signals, over twice a bit's energy: one wrong bit, at its worst neighbours. */
function leastDistance() {
  const distances = Array.from({ length: 256 }, (_, around) => {
    const neighbours = Array.from({ length: 8 }, (_, at) => (around >> at) & 1);
    const [a, b] = [0, 1].map((bit) => modulateGmsk([...neighbours.slice(0, 4), bit, ...neighbours.slice(4), 0, 0]));
    return a.reduce((sum, value, at) => sum + (value - b[at]) ** 2, 0) / 8;
  });
  return Math.min(...distances);
}

describe("GMSK", () => {
  it("has a constant envelope and a phase with no jumps", () => {
    const signal = modulateGmsk(BITS);
    for (let at = 2; at < signal.length; at += 2) {
      expect(Math.hypot(signal[at], signal[at + 1])).toBeCloseTo(1, 12);
      expect(signal[at] * signal[at - 2] + signal[at + 1] * signal[at - 1]).toBeGreaterThan(
        Math.cos(Math.PI / 8) - 1e-6,
      );
    }
  });

  it.each([
    ["equal", 1, () => 0],
    ["alternating", -1, (bit) => bit % 2],
  ])("is a tone a quarter of the bit rate off the carrier for %s bits", (_, sign, bitAt) => {
    const [i0, q0, i1, q1] = modulateGmsk(BITS.map((_, at) => bitAt(at))).subarray(400);
    expect(Math.atan2(q1 * i0 - i1 * q0, i1 * i0 + q1 * q0)).toBeCloseTo((sign * Math.PI) / 8, 6);
  });

  it("has the least distance of BT = 0.3", () => expect(leastDistance()).toBeCloseTo(1.787, 2));

  it("is received without error where there is no noise", () => {
    expect([...demodulateGmsk(modulateGmsk(BITS))]).toEqual(BITS);
  });
});

describe("link", () => {
  it.skipIf(!hasShared).each([
    [true, "ber_precoded"],
    [false, "ber_without_precoding"],
  ])("meets gmsk_bt03_awgn with precoding %s", { tags: "full" }, (precoding, key) => {
    const { points, dmin2 } = sharedJson("cases", "gmsk_bt03_awgn.json");
    expect(leastDistance()).toBeCloseTo(dmin2, 2);
    expect(points).toHaveLength(5);
    for (const point of points) {
      const [{ bits, errors }] = simulateLink({ seed: 1, precoding }, [point.EbN0_dB], point.bits);
      const expected = point[key];
      expect(Math.abs(errors / bits - expected)).toBeLessThan(
        3 * Math.sqrt((expected * (1 - expected)) / bits) + 0.1 * expected,
      );
    }
  });

  it("lies between antipodal signalling and the least-distance formula", async () => {
    for (const row of (await tablesOf("link", { eb_n0_db: [1, 5] })).ber) {
      expect(row.ber_high_pct).toBeGreaterThan(100 * antipodalBer(1, row.eb_n0_db));
      expect(row.ber_pct).toBeLessThan(row.formula_ber_pct);
    }
  });

  it("lies between the same two in Rayleigh fading", async () => {
    const [row] = (await tablesOf("link", { fading: "rayleigh", eb_n0_db: 5, bits: 300_000 })).ber;
    expect(row.ber_high_pct).toBeGreaterThan(50 * (1 - Math.sqrt(10 ** 0.5 / (1 + 10 ** 0.5))));
    expect(row.ber_low_pct).toBeLessThan(row.formula_ber_pct);
    expect(row.ber_high_pct / row.ber_low_pct).toBeLessThan(1.15);
  });

  it("repeats itself for a seed, whatever else is asked, and differs for another", async () => {
    const errorsOf = async (spec) => (await tablesOf("link", { bits: 20_000, eb_n0_db: 2, ...spec })).ber[0].errors;
    const first = await errorsOf({});
    expect(await errorsOf({ eb_n0_db: [2, 3], impulsive: { rate_hz: 500, peak_db: 10 } })).toBe(first);
    expect(await errorsOf({ seed: 2 })).not.toBe(first);
  });

  describe("with harmonics", () => {
    const harmonic = (amplitude, coupling = "envelope") => ({ coupling, tones: [{ order: 5, amplitude }] });
    const berOf = async (spec) =>
      (await tablesOf("link", spec)).ber.find((row) => row.noise === "harmonic").ber_pct / 100;

    it("errs as the mean over the swing of the envelope", async () => {
      const swing = Array.from(
        { length: 100 },
        (_, step) => antipodalBer(1 + 0.6 * Math.sin((step * Math.PI) / 50), 3) / 100,
      );
      const ber = await berOf({ harmonic: harmonic(0.6), eb_n0_db: 3, bits: 300_000 });
      expect(ber / swing.reduce((a, b) => a + b)).toBeCloseTo(1, 1);
    });

    it("makes no errors by the envelope alone, which leaves the phase untouched; strong pickup does", async () => {
      expect(await berOf({ harmonic: harmonic(0.9), eb_n0_db: 100, bits: 20_000 })).toBe(0);
      expect(await berOf({ harmonic: harmonic(5, "baseband"), eb_n0_db: 100, bits: 20_000 })).toBeGreaterThan(0.05);
    });

    it("traces one burst in each 4.615 ms frame, with the harmonic on its envelope", async () => {
      const { iq } = await tablesOf("link", {
        harmonic: harmonic(0.3),
        bits: 1,
        trace: { eb_n0_db: 100, frames: 3, timeslot: 2 },
      });
      expect(iq).toHaveLength(3 * 148 * 4);
      expect(iq[148 * 4].time_s - iq[0].time_s).toBeCloseTo(0.12 / 26, 12);
      expect(iq[0].time_s).toBeCloseTo(0.12 / 26 / 4, 5);
      const expected = iq.map((row) => 1 + 0.3 * Math.sin(2 * Math.PI * 250 * row.time_s));
      expect(
        largestGap(
          iq.map((row) => Math.hypot(row.i_received, row.q_received)),
          expected,
        ),
      ).toBeLessThan(1e-4);
    });
  });

  it("loses about one bit to each strong pulse, and none to a weak one", () => {
    const errorsPerPulse = (peak) => {
      const [, { bits, errors }] = simulateLink({ seed: 1, impulsive: { rateHz: 2000, peak } }, [100], 100_000);
      return errors / ((bits * 2000) / 270_833);
    };
    expect(errorsPerPulse(10)).toBeGreaterThan(0.8);
    expect(errorsPerPulse(10)).toBeLessThan(1.5);
    expect(errorsPerPulse(0.3)).toBe(0);
  });

  it("gives Wilson's interval for scattered errors, and a wider one for clustered errors", () => {
    const [low, high] = berInterval({ bits: 1140, errors: 10, squaredErrors: 10 });
    expect([low, high]).toEqual([expect.closeTo(0.00477, 5), expect.closeTo(0.01607, 5)]);
    expect(berInterval({ bits: 1140, errors: 10, squaredErrors: 100 })[1]).toBeGreaterThan(2 * high);
    expect(berInterval({ bits: 1140, errors: 0, squaredErrors: 0 })).toEqual([
      0,
      expect.closeTo(3.8416 / 1143.8416, 9),
    ]);
  });

  it("gives the RxQual of each BER, and the thesis's table of frame errors", async () => {
    const { ber, rxqual } = await tablesOf("link", { eb_n0_db: [-10, 4, 30], bits: 50_000 });
    expect(ber.map((row) => [row.rxqual, row.fer_low_pct])).toEqual([
      [7, 24.5],
      [3, 12.5],
      [0, 0],
    ]);
    expect(rxqual.map((row) => row.fer_high_pct)).toEqual([4.5, 8.5, 12.5, 16.5, 20.5, 24.5, 100, 100]);
    expect(
      largestGap(
        rxqual.map((row) => row.ber_high_pct),
        [0.2, 0.4, 0.8, 1.6, 3.2, 6.4, 12.8, 100],
      ),
    ).toBeLessThan(1e-12);
  });

  it.each([
    [{ bits: 1e10 }, /bits: .* limit for these 6 points is \d+/],
    [{ impulsive: { rate_hz: -1, peak_db: 0 } }, "impulsive.rate_hz"],
    [{ harmonic: { tones: [{ order: 0, amplitude: 1 }] } }, "harmonic.tones[0].order"],
    [{ trace: { timeslot: 8 } }, "trace.timeslot"],
  ])("refuses %j", async (spec, message) => {
    await expect(runModel("link", spec)).rejects.toThrow(message);
  });
});
