// Draws the time-space diagram of a corridor, as the package timespace does.
// It takes no style from the page, so that it can be saved as it is.

import { bandsOf, meanLinkBand, repeat } from "./bands.js";
import { svg } from "./dom.js";
import { INK, LIGHT_COLOURS } from "./look.js";
import { clamp, inSeconds, spansInWords } from "./numbers.js";
import { shown } from "./plans.js";

/** @import { Band } from "./bands.js" */
/** @import { Corridor, Stop } from "./corridor.js" */
/** @import { Attributes } from "./dom.js" */
/** @import { Network } from "./network.js" */
/** @import { Plan, Span } from "./plans.js" */

const [HEAD_HEIGHT, FOOT_HEIGHT, PANEL_HEIGHT] = [34, 58, 500];
const PLOT = { left: 84, right: 26, top: 66, height: 310 };
const [CROSSING_SPACING, MOST_LETTERS, BAR_WIDTH] = [32, 17, 3];
/** A panel has another beside it only at this width, and at so many times what its labels need. */
const [LEAST_PANEL, ROOMY] = [480, 1.25];
/** Those of the way out and of the way back. */
const DIRECTION_COLOURS = ["#08795d", "#2b55b0"];
const SMALL = { fill: "#5d636e", "font-size": 11 };
const HALO = { stroke: "#fff", "stroke-width": 3, "stroke-linejoin": "round", "paint-order": "stroke" };
const RULE = { stroke: "#deddd7" };
const KEY =
  "Bars show the green, yellow and red of each direction. Bands are in seconds, at free-flow speed and with no queues.";

/**
 * Returns a panel for each plan, on the same axes: side by side if they fit.
 * @param {Network} network
 * @param {Corridor} corridor
 * @param {number} available The width, which a corridor of many signals exceeds.
 */
export function drawDiagram({ plans, credits }, corridor, available) {
  const least = PLOT.left + PLOT.right + CROSSING_SPACING * corridor.crossings.length;
  const columns = plans.length * Math.max(ROOMY * least, LEAST_PANEL) <= available ? plans.length : 1;
  const width = Math.max(available, least);
  const height = HEAD_HEIGHT + (PANEL_HEIGHT * plans.length) / columns + FOOT_HEIGHT;
  const cycle = Math.max(...plans.flatMap((plan) => cyclesAlong(plan, corridor)));
  const { stops } = corridor.directions[0];
  const cycles = clamp(Math.ceil(stops[stops.length - 1].seconds / cycle) + 1, 2, 4);
  const panels = plans.map((plan, i) => {
    const left = ((i % columns) * width) / columns + PLOT.left;
    const top = HEAD_HEIGHT + Math.floor(i / columns) * PANEL_HEIGHT + PLOT.top;
    return new Panel(corridor, plan, { left, top, width: width / columns - PLOT.left - PLOT.right, cycle, cycles });
  });
  const font = "Liberation Sans, Arial, Helvetica, Roboto, sans-serif";
  return svg(
    "svg",
    { width, height, viewBox: `0 0 ${width} ${height}`, "font-family": font },
    svg("rect", { width, height, fill: "#fff" }),
    write(12, 22, corridor.name, { "font-size": 16, "font-weight": "bold" }),
    ...panels.map((panel) => panel.draw()),
    ...[KEY, ...credits].map((line, i) =>
      write(12, height - FOOT_HEIGHT + 16 * (i + 1), line, { ...SMALL, class: "note" }),
    ),
  );
}

/**
 * @param {Plan} plan
 * @param {Corridor} corridor
 */
function cyclesAlong(plan, { crossings }) {
  return crossings.map((stop) => shown(plan, stop.movement).cycle);
}

/**
 * @param {number} x
 * @param {number} y
 * @param {string} words
 * @param {Attributes} style
 */
function write(x, y, words, style) {
  return svg("text", { x, y, fill: INK, "font-size": 11, ...style }, words);
}

/** The diagram of one plan: distance runs to the right, and time upwards. */
class Panel {
  /**
   * @param {Corridor} corridor
   * @param {Plan} plan
   * @param {Record<"left" | "top" | "width" | "cycle" | "cycles", number>} plot
   */
  constructor(corridor, plan, plot) {
    this.corridor = corridor;
    this.plan = plan;
    this.plot = plot;
    this.end = plot.cycles * plot.cycle;
    this.bands = corridor.directions.map(({ stops }) => bandsOf(plan, stops));
  }

  /** @param {Stop} stop */
  x(stop) {
    return this.plot.left + (this.plot.width * stop.at) / Math.max(this.corridor.length, 1e-9);
  }

  /** @param {number} seconds */
  y(seconds) {
    return this.plot.top + PLOT.height * (1 - seconds / this.end);
  }

  draw() {
    const { left, top, width, cycle, cycles } = this.plot;
    const axis = Array.from({ length: 2 * cycles + 1 }, (_, half) => (half * cycle) / 2).flatMap((t) => [
      svg("path", { d: `M${left - 8} ${this.y(t)}H${left + width}`, ...RULE }),
      write(left - 12, this.y(t) + 4, inSeconds(t), { ...SMALL, "text-anchor": "end" }),
    ]);
    const clipped = { x: left, y: top, width, height: PLOT.height, viewBox: `${left} ${top} ${width} ${PLOT.height}` };
    return svg(
      "g",
      {},
      ...this.heading(),
      ...axis,
      svg("svg", clipped, ...this.bands.flatMap((bands, way) => bands.map((band) => this.band(band, way)))),
      ...this.corridor.directions.flatMap(({ stops }, way) => stops.map((stop) => this.bar(stop, way))),
      ...this.bands.flatMap((bands, way) => bands.map((band) => this.widthLabel(band, way))),
      ...this.crossings(),
    );
  }

  heading() {
    const { plan, corridor } = this;
    const [left, top] = [this.plot.left - PLOT.left + 12, this.plot.top];
    const [least, most] = [Math.min, Math.max].map((extreme) => inSeconds(extreme(...cyclesAlong(plan, corridor))));
    const cycle = least === most ? `cycle ${most}` : `cycles of ${least} to ${most}`;
    const verdicts = corridor.directions.map(({ name, stops }, way) => {
      const [first] = this.bands[way];
      const whole =
        first?.stops.length === stops.length ? `through band ${inSeconds(first.length)}` : "no through band";
      const words = `${"→←"[way]} ${name}: ${whole}, mean link band ${Math.round(meanLinkBand(plan, stops))} s`;
      return write(left, top - 30 + 16 * way, words, { fill: DIRECTION_COLOURS[way], "font-size": 12 });
    });
    return [write(left, top - 48, `${plan.name}, ${cycle}`, { "font-size": 14, "font-weight": "bold" }), ...verdicts];
  }

  /**
   * @param {Band} band
   * @param {number} way
   */
  band(band, way) {
    const { stops } = band;
    const [first, last] = [stops[0], stops[stops.length - 1]];
    /** @param {number} t */
    const side = (t) => stops.map((stop) => `${this.x(stop)} ${this.y(t + stop.seconds - first.seconds)}`);
    const outlines = repeat([band], band.period, first.seconds - last.seconds, this.end).map(
      ({ start, length }) => `M${[...side(start), ...side(start + length).toReversed()].join(" ")}z`,
    );
    const tip = `A band of ${inSeconds(band.length)} from ${first.name} to ${last.name}`;
    const style = { fill: DIRECTION_COLOURS[way], "fill-opacity": 0.25 };
    return svg("path", { d: outlines.join(""), ...style }, svg("title", {}, tip));
  }

  /**
   * Puts the lights of each direction on the side from which it comes.
   * @param {Stop} stop
   * @param {number} way
   */
  bar(stop, way) {
    const { directions } = this.corridor;
    const { cycle, greens, yellows } = shown(this.plan, stop.movement);
    const left = this.x(stop) + (way - directions.length / 2) * BAR_WIDTH;
    /**
     * @param {Span[]} spans
     * @param {string} fill
     */
    const paint = (spans, fill) => {
      const bars = repeat(spans, cycle, 0, this.end).map(
        ({ start, length }) =>
          `M${left} ${this.y(Math.min(start + length, this.end))}h${BAR_WIDTH}V${this.y(Math.max(start, 0))}H${left}z`,
      );
      return svg("path", { d: bars.join(""), fill });
    };
    return svg(
      "g",
      {},
      svg("title", {}, `${directions[way].name} at ${stop.name}: green ${spansInWords(greens)}`),
      paint([{ start: 0, length: cycle }], LIGHT_COLOURS.red),
      paint(yellows, LIGHT_COLOURS.yellow),
      paint(greens, LIGHT_COLOURS.green),
    );
  }

  /**
   * Labels a band in its longest block: low in the plot for the way out, and high for the way back.
   * @param {Band} band
   * @param {number} way
   */
  widthLabel({ stops, start, length, period }, way) {
    const blocks = stops.slice(1).map((stop, i) => Math.abs(stop.at - stops[i].at));
    const [from, to] = stops.slice(blocks.indexOf(Math.max(...blocks)));
    const margin = this.end / 30;
    const middle = start + length / 2 + (from.seconds + to.seconds) / 2 - stops[0].seconds;
    let t = middle - period * Math.floor((middle - margin) / period);
    if (way) t += period * Math.floor((this.end - margin - t) / period);
    const style = { fill: DIRECTION_COLOURS[way], "font-weight": "bold", "text-anchor": "middle" };
    return write((this.x(from) + this.x(to)) / 2, this.y(t) + 4, inSeconds(length), { ...style, ...HALO });
  }

  /** Writes each signal's offset, place and cross street, moved aside where signals crowd. */
  crossings() {
    const { left, top, width } = this.plot;
    const { crossings, byTime } = this.corridor;
    const bottom = top + PLOT.height;
    const captions = ["Offset, s", byTime ? "Drive, s" : "Metres"].map((caption, row) =>
      write(left - 20, bottom + 22 + 14 * row, caption, { ...SMALL, "text-anchor": "end" }),
    );
    let x = -Infinity;
    const labels = crossings.flatMap((stop, i) => {
      x = Math.max(
        x + CROSSING_SPACING,
        Math.min(this.x(stop), left + width - CROSSING_SPACING * (crossings.length - 1 - i)),
      );
      const offset = Math.round(this.plan.offsets[stop.signal.index]) % Math.max(1, Math.round(shown(this.plan, stop.movement).cycle));
      const letters = [...stop.name];
      const name = letters.length > MOST_LETTERS ? `${letters.slice(0, MOST_LETTERS - 1).join("")}…` : stop.name;
      return [
        svg("path", { d: `M${this.x(stop)} ${bottom}L${x} ${bottom + 11}`, ...RULE }),
        write(x, bottom + 22, String(offset), { "font-weight": "bold", "text-anchor": "middle" }),
        write(x, bottom + 36, String(Math.round(stop.at)), { ...SMALL, "font-size": 10, "text-anchor": "middle" }),
        write(x + 3, bottom + 46, name, { "text-anchor": "end", transform: `rotate(-42 ${x + 3} ${bottom + 46})` }),
      ];
    });
    return [...captions, ...labels];
  }
}
