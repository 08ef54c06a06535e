// Finds the signals of a route in both directions, as corridor.go of the package corridor does.

import { movementOf } from "./plans.js";
import { findRoute, metresApart } from "./route.js";

/** @import { Edge, Junction, Movement, Network } from "./network.js" */
/** @import { Route } from "./route.js" */

/**
 * @typedef {object} Stop A stop line under a signal.
 * @property {Junction} junction
 * @property {Junction} signal Where its controller stands.
 * @property {Movement} movement
 * @property {string} name That of the cross street, or else the junction's id.
 * @property {number} at Its place along the corridor.
 * @property {number} seconds The drive to it from the start of its direction.
 *
 * @typedef {object} Corridor
 * @property {string} name
 * @property {Edge[]} edges
 * @property {number} length In metres, or in seconds if it is byTime, for want of lengths.
 * @property {boolean} byTime
 * @property {{name: string, stops: Stop[]}[]} directions The way out, and the way back if that runs along it.
 * @property {Stop[]} crossings The signals of both, in order.
 */

/** How far apart, in metres, the stop lines of one crossing may lie. */
const NEARBY = 45;

/**
 * Returns the corridor of a route, or null if that has fewer than two signals.
 * @param {Network} network
 * @param {Route | null} route
 * @returns {Corridor | null}
 */
export function corridorAlong(network, route) {
  if (!route) return null;
  const byTime = route.edges.every((edge) => !edge.length);
  const out = stopsOf(route, byTime);
  if (out.length < 2) return null;
  const [from, to] = [out[0].junction, out[out.length - 1].junction];
  const directions = [{ name: network.sketched ? "Outbound" : compassOf(from, to), stops: out }];
  const back = stopsOf(findRoute(network, to, from, NEARBY), byTime);
  const own = layAlong(back, out);
  if (own) directions.push({ name: network.sketched ? "Inbound" : compassOf(to, from), stops: back });
  const crossings = out.concat(own ?? []).toSorted((a, b) => a.at - b.at);
  return { name: streetsOf(route), edges: route.edges, length: out[out.length - 1].at, byTime, directions, crossings };
}

/**
 * Returns the signals of a route, counted from the first.
 * @param {Route | null} route
 * @param {boolean} byTime
 */
export function stopsOf(route, byTime) {
  const edges = route?.feeder ? [route.feeder, ...route.edges] : (route?.edges ?? []);
  /** @type {Stop[]} */
  const stops = [];
  let [metres, seconds] = [0, 0];
  for (const [k, edge] of edges.entries()) {
    if (stops.length) [metres, seconds] = [metres + edge.length, seconds + edge.time];
    const onto = edges[k + 1] ?? edge.next;
    const movement = movementOf(edge, onto);
    const { signal } = movement;
    if (!signal) continue;
    const { arriving, leaving, id } = edge.to;
    const cross = [...arriving, ...leaving].find(({ name }) => name && name !== edge.name && name !== onto?.name);
    stops.push({
      junction: edge.to,
      signal,
      movement,
      name: cross?.name ?? id,
      at: byTime ? seconds : metres,
      seconds,
    });
  }
  return stops;
}

/**
 * Gives each stop of the way back its place on the way out: that of the nearest
 * signal, or else one by its own distances. Returns the stops of the latter
 * kind, or null if the two ways are no one corridor.
 * @param {Stop[]} back
 * @param {Stop[]} out
 */
function layAlong(back, out) {
  if (back.length < 2) return null;
  const [length, backLength] = [out, back].map((stops) => stops[stops.length - 1].at);
  const own = [];
  let [at, driven] = [length, 0];
  for (const stop of back) {
    const metres = out.map(({ junction }) => metresApart(junction, stop.junction));
    const nearest = metres.indexOf(Math.min(...metres));
    const shared = metres[nearest] < NEARBY;
    [at, driven] = [shared ? out[nearest].at : Math.max(0, at - (stop.at - driven)), stop.at];
    stop.at = at;
    if (!shared) own.push(stop);
  }
  return 3 * own.length <= back.length && backLength <= 1.3 * length + 2 * NEARBY ? own : null;
}

/** @param {Route} route */
export function streetsOf({ edges }) {
  const names = [...new Set(edges.map((edge) => edge.name).filter(Boolean))];
  if (names.length > 3) names.splice(1, names.length - 2, "…");
  return names.join(" – ") || `From ${edges[0].from.id} to ${edges[edges.length - 1].to.id}`;
}

/**
 * @param {Junction} from
 * @param {Junction} to
 */
function compassOf(from, to) {
  const [east, north] = [to.x - from.x, to.y - from.y];
  if (Math.abs(east) > Math.abs(north)) return east > 0 ? "Eastbound" : "Westbound";
  return north > 0 ? "Northbound" : "Southbound";
}
