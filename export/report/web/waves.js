// Plays the cycle back. A point of a road is lit while a car that drove on from
// there would meet green at the next signal. Where the offsets make a green
// wave, the light therefore runs on through the junctions.
//
// The roads are rasterised once for a view, into pixels that each know their
// place in the cycle. A frame only looks up their colours, so its cost does not
// grow with the network.

import { clamp, wrap } from "./numbers.js";
import { movementOf, programOf, shown } from "./plans.js";
import { BATCH } from "./roads.js";
import { along, lengthOf } from "./view.js";

/** @import { Edge, Junction } from "./network.js" */
/** @import { Look } from "./look.js" */
/** @import { Job } from "./roads.js" */

/** The moments in a cycle; a power of two. */
const MOMENTS = 1024;
/** The shades from unlit to lit. */
const SHADES = 32;
/** A long stretch is rasterised in pieces of this many pixels, which have tight boxes. */
const PIECE = 12;

export const WAVE_COLOURS = { road: [52, 62, 77], lit: [92, 255, 196], stop: [232, 72, 52] };

/**
 * @typedef {object} Brush What a stroke leaves in its pixels.
 * @property {number} radius
 * @property {number} pattern Where the greens of its signal start in the table of patterns.
 * @property {number} palette Where its shades start in the table of colours.
 */

export class Waves {
  /** @param {Look} look */
  constructor(look) {
    this.look = look;
    /** Pixels of the image to a pixel of the page: sharp, but no more than a frame can fill. */
    this.density = Math.min(devicePixelRatio, Math.sqrt(2e6 / (look.view.width * look.view.height)));
    this.image = new ImageData(Math.ceil(look.view.width * this.density), Math.ceil(look.view.height * this.density));
    const size = this.image.width * this.image.height;
    this.cover = new Uint8Array(size);
    this.moment = new Uint16Array(size);
    this.pattern = new Uint32Array(size);
    this.palette = new Uint16Array(size);
    /** The pixels that any road covers. */
    this.covered = new Uint32Array(size);
    this.count = 0;
    /** The shade at each moment, for each sequence of greens. The first is never lit. */
    this.patterns = new Uint8Array(16 * MOMENTS);
    /** @type {Map<string, number>} */
    this.patternAt = new Map([["", 0]]);
    this.colours = waveColours(look.scale.colours.length);
  }

  /**
   * @param {Edge[][]} classes
   * @returns {Job}
   */
  *rasterise(classes) {
    for (const [rank, edges] of classes.entries()) {
      for (const [i, edge] of edges.entries()) {
        if (i % BATCH === 0) yield;
        this.addRoad(edge, rank);
      }
    }
    if (this.look.stopLines) {
      for (const [rank, edges] of classes.entries()) {
        for (const [i, edge] of edges.entries()) {
          if (i % BATCH === 0) yield;
          if (edge.signal && this.repeatsOf(edge.signal)) this.addStopLine(edge, rank, classes.length);
        }
      }
    }
    // In the order of memory, a frame reads them several times as fast.
    for (let pixel = 0; pixel < this.cover.length; pixel++) {
      if (pixel % 200000 === 0) yield;
      if (this.cover[pixel]) this.covered[this.count++] = pixel;
    }
  }

  /**
   * Returns the pattern of the next signal on an edge's street, and the moment
   * of that pattern at which a car arrives that leaves the edge's end at time zero.
   * @param {Edge} edge
   */
  signalAhead(edge) {
    const { cycle, plan } = this.look;
    let time = 0;
    for (let steps = 0; !edge.signal && edge.next && steps < 50; steps++) {
      edge = edge.next;
      time += edge.time;
    }
    const own = edge.signal ? shown(plan, movementOf(edge, edge.next)).greens : [];
    const first = own[0]?.start ?? 0;
    const repeats = edge.signal ? this.repeatsOf(edge.signal) : 0;
    const greens = Array.from({ length: repeats }, (_, i) => first - (i * cycle) / repeats).flatMap((zero) =>
      own.map((green) => [wrap(green.start - zero, cycle), green.length].map((t) => Math.round((t / cycle) * MOMENTS))),
    );
    return { pattern: this.patternOf(greens), moment: ((time - first) / cycle) * MOMENTS };
  }

  /**
   * Returns how often a signal repeats in the common cycle, or 0 if it drifts against it.
   * @param {Junction} signal
   */
  repeatsOf(signal) {
    const repeats = this.look.cycle / programOf(this.look.plan, signal).cycle;
    return repeats < MOMENTS && Math.abs(repeats - Math.round(repeats)) < 1e-6 ? Math.round(repeats) : 0;
  }

  /**
   * A green is brightest at its start, so that a wave has a head and a tail.
   * @param {number[][]} greens The start and the length of each, in moments.
   */
  patternOf(greens) {
    const key = greens.join();
    let at = this.patternAt.get(key);
    if (at !== undefined) return at;
    at = this.patternAt.size * MOMENTS;
    this.patternAt.set(key, at);
    if (at === this.patterns.length) {
      const grown = new Uint8Array(2 * at);
      grown.set(this.patterns);
      this.patterns = grown;
    }
    for (const [start, length] of greens) {
      for (let i = 0; i < length; i++)
        this.patterns[at + ((start + i) % MOMENTS)] = (SHADES - 1) * (1 - (0.55 * i) / length);
    }
    return at;
  }

  /**
   * @param {Edge} edge
   * @param {number} rank
   */
  addRoad(edge, rank) {
    const width = this.look.widthOf(rank);
    const line = this.look.trace(edge, width);
    const { pattern, moment } = this.signalAhead(edge);
    const brush = { radius: width / 2, pattern, palette: rank * SHADES };
    const length = lengthOf(line);
    const perPixel = ((edge.time / this.look.cycle) * MOMENTS) / (length || 1);
    let left = length;
    for (let i = 2; i < line.length; i += 2) {
      const [x, y] = [line[i - 2], line[i - 1]];
      const [dx, dy] = [line[i] - x, line[i + 1] - y];
      const step = Math.hypot(dx, dy);
      const pieces = Math.ceil(step / PIECE);
      for (let k = 0; k < pieces; k++) {
        const start = moment + perPixel * (left - (step * k) / pieces);
        this.addPiece(
          x + (dx * k) / pieces,
          y + (dy * k) / pieces,
          dx / pieces,
          dy / pieces,
          start,
          (-perPixel * step) / pieces,
          brush,
        );
      }
      left -= step;
    }
  }

  /**
   * Adds a bar across the end of an approach, which shows only during its red.
   * @param {Edge} edge
   * @param {number} rank
   * @param {number} palette
   */
  addStopLine(edge, rank, palette) {
    const width = this.look.widthOf(rank);
    const line = this.look.trace(edge, width);
    const back = 2 + 2.6 * this.look.weight;
    const length = lengthOf(line);
    if (length < 2 * back) return;
    const { x, y, angle } = along(line, length - back);
    const { pattern, moment } = this.signalAhead(edge);
    const [dx, dy] = [-width * Math.sin(angle), width * Math.cos(angle)];
    this.addPiece(x - dx / 2, y - dy / 2, dx, dy, moment, 0, {
      radius: 0.55 * this.look.weight,
      pattern,
      palette: palette * SHADES,
    });
  }

  /**
   * Rasterises a short straight piece, along which the moment changes evenly.
   * @param {number} x
   * @param {number} y
   * @param {number} dx
   * @param {number} dy
   * @param {number} moment
   * @param {number} change
   * @param {Brush} brush
   */
  addPiece(x, y, dx, dy, moment, change, brush) {
    const { density, cover } = this;
    const { width, height } = this.image;
    const reach = brush.radius * density + 0.5;
    x = x * density - 0.5;
    y = y * density - 0.5;
    dx *= density;
    dy *= density;
    const square = dx * dx + dy * dy || 1;
    const left = Math.max(0, Math.ceil(Math.min(x, x + dx) - reach));
    const right = Math.min(width - 1, Math.max(x, x + dx) + reach);
    const bottom = Math.min(height - 1, Math.max(y, y + dy) + reach);
    for (let row = Math.max(0, Math.ceil(Math.min(y, y + dy) - reach)); row <= bottom; row++) {
      for (let column = left; column <= right; column++) {
        const share = clamp(((column - x) * dx + (row - y) * dy) / square, 0, 1);
        const offX = column - x - share * dx;
        const offY = row - y - share * dy;
        const covering = 255 * Math.min(1, reach - Math.sqrt(offX * offX + offY * offY));
        const pixel = row * width + column;
        if (covering < 1 || covering < 0.7 * cover[pixel]) continue;
        cover[pixel] = Math.max(cover[pixel], covering);
        this.moment[pixel] = Math.floor(moment + share * change) & (MOMENTS - 1);
        this.pattern[pixel] = brush.pattern;
        this.palette[pixel] = brush.palette;
      }
    }
  }

  /**
   * Returns the image at a time of the cycle.
   * @param {number} seconds
   */
  frame(seconds) {
    const { covered, cover, moment, pattern, patterns, palette, colours, count } = this;
    const now = Math.floor((seconds / this.look.cycle) * MOMENTS);
    const pixels = new Uint32Array(this.image.data.buffer);
    for (let i = 0; i < count; i++) {
      const pixel = covered[i];
      const shade = patterns[pattern[pixel] + ((moment[pixel] + now) & (MOMENTS - 1))];
      pixels[pixel] = colours[palette[pixel] + shade] | (cover[pixel] << 24);
    }
    return this.image;
  }
}

/**
 * Returns the shades of each class of roads, brighter with more flow, and then
 * those of the stop lines, as little-endian pixels without alpha.
 * @param {number} classes
 */
function waveColours(classes) {
  const { road, lit, stop } = WAVE_COLOURS;
  return Uint32Array.from({ length: (classes + 1) * SHADES }, (_, i) => {
    const rank = Math.floor(i / SHADES);
    const shade = (i % SHADES) / (SHADES - 1);
    const strength = shade * (0.35 + (0.65 * rank) / (classes - 1));
    const [red, green, blue] =
      rank === classes ? (shade ? lit : stop) : road.map((dark, k) => dark + strength * (lit[k] - dark));
    return red | (green << 8) | (blue << 16);
  });
}
