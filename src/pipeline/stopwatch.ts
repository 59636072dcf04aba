/** Adds up the time that each part of the work takes. A part timed inside another does not count in both. */
export class Stopwatch {
  readonly totalsMs: Record<string, number> = {};
  private timedMs = 0;

  /** Adds the times measured by another thread or worker. */
  addAll(timesMs: Record<string, number>): void {
    for (const [part, ms] of Object.entries(timesMs)) this.totalsMs[part] = (this.totalsMs[part] ?? 0) + ms;
  }

  /** Wraps each step so that its calls are timed under its key. */
  timed<Steps extends Record<string, (...parameters: never[]) => unknown>>(steps: Steps): Steps {
    const entries = Object.entries(steps).map(([part, step]) => [
      part,
      (...parameters: never[]) => this.time(part, () => step(...parameters)),
    ]);
    return Object.fromEntries(entries);
  }

  time<Result>(part: string, work: () => Result): Result {
    const startMs = performance.now();
    const timedBeforeMs = this.timedMs;
    const stop = (): void => {
      const ownMs = performance.now() - startMs - (this.timedMs - timedBeforeMs);
      this.timedMs += ownMs;
      this.addAll({ [part]: ownMs });
    };
    const result = work();
    if (result instanceof Promise) return result.finally(stop) as Result;
    stop();
    return result;
  }
}
