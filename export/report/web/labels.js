// Writes street names along the roads.

import { along, lengthOf } from "./view.js";

/** @import { Edge } from "./network.js" */
/** @import { Look } from "./look.js" */
/** @import { Job } from "./roads.js" */

/** Names appear once a typical link is this many pixels long. */
const LABEL_BLOCK = 30;
/** The side of the squares that a label takes for itself. */
const LABEL_CELL = 12;
const LONGEST_LABEL = 220;
/** The least distance between two labels of one name. */
const LABEL_SPACING = 520;

/**
 * Labels the busiest roads first, wherever a name fits beside a straight stretch.
 * @param {CanvasRenderingContext2D} pen
 * @param {Look} look
 * @param {Edge[][]} classes
 * @returns {Job}
 */
export function* paintLabels(pen, look, classes) {
  if (look.block < LABEL_BLOCK) return;
  pen.font = `11px ${getComputedStyle(document.body).fontFamily}`;
  pen.textAlign = "center";
  pen.lineJoin = "round";
  pen.lineWidth = 3;
  pen.strokeStyle = look.ground;
  pen.fillStyle = look.night ? "#9aa5b4" : "#454b56";
  /** @type {Set<number>} */
  const taken = new Set();
  /** @type {Map<string, {x: number, y: number}[]>} */
  const written = new Map();
  for (const [i, edge] of classes.flat().toReversed().entries()) {
    if (i % 50 === 0) yield;
    const others = written.get(edge.name) ?? [];
    const [x, y] = [look.view.across(edge.to.x), look.view.down(edge.to.y)];
    if (!edge.name || others.some((other) => Math.hypot(other.x - x, other.y - y) < LABEL_SPACING)) continue;
    const width = pen.measureText(edge.name).width;
    const place = width < LONGEST_LABEL && labelPlace(look, edge, width);
    if (!place) continue;
    const cells = cellsUnder(place, width);
    if (cells.some((cell) => taken.has(cell))) continue;
    for (const cell of cells) taken.add(cell);
    written.set(edge.name, [...others, place]);
    pen.save();
    pen.translate(place.x, place.y);
    pen.rotate(place.angle);
    pen.strokeText(edge.name, 0, 4);
    pen.fillText(edge.name, 0, 4);
    pen.restore();
  }
}

/**
 * Returns the middle and the slant of a label above an edge and the next
 * few, or null if it has no room.
 * @param {Look} look
 * @param {Edge} edge
 * @param {number} width
 */
function labelPlace(look, edge, width) {
  const line = look.view.trace(edge.points);
  const room = width + 14;
  for (
    let next = edge.next, count = 0;
    next?.name === edge.name && count < 8 && lengthOf(line) < room;
    next = next.next, count++
  ) {
    line.push(...look.view.trace(next.points).slice(2));
  }
  const length = lengthOf(line);
  if (length < room) return null;
  const start = along(line, (length - width) / 2);
  const end = along(line, (length + width) / 2);
  /** @param {{x: number, y: number}} at */
  const inView = (at) => Math.min(at.x, at.y, look.view.width - at.x, look.view.height - at.y) > 20;
  if (!inView(start) || !inView(end) || Math.hypot(end.x - start.x, end.y - start.y) < 0.97 * width) return null;
  const angle = Math.atan((end.y - start.y) / (end.x - start.x));
  const lift = 7 + Math.max(2 * look.weight, look.signalRadius);
  return {
    x: (start.x + end.x) / 2 + lift * Math.sin(angle),
    y: (start.y + end.y) / 2 - lift * Math.cos(angle),
    angle,
  };
}

/**
 * @param {{x: number, y: number, angle: number}} place
 * @param {number} width
 */
function cellsUnder({ x, y, angle }, width) {
  const cells = [];
  for (let step = -width / 2; step <= width / 2; step += LABEL_CELL / 3) {
    const column = Math.round((x + step * Math.cos(angle)) / LABEL_CELL);
    const row = Math.round((y + step * Math.sin(angle)) / LABEL_CELL);
    cells.push(row * 4096 + column);
  }
  return cells;
}
