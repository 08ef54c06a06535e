// Finds the route between two junctions, as route.go of the package corridor does.

import { movementOf } from "./plans.js";

/** @import { Edge, Junction, Network } from "./network.js" */

/**
 * The edges of a way, led by the one on which it comes to its first junction, if any does.
 * @typedef {{feeder: Edge | null, edges: Edge[]}} Route
 */

/** The detour, in seconds, that a route makes to stay on its street. */
const TURN_COST = 60;

/**
 * @param {Junction} a
 * @param {Junction} b
 */
export function metresApart(a, b) {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

/**
 * Returns the quickest route with few turns.
 * @param {Network} network
 * @param {Junction} from
 * @param {Junction} to
 * @param {number} slack How many metres from those it may start and end, at the cost of a second each.
 * @returns {Route | null}
 */
export function findRoute(network, from, to, slack = 0) {
  const costs = new Float64Array(network.edges.length).fill(Infinity);
  /** @type {(Edge | null)[]} */
  const previous = Array.from({ length: network.edges.length });
  /** @type {Edge[]} */
  const queue = [];
  let last = /** @type {Edge | null} */ (null);
  let least = Infinity;
  /**
   * @param {Edge} edge
   * @param {Edge | null} before
   * @param {number} spent
   */
  const reach = (edge, before, spent) => {
    const cost = spent + edge.time;
    if (edge.kind !== "link" || cost >= Math.min(costs[edge.index], least)) return;
    costs[edge.index] = cost;
    previous[edge.index] = before;
    queue.push(edge);
    const miss = metresApart(edge.to, to);
    if ((edge.to === to || miss < slack) && cost + miss < least) [last, least] = [edge, cost + miss];
  };
  for (const edge of network.edges) {
    const miss = metresApart(edge.from, from);
    if (edge.from === from || miss < slack) reach(edge, null, miss);
  }
  for (const edge of queue) {
    for (const { onto } of edge.movements) {
      if (onto) reach(onto, edge, costs[edge.index] + (onto === edge.next ? 0 : TURN_COST));
    }
  }
  const edges = [];
  for (let edge = last; edge; edge = previous[edge.index]) edges.unshift(edge);
  return last && { feeder: feederOf(edges[0]), edges };
}

/**
 * Returns the edge from which an edge's street comes, or else the one that sends it most traffic.
 * @param {Edge} edge
 */
function feederOf(edge) {
  let [best, most] = [/** @type {Edge | null} */ (null), -1];
  for (const link of edge.from.arriving) {
    if (link.next === edge) return link;
    const { onto, share } = movementOf(link, edge);
    const flow = share * Math.round(link.flow);
    if (onto === edge && flow > most) [best, most] = [link, flow];
  }
  return best;
}
