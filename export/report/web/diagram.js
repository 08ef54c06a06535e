// Draws the time-space diagram of a street: distance to the right, time upwards.

import { svg } from "./dom.js";
import { departures, drive, greensAt, lightAt, MOST_CYCLES } from "./drive.js";
import { cycleOf } from "./network.js";
import { clamp, distance, figure, roundDown } from "./numbers.js";

/** @import { Junction, Network } from "./network.js" */
/** @import { Stop, Street } from "./streets.js" */

const MARGINS = { left: 44, right: 12, top: 20, bottom: 20 };
/** The cars that are drawn for each cycle. */
const CARS = 3;
/** A generous width of a letter, by which names are kept apart. */
const LETTER_WIDTH = 6;

export class Diagram {
  /**
   * @param {SVGSVGElement} element
   * @param {Network} network
   * @param {Street} street
   * @param {boolean} after
   */
  constructor(element, network, street, after) {
    this.network = network;
    this.street = street;
    this.after = after;
    this.width = Math.max(1, element.clientWidth - MARGINS.left - MARGINS.right);
    this.height = Math.max(1, element.clientHeight - MARGINS.top - MARGINS.bottom);
    this.last = street.stops[street.stops.length - 1];
    this.cycle = cycleOf(network, after);
    /** The number of cycles shown: one more for a long street. */
    this.cycles = clamp(Math.ceil(this.last.seconds / this.cycle) + 1, 2, 3);
    this.end = this.cycles * this.cycle;
    const marks = Array.from({ length: this.cycles }, (_, i) => `M0 ${this.y(i * this.cycle)}h${this.width}`);
    this.now = svg("path", { class: "now", d: marks.join("") });

    const barWidth = clamp(this.width / street.stops.length / 5, 1.5, 4.5);
    const plot = svg(
      "svg",
      { x: -4, width: this.width + 8, height: this.height, viewBox: `-4 0 ${this.width + 8} ${this.height}` },
      svg("path", { class: "band", d: this.bands() }),
      svg("path", { class: "green", d: street.stops.map((stop) => `M${this.x(stop)} 0v${this.height}`).join("") }),
      svg("path", { class: "car", d: this.cars() }),
      svg("path", { class: "red", d: street.stops.map((stop) => this.reds(stop)).join(""), "stroke-width": barWidth }),
      this.now,
    );
    element.replaceChildren(
      svg("g", { transform: `translate(${MARGINS.left} ${MARGINS.top})` }, ...this.axes(), ...this.names(), plot),
    );
  }

  /** @param {number} seconds */
  setTime(seconds) {
    this.now.setAttribute("transform", `translate(0 ${this.y(seconds) - this.y(0)})`);
  }

  /**
   * A network without lengths is laid out by travel times.
   * @param {Stop} stop
   */
  x(stop) {
    const { metres, seconds } = this.last;
    return tenths(this.width * (metres ? stop.metres / metres : stop.seconds / (seconds || 1)));
  }

  /** @param {number} seconds */
  y(seconds) {
    return tenths(this.height * (1 - seconds / this.end));
  }

  /** @param {Stop} stop */
  reds(stop) {
    const { cycle } = lightAt(stop, this.after);
    const greens = greensAt(stop, this.after, -cycle, this.end + cycle);
    if (!greens.length) return `M${this.x(stop)} 0v${this.height}`;
    return greens
      .slice(1)
      .map(({ start }, i) => `M${this.x(stop)} ${this.y(greens[i].start + greens[i].length)}V${this.y(start)}`)
      .join("");
  }

  /** Returns the stretches of time in which a car leaves one signal on green and reaches the next on green. */
  bands() {
    const { street, after } = this;
    return street.stops
      .slice(1)
      .flatMap((to, i) => {
        const from = street.stops[i];
        const [left, right, travel] = [this.x(from), this.x(to), to.seconds - from.seconds];
        return greensAt(from, after, -travel, this.end).flatMap(({ start, length }) =>
          greensAt(to, after, start + travel, start + length + travel).map((arriving) => {
            const opens = Math.max(start, arriving.start - travel);
            const closes = Math.min(start + length, arriving.start + arriving.length - travel);
            return `M${left} ${this.y(opens)}V${this.y(closes)}L${right} ${this.y(closes + travel)}V${this.y(opens + travel)}z`;
          }),
        );
      })
      .join("");
  }

  /** Goes back through the cycles of the first signal, until its cars have left the street by time zero. */
  cars() {
    const { street, after } = this;
    const { cycle } = lightAt(street.stops[0], after);
    const paths = [];
    for (const start of departures(street, after, CARS)) {
      for (let i = 0; i < MOST_CYCLES; i++) {
        const trip = drive(street, after, start + (Math.ceil((this.end - start) / cycle) - 1 - i) * cycle);
        if (trip[trip.length - 1].leaves < 0) break;
        const corners = trip.map((at, k) => `${this.x(street.stops[k])} ${this.y(at.reaches)}V${this.y(at.leaves)}`);
        paths.push(`M${corners.join("L")}`);
      }
    }
    return paths.join("");
  }

  axes() {
    const parts = [];
    for (let i = 0; i <= this.cycles; i++) {
      const y = this.y(i * this.cycle);
      parts.push(svg("path", { class: "grid", d: `M-4 ${y}H${this.width}` }));
      parts.push(svg("text", { x: -8, y: y + 4, "text-anchor": "end" }, `${figure(i * this.cycle)} s`));
    }
    const { metres } = this.last;
    const step = metres && roundDown(metres / Math.max(1, this.width / 170));
    const end = step ? metres : -1; // A street of no length has no marks.
    for (let at = 0; at <= end; at += step) {
      const x = (this.width * at) / metres;
      parts.push(svg("path", { class: "grid", d: `M${x} ${this.height}v4` }));
      parts.push(
        svg("text", { x, y: this.height + 16, "text-anchor": x > this.width - 20 ? "end" : "middle" }, distance(at)),
      );
    }
    return parts;
  }

  /** Names the cross streets, as many as fit. */
  names() {
    const crossing = this.crossStreets();
    const parts = [];
    let free = -MARGINS.left;
    for (const stop of this.street.stops) {
      const letters = [...(crossing.get(stop.edge.to) || (this.street.name ? "" : stop.edge.to.id))];
      const name = letters.length > 20 ? `${letters.slice(0, 19).join("")}…` : letters.join("");
      const half = (Math.min(letters.length, 20) * LETTER_WIDTH) / 2;
      const x = clamp(this.x(stop), half - MARGINS.left / 4, this.width + MARGINS.right - half);
      if (!name || x - half < free) continue;
      free = x + half + 6;
      parts.push(
        svg("text", { x, y: -9, "text-anchor": "middle" }, name),
        svg("path", { class: "grid", d: `M${this.x(stop)} -6v6` }),
      );
    }
    return parts;
  }

  crossStreets() {
    /** @type {Map<Junction, string>} */
    const names = new Map(this.street.stops.map((stop) => [stop.edge.to, ""]));
    for (const { name, from, to } of this.network.edges) {
      if (!name || name === this.street.name) continue;
      if (names.has(from)) names.set(from, name);
      if (names.has(to)) names.set(to, name);
    }
    return names;
  }
}

/** @param {number} x */
function tenths(x) {
  return Math.round(10 * x) / 10;
}
