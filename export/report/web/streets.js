// Strings edges together into streets, each in one direction of travel.

import { distance, heading } from "./numbers.js";

/** @import { Edge, Network } from "./network.js" */

/**
 * @typedef {object} Stop A signal on a street.
 * @property {Edge} edge Its approach.
 * @property {number} metres From the street's first signal.
 * @property {number} seconds The time to drive there from the first signal.
 *
 * @typedef {object} Street
 * @property {string} name
 * @property {Edge[]} edges
 * @property {Stop[]} stops
 * @property {number} traffic The driving between its first and last signal: flow times time.
 */

export class Streets {
  /** @param {Network} network */
  constructor(network) {
    this.network = network;
    /**
     * The streets that have two signals or more, the busiest first.
     * @type {Street[]}
     */
    this.all = [];
    /** @type {(Street | undefined)[]} */
    this.byEdge = Array.from({ length: network.edges.length });
    const seen = new Uint8Array(network.edges.length);
    const continued = new Uint8Array(network.edges.length);
    for (const edge of network.edges) if (edge.next) continued[edge.next.index] = 1;
    // What the second pass finds are rings, which may start anywhere.
    for (const first of [...network.edges.filter((edge) => !continued[edge.index]), ...network.edges]) {
      const edges = [];
      for (let edge = /** @type {Edge | null} */ (first); edge && !seen[edge.index]; edge = edge.next) {
        seen[edge.index] = 1;
        edges.push(edge);
      }
      if (edges.length > 1) this.add(edges);
    }
    this.all.sort((a, b) => b.traffic - a.traffic);
  }

  /** @param {Edge[]} edges */
  add(edges) {
    /** @type {Stop[]} */
    const stops = [];
    let [metres, seconds, driven, traffic] = [0, 0, 0, 0];
    for (const edge of edges) {
      if (stops.length) {
        metres += edge.length;
        seconds += edge.time;
        driven += edge.flow * edge.time;
      }
      if (!edge.signal) continue;
      stops.push({ edge, metres, seconds });
      traffic = driven;
    }
    if (stops.length < 2) return;
    const street = { name: edges[0].name, edges, stops, traffic };
    this.all.push(street);
    for (const edge of edges) this.byEdge[edge.index] = street;
  }

  /**
   * Returns the street that runs back along this one: on the same road, or
   * else the nearest that has its name and the opposite course.
   * @param {Street} street
   */
  reverseOf(street) {
    const middle = street.stops[street.stops.length >> 1].edge;
    const twin = middle.twin && this.byEdge[middle.twin.index];
    if (twin && twin !== street) return twin;
    const [east, north] = course(street);
    let nearest;
    let least = Math.hypot(east, north);
    for (const other of this.all) {
      const [otherEast, otherNorth] = course(other);
      if (!street.name || other.name !== street.name || east * otherEast + north * otherNorth >= 0) continue;
      for (const { edge } of other.stops) {
        const apart = Math.hypot(edge.to.x - middle.to.x, edge.to.y - middle.to.y);
        if (apart < least) [nearest, least] = [other, apart];
      }
    }
    return nearest;
  }

  /** @param {Street} street */
  labelOf(street) {
    const first = street.stops[0];
    const last = street.stops[street.stops.length - 1];
    const name = street.name || `From ${first.edge.to.id} to ${last.edge.to.id}`;
    const direction = this.network.sketched ? "" : `, ${heading(...course(street))}`;
    return `${name}${direction}: ${street.stops.length} signals${last.metres ? ` in ${distance(last.metres)}` : ""}`;
  }
}

/**
 * Returns the metres east and north from a street's first signal to its last.
 * @param {Street} street
 * @returns {[number, number]}
 */
function course({ stops }) {
  const first = stops[0].edge.to;
  const last = stops[stops.length - 1].edge.to;
  return [last.x - first.x, last.y - first.y];
}
