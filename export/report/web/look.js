import { overlap } from "./network.js";
import { clamp } from "./numbers.js";
import { planOf } from "./plans.js";

/** @import { Edge, Network } from "./network.js" */
/** @import { View } from "./view.js" */

/**
 * @typedef {object} Choice What the reader has chosen to see.
 * @property {"flow" | "queue" | "offset" | "waves"} show
 * @property {boolean} after Whether the offsets are those of the solution, or those before.
 */

export const INK = "#23262e";
export const DROPPED_COLOUR = "#c2379b";
export const LIGHT_COLOURS = { green: "#6fd3a8", yellow: "#f2b91f", red: "#a32b1c" };
/** A signal shows its offset as a clock's hand from this radius on. */
export const DIAL_RADIUS = 4;

/** The sizes and colours of one picture of the map. */
export class Look {
  /**
   * @param {Network} network
   * @param {View} view
   * @param {Choice} choice
   */
  constructor(network, view, choice) {
    this.network = network;
    this.view = view;
    this.show = choice.show;
    this.after = choice.after;
    this.plan = planOf(network, choice.after);
    this.cycle = this.plan.cycle;
    this.night = choice.show === "waves";
    this.ink = this.night ? "#d5dbe3" : INK;
    this.ground = this.night ? "#11161e" : "#f8f7f4";
    this.scale = choice.show === "queue" ? network.queueScale : network.flowScale;
    /** The length of a typical link, in pixels. */
    this.block = network.block * view.zoom;
    /** The width of the thinnest road. */
    this.weight = clamp(Math.sqrt(this.block) / 5.5, 0.45, 3);
    /** Whether there is room to draw the two directions of a road side by side. */
    this.twoWay = this.block > 12;
    this.stopLines = this.block > 22;
    /** Whether signals show their offsets. Among queues, they would draw the eye. */
    this.dials = network.hasOffsets && choice.show !== "queue";
    this.signalRadius = this.fitSignals();
    const box = view.box(20);
    /** The entries in view. */
    this.entries = network.entries.filter((entry) => overlap(entry.box, box));
    this.arrowSize = this.fitArrows();
  }

  /** @param {Edge} edge */
  valueOf(edge) {
    if (this.show !== "queue") return edge.flow;
    return this.after ? edge.queue : edge.queueBefore;
  }

  /**
   * Returns the colour of a class of roads.
   * @param {number} rank
   */
  colourOf(rank) {
    return this.show === "offset" ? "#b4b9c0" : this.scale.colours[rank];
  }

  /**
   * Returns the width of a class of roads.
   * @param {number} rank
   */
  widthOf(rank) {
    const growth = { flow: 0.25, queue: 0.3, offset: 0.05, waves: 0.32 }[this.show];
    return this.weight * (1 + growth * rank);
  }

  /**
   * Returns an edge in pixels, on its side of the road.
   * @param {Edge} edge
   * @param {number} width
   */
  trace(edge, width) {
    const side = this.network.driveOnLeft ? -1 : 1;
    return this.view.trace(edge.points, edge.twin && this.twoWay ? side * (width / 2 + 0.3) : 0);
  }

  /** Returns the size of an entry's arrow, or 0 where arrows would hide the roads. */
  fitArrows() {
    const room = Math.sqrt((this.view.width * this.view.height) / (this.entries.length + 1));
    return room < 30 ? 0 : Math.min(2 + 1.7 * this.weight, room / 12);
  }

  /** Returns the radius of a signal, or 0 where signals would hide the roads. */
  fitSignals() {
    const share = this.network.signals.length / this.network.junctions.length;
    const spacing = this.block / Math.sqrt(Math.max(share, 0.03));
    const radius = Math.min(Math.sqrt(spacing) * 0.62, 8);
    if (this.show === "offset") return Math.max(0.9, Math.min(1.3 * radius, 0.4 * spacing));
    if (this.night) return this.stopLines ? this.weight : 0;
    if (spacing < 16) return 0;
    return this.dials ? radius : 0.7 * radius;
  }
}
