// Finds the green bands through a corridor's signals, as bands.go of the package corridor does.

import { shown } from "./plans.js";

/** @import { Stop } from "./corridor.js" */
/** @import { Plan, Span } from "./plans.js" */

/**
 * The longest stretch of time in which a car can pass some stops and meet green
 * at each. It is timed at the first, and comes again after each period.
 * @typedef {Span & {stops: Stop[], period: number}} Band
 */

/** The narrowest band that counts, in seconds: about what one car needs. */
const LEAST_BAND = 3;
/** The most cycles that are listed of a signal far quicker than its neighbours. */
const MOST_CYCLES = 200;
/** A time that is only rounding error. */
const INSTANT = 1e-6;

/**
 * Returns the occurrences of a cycle's spans that touch a stretch of time, in
 * order. Those that touch each other are one.
 * @param {Span[]} spans
 * @param {number} cycle
 * @param {number} from
 * @param {number} until
 */
export function repeat(spans, cycle, from, until) {
  const first = Math.floor(from / cycle) - 1;
  const count = Math.min(Math.ceil(until / cycle) - first, MOST_CYCLES);
  const all = Array.from({ length: count }, (_, k) => (first + k) * cycle)
    .flatMap((zero) => spans.map(({ start, length }) => ({ start: zero + start, length })))
    .filter(({ start, length }) => start + length > from && start < until)
    .toSorted((a, b) => a.start - b.start);
  /** @type {Span[]} */
  const joined = [];
  for (const span of all) {
    const last = joined.at(-1);
    if (last && span.start <= last.start + last.length + INSTANT) last.length = span.start + span.length - last.start;
    else joined.push(span);
  }
  return joined;
}

/**
 * Returns the band through some stops. It has no length where their cycles drift against each other.
 * @param {Plan} plan
 * @param {Stop[]} stops
 * @returns {Band}
 */
function through(plan, stops) {
  const lights = stops.map((stop) => shown(plan, stop.movement));
  const period = Math.max(...lights.map((light) => light.cycle));
  // Two periods hold every window whole.
  let windows = [{ start: 0, length: 2 * period }];
  for (const [i, { cycle, greens }] of lights.entries()) {
    if (Math.abs(period / cycle - Math.round(period / cycle)) > INSTANT) windows = [];
    const drive = stops[i].seconds - stops[0].seconds;
    windows = windows.flatMap((open) =>
      repeat(greens, cycle, open.start + drive, open.start + open.length + drive).map((green) => {
        const start = Math.max(open.start, green.start - drive);
        return { start, length: Math.min(open.start + open.length, green.start + green.length - drive) - start };
      }),
    );
  }
  const widest = windows.reduce((a, b) => (b.length > a.length + INSTANT ? b : a), { start: 0, length: 0 });
  return { stops, period, start: widest.start, length: Math.min(Math.round(1e3 * widest.length) / 1e3, period) };
}

/**
 * Returns the band through all stops if there is one. Otherwise each runs as far
 * as it can, and the next starts where it ends.
 * @param {Plan} plan
 * @param {Stop[]} stops
 */
export function bandsOf(plan, stops) {
  const bands = [];
  for (let first = 0, last = 0; first < stops.length - 1; first = Math.max(last, first + 1)) {
    let longest;
    for (last = first; last + 1 < stops.length; last++) {
      const band = through(plan, stops.slice(first, last + 2));
      if (band.length < LEAST_BAND) break;
      longest = band;
    }
    if (longest) bands.push(longest);
  }
  return bands;
}

/**
 * Returns the mean width of the bands from each stop to the next.
 * @param {Plan} plan
 * @param {Stop[]} stops
 */
export function meanLinkBand(plan, stops) {
  const widths = stops.slice(1).map((stop, i) => through(plan, [stops[i], stop]).length);
  return widths.reduce((sum, width) => sum + width) / widths.length;
}
