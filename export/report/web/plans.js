// Reads a plan: each signal's offset and phases, and each movement's lights. Times are in seconds.

/** @import { Edge, Junction, Movement, Network } from "./network.js" */

/**
 * @typedef {{start: number, length: number}} Span
 * @typedef {{cycle: number, greens: Span[], yellows: Span[], phases: string}} Light
 * @typedef {{name: string, start: number, green: number, yellow: number, allRed: number}} Phase
 *
 * @typedef {object} Timing As study.Timing has it.
 * @property {number} cycle
 * @property {{cycle: number, phases: Phase[]}[]} programs
 * @property {Light[]} lights
 * @property {number[]} program For each junction, or -1.
 * @property {number[]} lead For each junction.
 * @property {number[]} light For each movement, or -1.
 * @property {number[]} signal For each movement, its controller's junction, counted from its own.
 *
 * @typedef {object} Figures
 * @property {string} name
 * @property {number[]} offsets For each junction.
 * @property {number[]} saturation For each movement. Empty where the delay model was not run.
 * @property {number[]} delay
 *
 * @typedef {Timing & Figures} Plan
 */

/**
 * @param {Network} network
 * @param {boolean} after Whether the plan is that of the solution, or the one before.
 */
export function planOf({ plans }, after) {
  return plans[after ? plans.length - 1 : 0];
}

/**
 * @param {Plan} plan
 * @param {Junction} signal
 */
export function programOf(plan, signal) {
  return plan.programs[plan.program[signal.index]];
}

/**
 * Returns the time on the common clock at which a signal's first phase starts.
 * @param {Plan} plan
 * @param {number} junction
 */
export function startOf(plan, junction) {
  return plan.lead[junction] + plan.offsets[junction];
}

/**
 * Returns the light of a movement on the common clock. Without a signal, it is always green.
 * @param {Plan} plan
 * @param {Movement} movement
 * @returns {Light}
 */
export function shown(plan, { index, from }) {
  const light = plan.lights[plan.light[index]];
  if (!light) return { cycle: plan.cycle, greens: [{ start: 0, length: plan.cycle }], yellows: [], phases: "" };
  const zero = startOf(plan, from.to.index + plan.signal[index]);
  /** @param {Span} span */
  const shifted = ({ start, length }) => ({ start: (start + zero) % light.cycle, length });
  return { ...light, greens: light.greens.map(shifted), yellows: light.yellows.map(shifted) };
}

/**
 * Returns the busiest movement from one link on to an edge, or of all the link's if none leads there.
 * @param {Edge} link
 * @param {Edge | null} onto
 */
export function movementOf(link, onto) {
  /** @param {Movement} movement */
  const rank = (movement) => movement.share + (onto && movement.onto === onto ? 2 : 0);
  return link.movements.reduce((best, movement) => (rank(movement) > rank(best) ? movement : best));
}
