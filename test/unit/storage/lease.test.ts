import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { Lease } from '../../../src/storage/lease.js';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function read(lease: Lease, holder: string, duration = 1): void {
  const look = lease.look();
  vi.advanceTimersByTime(duration);
  lease.saw(look, 'first', holder);
}

it('lets the holder alone trust what it has read, for a time counted from its request', () => {
  const lease = new Lease();
  read(lease, 'another');
  expect(lease.revision).toBeUndefined();
  read(lease, lease.id, 9);
  expect(lease.revision).toBe('first');
  vi.advanceTimersByTime(1);
  expect(lease.revision).toBeUndefined();
});

it.each([
  ['the machine has slept, which only the wall clock shows', 3_600_000],
  ['the wall clock was set back', -3_600_000],
])('trusts nothing after %s, until it has read again', (_, jump) => {
  const lease = new Lease();
  read(lease, lease.id);
  vi.setSystemTime(Date.now() + jump);
  expect(lease.revision).toBeUndefined();
  read(lease, lease.id);
  expect(lease.revision).toBe('first');
});

it('does not trust an answer that a later transaction has overtaken', () => {
  const lease = new Lease();
  const earlier = lease.look();
  vi.advanceTimersByTime(1);
  lease.look();
  lease.saw(earlier, 'first', lease.id);
  expect(lease.revision).toBeUndefined();
});

it('trusts nothing by a clock that moves in large steps', () => {
  const lease = new Lease();
  for (const duration of [0, 100, 0]) read(lease, lease.id, duration);
  expect(lease.revision).toBeUndefined();
});

it.each(['resolve', 'reject'] as const)(
  "outwaits the holder's trust after a commit that may %s",
  async (outcome) => {
    const [holder, writer] = [new Lease(), new Lease()];
    read(holder, holder.id);
    writer.takeOver(outcome === 'resolve' ? Promise.resolve() : Promise.reject(new Error()));
    const trusted = writer.handover.then(() => holder.revision ?? 'nothing');
    await vi.runAllTimersAsync();
    expect(await trusted).toBe('nothing');
  },
);

it('is worth claiming for a run of reads, but not for reads far apart', () => {
  const lease = new Lease();
  for (let count = 0; count < 100; count++) {
    read(lease, 'another');
    vi.advanceTimersByTime(50);
  }
  expect(lease.isWorthClaiming).toBe(false);
  for (let count = 0; count < 100; count++) read(lease, 'another');
  expect(lease.isWorthClaiming).toBe(true);
});
