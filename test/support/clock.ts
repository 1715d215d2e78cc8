import { onTestFinished, vi } from 'vitest';

/** Lets the current test move `performance.now()` ahead, at once or with each reading. Timers keep real time. */
export function skewClock() {
  const realNow = performance.now.bind(performance);
  const clock = { aheadMs: 0, msPerReading: 0 };
  const spy = vi.spyOn(performance, 'now').mockImplementation(() => {
    clock.aheadMs += clock.msPerReading;
    return realNow() + clock.aheadMs;
  });
  onTestFinished(() => spy.mockRestore());
  return clock;
}
