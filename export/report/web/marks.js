// Paints what stands on the roads: signals, arrows and dropped parts.

import { DIAL_RADIUS, DROPPED_COLOUR, INK } from "./look.js";
import { overlap } from "./network.js";
import { programOf } from "./plans.js";
import { BATCH, strokeLine } from "./roads.js";
import { along, lengthOf } from "./view.js";

/** @import { Edge } from "./network.js" */
/** @import { Look } from "./look.js" */
/** @import { Job } from "./roads.js" */

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Look} look
 * @returns {Job}
 */
export function* paintDropped(pen, look) {
  const box = look.view.box(10);
  const size = Math.max(0.8, 0.8 * look.weight);
  pen.strokeStyle = DROPPED_COLOUR;
  pen.lineWidth = size;
  pen.lineCap = "butt";
  for (const [i, part] of look.network.dropped.entries()) {
    if (i % BATCH === 0) yield;
    if (!overlap(part.box, box)) continue;
    const line = look.view.trace(part.points);
    if (line.length > 2) {
      pen.setLineDash([3 * size, 2 * size]);
      strokeLine(pen, line);
      pen.setLineDash([]);
    } else {
      const [x, y] = line;
      const reach = 2.2 * size;
      strokeLine(pen, [x - reach, y - reach, x + reach, y + reach]);
      strokeLine(pen, [x - reach, y + reach, x + reach, y - reach]);
    }
  }
}

/** Shapes whose corners lie ahead of a place and to its right, in turn. */
const ARROW = [1, 0, -0.7, 0.75, -0.3, 0, -0.7, -0.75, 1, 0];
const CHEVRON = [-0.6, -1, 0.6, 0, -0.6, 1];

/**
 * Paints an arrow on each entry that is long enough to keep it clear of its first junction.
 * @param {CanvasRenderingContext2D} pen
 * @param {Look} look
 * @returns {Job}
 */
export function* paintEntries(pen, look) {
  if (!look.arrowSize) return;
  pen.fillStyle = look.ink;
  pen.strokeStyle = look.ground;
  pen.lineWidth = 1.5;
  pen.lineJoin = "round";
  for (const [i, entry] of look.entries.entries()) {
    if (i % BATCH === 0) yield;
    const line = look.trace(entry, 2 * look.weight);
    const clear = look.signalRadius + 2 * look.arrowSize;
    if (lengthOf(line) < clear) continue;
    const fromEnd = Math.max(0.8 * look.block, clear);
    strokeLine(pen, placed(ARROW, along(line, Math.max(0, lengthOf(line) - fromEnd)), look.arrowSize));
    pen.fill();
  }
}

/**
 * Paints a chevron on each one-way road that has room for one.
 * @param {CanvasRenderingContext2D} pen
 * @param {Look} look
 * @param {Edge[][]} classes
 * @returns {Job}
 */
export function* paintChevrons(pen, look, classes) {
  const room = 40;
  if (look.block < room) return;
  pen.lineWidth = 1.5;
  pen.lineCap = pen.lineJoin = "round";
  for (const [rank, edges] of classes.entries()) {
    pen.strokeStyle = look.colourOf(rank);
    for (const [i, edge] of edges.entries()) {
      if (i % BATCH === 0) yield;
      if (edge.twin || edge.kind === "entry") continue;
      const line = look.view.trace(edge.points);
      const length = lengthOf(line);
      if (length > room) strokeLine(pen, placed(CHEVRON, along(line, length / 2), 2.2 + look.widthOf(rank) / 2));
    }
  }
}

/**
 * @param {number[]} shape
 * @param {{x: number, y: number, angle: number}} place
 * @param {number} size
 */
function placed(shape, { x, y, angle }, size) {
  const dx = size * Math.cos(angle);
  const dy = size * Math.sin(angle);
  return shape.map((step, i) => (i % 2 ? y + shape[i - 1] * dy + step * dx : x + step * dx - shape[i + 1] * dy));
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Look} look
 * @returns {Job}
 */
export function* paintSignals(pen, look) {
  const { view, network, signalRadius: radius } = look;
  if (!radius) return;
  const [west, south, east, north] = view.box(radius + 1);
  let painted = 0;
  pen.lineCap = "round";
  for (const signal of network.signals) {
    if (signal.x < west || signal.x > east || signal.y < south || signal.y > north) continue;
    if (painted++ % BATCH === 0) yield;
    const x = view.across(signal.x);
    const y = view.down(signal.y);
    const turn = look.plan.offsets[signal.index] / programOf(look.plan, signal).cycle;
    if (look.night) {
      paintDisc(pen, x, y, radius, "#8793a3");
      continue;
    }
    const colour = look.dials ? offsetColour(network.offsetColours, turn) : "#fff";
    if (radius > 1.6) paintDisc(pen, x, y, 1.12 * radius + 0.2, INK);
    paintDisc(pen, x, y, radius, colour);
    if (look.dials && radius >= DIAL_RADIUS) {
      pen.strokeStyle = handColour(turn);
      pen.lineWidth = radius / 4;
      strokeLine(pen, [
        x,
        y,
        x + 0.8 * radius * Math.sin(2 * Math.PI * turn),
        y - 0.8 * radius * Math.cos(2 * Math.PI * turn),
      ]);
    }
  }
}

/**
 * @param {string[]} colours
 * @param {number} turn The offset, in cycles.
 */
export function offsetColour(colours, turn) {
  return colours[Math.round(turn * colours.length) % colours.length];
}

/**
 * Returns a colour that stands out from that of an offset: the wheel is dark around zero.
 * @param {number} turn
 */
export function handColour(turn) {
  return turn < 0.23 || turn > 0.83 ? "#fff" : INK;
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {number} x
 * @param {number} y
 * @param {number} radius
 * @param {string} colour
 */
function paintDisc(pen, x, y, radius, colour) {
  pen.fillStyle = colour;
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.fill();
}
