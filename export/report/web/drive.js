// Drives a lone car along a street. It keeps to the travel times, waits for
// each green, and meets no queue.

import { lightsOf } from "./network.js";
import { wrap } from "./numbers.js";

/** @import { Stop, Street } from "./streets.js" */

/** The number of starting times over which a street's stops are averaged. */
const TRIALS = 60;
/** The cycles over which they are, where those of its signals differ. */
const DRIFTING_CYCLES = 60;
/** The most cycles of one signal that are listed. */
export const MOST_CYCLES = 200;

/**
 * Returns the light that a stop shows to its street.
 * @param {Stop} stop
 * @param {boolean} after
 */
export function lightAt({ edge }, after) {
  return lightsOf(edge, after)[0] ?? { cycle: 1, greens: [{ start: 0, length: 1 }] };
}

/**
 * Returns the greens of a stop that touch a stretch of the common clock, in order.
 * @param {Stop} stop
 * @param {boolean} after
 * @param {number} from
 * @param {number} until
 */
export function greensAt(stop, after, from, until) {
  const { cycle, greens } = lightAt(stop, after);
  const first = Math.floor(from / cycle) - 1;
  return Array.from({ length: Math.min(Math.ceil(until / cycle) - first, MOST_CYCLES) }, (_, i) => (first + i) * cycle)
    .flatMap((zero) => greens.map(({ start, length }) => ({ start: zero + start, length })))
    .filter(({ start, length }) => start + length > from && start < until)
    .toSorted((a, b) => a.start - b.start);
}

/**
 * Returns so many times, spread evenly over the green of the first signal in one of its cycles.
 * @param {Street} street
 * @param {boolean} after
 * @param {number} count
 */
export function departures(street, after, count) {
  const { greens } = lightAt(street.stops[0], after);
  const total = greens.reduce((sum, green) => sum + green.length, 0);
  return greens.flatMap(({ start, length }) => {
    const share = Math.ceil((count * length) / total);
    return Array.from({ length: share }, (_, i) => start + (length * (i + 0.5)) / share);
  });
}

/**
 * Returns when a car reaches and leaves each signal.
 * @param {Street} street
 * @param {boolean} after
 * @param {number} start The time at which it passes the first signal.
 */
export function drive(street, after, start) {
  let waited = 0;
  return street.stops.map((stop) => {
    const reaches = start + stop.seconds + waited;
    const { cycle, greens } = lightAt(stop, after);
    const waits = greens.map((green) => {
      // A car that comes just as the green starts must not wait a cycle for a rounding error.
      const late = wrap(reaches - green.start + 1e-9, cycle);
      return late <= green.length ? 0 : cycle - late;
    });
    const wait = waits.length ? Math.min(...waits) : 0;
    waited += wait;
    return { reaches, leaves: reaches + wait };
  });
}

/**
 * Returns the mean number of stops and the mean wait of a car that passes the first signal on green.
 * @param {Street} street
 * @param {boolean} after
 */
export function meanDrive(street, after) {
  const { cycle } = lightAt(street.stops[0], after);
  const cycles = street.stops.every((stop) => lightAt(stop, after).cycle === cycle) ? 1 : DRIFTING_CYCLES;
  const trips = departures(street, after, TRIALS).flatMap((start) =>
    Array.from({ length: cycles }, (_, i) => drive(street, after, start + i * cycle)),
  );
  const waits = trips.flat().map(({ reaches, leaves }) => leaves - reaches);
  const count = trips.length || 1;
  return {
    stops: waits.filter((wait) => wait > 0).length / count,
    wait: waits.reduce((sum, wait) => sum + wait, 0) / count,
  };
}
