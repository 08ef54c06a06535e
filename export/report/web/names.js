// Names the things on the map.

import { amount, heading, inSeconds } from "./numbers.js";
import { programOf } from "./plans.js";

/** @import { Look } from "./look.js" */
/** @import { Edge, Junction, Network } from "./network.js" */
/** @import { Thing } from "./pick.js" */

/** @param {Junction} junction */
export function junctionName({ arriving, leaving, id }) {
  const names = [...arriving, ...leaving].map((edge) => edge.name).filter(Boolean);
  return [...new Set(names)].join(" & ") || `Intersection ${id}`;
}

/**
 * @param {Network} network
 * @param {Edge} edge
 */
export function edgeName(network, edge) {
  const name = edge.name || `${edge.kind === "exit" ? "Exit" : "Link"} ${edge.id}`.trim();
  if (network.sketched || edge.from === edge.to) return name;
  return `${name}, ${heading(edge.to.x - edge.from.x, edge.to.y - edge.from.y)}`;
}

/**
 * Returns the two lines of a thing's tooltip.
 * @param {Look} look
 * @param {Thing} thing
 */
export function tipOf({ network, plan, after }, thing) {
  if (thing.type === "dropped") return ["Dropped from the map", thing.reason];
  if (thing.type === "edge") {
    const queue = thing.signal ? `, mean queue ${amount(after ? thing.queue : thing.queueBefore)}` : "";
    return [edgeName(network, thing), `${amount(thing.flow)} vehicles an hour${queue}`];
  }
  if (!thing.signal) return [junctionName(thing), "No controller of its own"];
  const cycle = inSeconds(programOf(plan, thing).cycle);
  return [junctionName(thing), `Offset ${inSeconds(plan.offsets[thing.index])}, cycle ${cycle}`];
}
