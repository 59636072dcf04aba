import { describe, expect, it } from "vitest";
import * as C from "../../src/physics/complex.js";
import { delayIntegral } from "../../src/physics/delay-integral.js";
import { inverseOver, invertLaplace } from "../../src/physics/laplace.js";
import { linearSteps } from "../../src/physics/steps.js";
import { solveTransient } from "../../src/physics/transient.js";
import { waveformOf } from "../../src/physics/waveform.js";
import { largestGap } from "../support/model-tables.js";
import { hasShared, sharedJson } from "../support/shared.js";

const over = (value) => C.div(C.ONE, value);
const plus = (s, real) => C.add(s, C.complex(real));
const square = (s) => C.mul(s, s);

const TRANSFORMS = {
  "1/s": over,
  "1/s^2": (s) => over(square(s)),
  "1/(s+1)": (s) => over(plus(s, 1)),
  "1/(s^2+1)": (s) => over(plus(square(s), 1)),
  "1/((s+0.2)^2+1)": (s) => over(plus(square(plus(s, 0.2)), 1)),
  "1/sqrt(s^2+1)": (s) => over(C.sqrt(plus(square(s), 1))),
  "1/sqrt(s)": (s) => over(C.sqrt(s)),
  "exp(-sqrt(s))/s": (s) => C.div(C.exp(C.neg(C.sqrt(s))), s),
  "ln(s)/s": (s) => C.div(C.log(s), s),
  "exp(-3s)/s": (s) => C.div(C.exp(C.scale(s, -3)), s),
};

describe("invertLaplace", () => {
  it.skipIf(!hasShared)("meets nilt_dehoog_pairs", () => {
    const { pairs } = sharedJson("cases", "nilt_dehoog_pairs.json");
    expect(pairs).toHaveLength(10);
    for (const { F, t, exact, tolerance_abs } of pairs) {
      expect(
        largestGap(
          t.map((time) => invertLaplace(TRANSFORMS[F], time)),
          exact,
        ),
        F,
      ).toBeLessThan(tolerance_abs);
    }
  });

  it("inverts a decay, a sine and, told its rate, a growth", () => {
    expect(invertLaplace(TRANSFORMS["1/(s+1)"], 2)).toBeCloseTo(Math.exp(-2), 8);
    expect(invertLaplace(TRANSFORMS["1/(s^2+1)"], 7)).toBeCloseTo(Math.sin(7), 7);
    expect(invertLaplace((s) => over(plus(s, -2)), 5, { growthRate: 2 }) / Math.exp(10)).toBeCloseTo(1, 7);
  });

  it("gives 0 for a transform that is 0 or underflows, and refuses t = 0", () => {
    expect(invertLaplace(() => C.ZERO, 1)).toBe(0);
    expect(invertLaplace(TRANSFORMS["exp(-3s)/s"], 1e-3)).toBeCloseTo(0, 15);
    expect(() => invertLaplace(over, 0)).toThrow(RangeError);
  });

  it("follows 80 turns of a sine with direct terms, away from the corner at its start", () => {
    const at = inverseOver((s) => [TRANSFORMS["1/(s^2+1)"](s)], 500, { directTerms: 600 });
    const times = linearSteps(10, 500, 200);
    expect(
      largestGap(
        times.map((time) => at(time)[0]),
        times.map(Math.sin),
      ),
    ).toBeLessThan(1e-6);
  });
});

describe("waveforms", () => {
  const ramp = (time) => Math.min(1, Math.max(0, time));
  it.each([
    [{ shape: "step", rise_s: 1 }, ramp],
    [{ shape: "pulse", rise_s: 1, width_s: 3 }, (time) => ramp(time) - ramp(time - 3)],
    [{ shape: "double_exponential", front_s: 1, decay_s: 2 }, (time) => 4 * (Math.exp(-time / 2) - Math.exp(-time))],
    [{ shape: "sine", frequency_hz: 0.3 }, (time) => Math.sin(0.6 * Math.PI * time)],
  ])("%j comes back within 0.2 %, corners included", (spec, exact) => {
    const { transform, bandwidthHz } = waveformOf(spec);
    const times = linearSteps(0, 10, 101);
    const values = solveTransient((s) => [transform(s)], times, { bandwidthHz, signals: 1, costS: 0 });
    expect(largestGap(values.flat(), times.map(exact))).toBeLessThan(2e-3);
  });
});

describe("delayIntegral", () => {
  it.each([1e-7, 0.03, 1, 300, 1e5])("gives the transform of a decay at %f rad/s", (omega) => {
    const s = C.complex(0, omega);
    const [value] = delayIntegral(
      linearSteps(0, 30, 601),
      (time) => time,
      (time) => [Math.exp(-time)],
    )(s);
    expect(C.abs(C.sub(C.mul(value, plus(s, 1)), C.ONE))).toBeLessThan(3e-4);
  });
});
