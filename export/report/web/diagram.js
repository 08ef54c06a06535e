// Draws the time-space diagram of a street: distance to the right, time upwards.

import { svg } from "./dom.js";
import { departures, drive, greensAt } from "./drive.js";
import { clamp, distance, figure, roundDown, wrap } from "./numbers.js";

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
    /** The number of cycles shown: one more for a long street. */
    this.cycles = clamp(Math.ceil(this.last.seconds / network.cycle) + 1, 2, 3);
    this.now = svg("path", { class: "now", d: this.eachCycle(0, 0, (t) => `M0 ${this.y(t)}h${this.width}`) });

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
    return tenths(this.height * (1 - seconds / (this.cycles * this.network.cycle)));
  }

  /**
   * Repeats a shape in every cycle in which some of it can be seen.
   * @param {number} start The earliest time of the shape.
   * @param {number} length The time that it spans.
   * @param {(start: number) => string} shape
   */
  eachCycle(start, length, shape) {
    const { cycle } = this.network;
    const before = Math.min(Math.ceil(length / cycle), 50);
    return Array.from({ length: before + this.cycles }, (_, i) =>
      shape(wrap(start, cycle) + (i - before) * cycle),
    ).join("");
  }

  /** @param {Stop} stop */
  reds(stop) {
    const { cycle } = this.network;
    const greens = greensAt(stop, this.after);
    return greens
      .map(({ start, length }) => {
        const red = Math.min(...greens.map((next) => wrap(next.start - start, cycle) || cycle)) - length;
        return this.eachCycle(start + length, red, (t) => `M${this.x(stop)} ${this.y(t)}V${this.y(t + red)}`);
      })
      .join("");
  }

  /** Returns the stretches of time in which a car leaves one signal on green and reaches the next on green. */
  bands() {
    const { stops } = this.street;
    return stops
      .slice(1)
      .flatMap((to, i) => {
        const [left, right, travel] = [this.x(stops[i]), this.x(to), to.seconds - stops[i].seconds];
        return this.passing(stops[i], to, travel).map(({ start, length }) =>
          this.eachCycle(
            start,
            travel + length,
            (t) =>
              `M${left} ${this.y(t)}V${this.y(t + length)}L${right} ${this.y(t + travel + length)}V${this.y(t + travel)}z`,
          ),
        );
      })
      .join("");
  }

  /**
   * @param {Stop} from
   * @param {Stop} to
   * @param {number} travel
   */
  passing(from, to, travel) {
    const { cycle } = this.network;
    const windows = [];
    for (const leaving of greensAt(from, this.after)) {
      for (const arriving of greensAt(to, this.after)) {
        const lag = wrap(arriving.start - travel - leaving.start, cycle);
        for (const opens of [lag, lag - cycle]) {
          const length = Math.min(leaving.length, opens + arriving.length) - Math.max(0, opens);
          if (length > 0) windows.push({ start: leaving.start + Math.max(0, opens), length });
        }
      }
    }
    return windows;
  }

  cars() {
    const { street, after } = this;
    return departures(street, after, CARS)
      .map((start) => {
        const trip = drive(street, this.network.cycle, after, start);
        return this.eachCycle(start, trip[trip.length - 1].leaves - start, (t) => {
          const corners = trip.map(
            ({ reaches, leaves }, i) =>
              `${this.x(street.stops[i])} ${this.y(t + reaches - start)}V${this.y(t + leaves - start)}`,
          );
          return `M${corners.join("L")}`;
        });
      })
      .join("");
  }

  axes() {
    const parts = [];
    for (let i = 0; i <= this.cycles; i++) {
      const y = this.y(i * this.network.cycle);
      parts.push(svg("path", { class: "grid", d: `M-4 ${y}H${this.width}` }));
      parts.push(svg("text", { x: -8, y: y + 4, "text-anchor": "end" }, `${figure(i * this.network.cycle)} s`));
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
