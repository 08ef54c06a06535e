// Small arithmetic, and figures in words.

/**
 * @param {number} x
 * @param {number} least
 * @param {number} most
 */
export function clamp(x, least, most) {
  return Math.max(least, Math.min(most, x));
}

/**
 * Returns t modulo the period, never below zero.
 * @param {number} t
 * @param {number} period
 */
export function wrap(t, period) {
  return ((t % period) + period) % period;
}

/**
 * Returns the largest of 1, 2 or 5 times a power of ten that is not above x.
 * @param {number} x
 */
export function roundDown(x) {
  const power = 10 ** Math.floor(Math.log10(x));
  return power * ([5, 2].find((digit) => digit * power <= x) ?? 1);
}

const threeDigits = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });

/** @param {number} x */
export function figure(x) {
  return x >= 1000 ? Math.round(x).toLocaleString("en") : threeDigits.format(x);
}

/**
 * Writes a flow or a queue.
 * @param {number} x
 */
export function amount(x) {
  return x > 0 && x < 0.01 ? "under 0.01" : figure(x);
}

/** @param {number} time */
export function inSeconds(time) {
  return `${Math.round(10 * time) / 10} s`;
}

/** @param {{start: number, length: number}[]} spans */
export function spansInWords(spans) {
  return spans.map(({ start, length }) => `${inSeconds(length)} from ${inSeconds(start)}`).join(" and ");
}

/** @param {number} metres */
export function distance(metres) {
  return metres >= 1000 ? `${figure(metres / 1000)} km` : `${figure(metres)} m`;
}

/**
 * Writes a direction of travel.
 * @param {number} east
 * @param {number} north
 */
export function heading(east, north) {
  const points = ["north", "northeast", "east", "southeast", "south", "southwest", "west", "northwest"];
  return points[wrap(Math.round(Math.atan2(east, north) / (Math.PI / 4)), points.length)] + "bound";
}
