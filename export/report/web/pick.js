// Finds what the reader points at, and puts a halo round it.

import { byId } from "./dom.js";
import { overlap } from "./network.js";
import { clamp } from "./numbers.js";

/** @import { Look } from "./look.js" */
/** @import { Box, Dropped, Edge, Junction } from "./network.js" */

/** @typedef {Junction | Edge | Dropped} Thing */

/**
 * Returns what is nearest to a pixel, within reach. A point wins over a road
 * that is only a little nearer, since every junction has roads.
 * @param {Look} look
 * @param {number} across
 * @param {number} down
 * @param {number} reach
 */
export function pick(look, across, down, reach) {
  const { network, view } = look;
  const [x, y] = view.pointAt(across, down);
  const metres = reach / view.zoom;
  /** @type {Box} */
  const box = [x - metres, y - metres, x + metres, y + metres];
  const favour = clamp(look.block / 5, 2, 8);
  /** @type {Thing | null} */
  let nearest = null;
  let least = reach;
  /**
   * @param {Thing} thing
   * @param {number[]} line
   */
  const consider = (thing, line) => {
    const apart = distanceTo(line, across, down) - (line.length === 2 ? favour : 0);
    if (apart < least) [nearest, least] = [thing, apart];
  };
  for (const part of network.dropped) {
    if (!look.night && overlap(part.box, box)) consider(part, view.trace(part.points));
  }
  for (const junction of network.junctions) {
    if (junction.id && Math.abs(junction.x - x) < metres && Math.abs(junction.y - y) < metres) {
      consider(junction, view.trace([junction.x, junction.y]));
    }
  }
  for (const edge of network.edges) {
    if (overlap(edge.box, box)) consider(edge, look.trace(edge, look.weight));
  }
  return /** @type {Thing | null} */ (nearest);
}

/**
 * Returns the nearest junction to a pixel at which traffic meets a signal, within reach.
 * @param {Look} look
 * @param {number} across
 * @param {number} down
 * @param {number} reach
 */
export function pickSignal({ network, view }, across, down, reach) {
  let [nearest, least] = [/** @type {Junction | null} */ (null), reach];
  for (const { signal, to } of network.edges) {
    const apart = signal ? Math.hypot(view.across(to.x) - across, view.down(to.y) - down) : Infinity;
    if (apart < least) [nearest, least] = [to, apart];
  }
  return nearest;
}

/**
 * @param {number[]} line
 * @param {number} x
 * @param {number} y
 */
function distanceTo(line, x, y) {
  let least = Math.hypot(x - line[0], y - line[1]);
  for (let i = 2; i < line.length; i += 2) {
    const [dx, dy] = [line[i] - line[i - 2], line[i + 1] - line[i - 1]];
    const [offX, offY] = [x - line[i - 2], y - line[i - 1]];
    const share = clamp((offX * dx + offY * dy) / (dx * dx + dy * dy || 1), 0, 1);
    least = Math.min(least, Math.hypot(offX - share * dx, offY - share * dy));
  }
  return least;
}

/**
 * @param {Look} look
 * @param {Thing | null} chosen
 * @param {Edge[]} route The corridor of the diagram.
 */
export function drawHalos(look, chosen, route) {
  const width = 5 + 4 * look.weight;
  drawHalo(
    "route",
    route.map((edge) => look.view.trace(edge.points)),
    width,
  );
  if (!chosen) return drawHalo("chosen", [], 0);
  const points = chosen.type === "junction" ? [chosen.x, chosen.y] : chosen.points;
  const line = chosen.type === "edge" ? look.trace(chosen, 2 * look.weight) : look.view.trace(points);
  drawHalo("chosen", [line], line.length === 2 ? 12 + 1.2 * width : width);
}

/**
 * @param {string} id
 * @param {number[][]} lines
 * @param {number} width
 */
function drawHalo(id, lines, width) {
  const path = byId(id, SVGElement);
  path.setAttribute("d", lines.map((line) => `M${line.join(" ")}h0`).join(""));
  path.setAttribute("stroke-width", String(width));
}
