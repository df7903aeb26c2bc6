const state: { minutes: number | undefined } = { minutes: undefined };

/** Minutes east of UTC, for dates and times that have no timezone of their own. */
export function implicitTimezone(): number {
  return state.minutes ?? resetImplicitTimezone(Date.now());
}

/** Takes the platform's offset at `now`. It then stays fixed, even as summer time begins. */
export function resetImplicitTimezone(now: number): number {
  state.minutes = 0 - Math.round(new Date(now).getTimezoneOffset());
  return state.minutes;
}
