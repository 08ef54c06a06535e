// Explains the colours and marks of the map.

import { byId, html, svg } from "./dom.js";
import { DROPPED_COLOUR, INK } from "./look.js";
import { handColour, offsetColour } from "./marks.js";
import { figure } from "./numbers.js";
import { planOf } from "./plans.js";
import { WAVE_COLOURS } from "./waves.js";

/** @import { Choice, Look } from "./look.js" */
/** @import { Network, Scale } from "./network.js" */

/**
 * @param {Network} network
 * @param {Choice} choice
 */
export function legendOf(network, { show, after }) {
  const entry = named("entry-key", markKey("Entry", svg("path", { d: "M17 7 5 12.5 8 7 5 1.5z", fill: INK })));
  if (show === "waves") return [...waveKeys(), entry];
  const when = network.solved ? ` (${planOf(network, after).name.toLowerCase()})` : "";
  const signal = markKey("Signal", svg("circle", { cx: 11, cy: 7, r: 5, fill: "#fff", stroke: INK }));
  const dropped = svg("path", { d: "M0 7h4m2 0h4M15 4l6 6m0-6-6 6", stroke: DROPPED_COLOUR, "stroke-width": 1.6 });
  return [
    show === "flow" ? scaleKey("Vehicles an hour", network.flowScale) : "",
    show === "queue" ? scaleKey(`Mean queue${when}, vehicles`, network.queueScale) : "",
    named("signal-key", network.hasOffsets && show !== "queue" ? offsetKey(network, after) : signal),
    entry,
    network.dropped.length ? markKey("Dropped", dropped) : "",
  ];
}

/**
 * Names a key whose marks are drawn only where they have room.
 * @param {"signal-key" | "entry-key"} id
 * @param {HTMLElement} key
 */
function named(id, key) {
  key.id = id;
  return key;
}

/** @param {Look} look */
export function fadeAbsentKeys(look) {
  for (const [id, size] of Object.entries({ "signal-key": look.signalRadius, "entry-key": look.arrowSize })) {
    const key = byId(id, HTMLElement);
    key.classList.toggle("absent", !size);
    key.title = size ? "" : "Zoom in to see these";
  }
}

/**
 * @param {string} caption
 * @param {Scale} scale
 */
function scaleKey(caption, { colours, breaks, most }) {
  const step = 36;
  const bars = colours.map((fill, i) =>
    svg("rect", { x: i * step, y: 7 - 0.7 * i, width: step - 1, height: 4 + 1.4 * i, fill }),
  );
  const marks = most > breaks[breaks.length - 1] ? [...breaks, most] : breaks;
  const figures = marks.map((value, i) => svg("text", { x: (i + 1) * step, y: 28 }, figure(value)));
  return html(
    "div",
    {},
    caption,
    svg("svg", { width: step * (colours.length + 0.4), height: 30 }, ...bars, ...figures),
  );
}

/**
 * @param {Network} network
 * @param {boolean} after
 */
function offsetKey(network, after) {
  const dials = 8;
  const step = 19;
  const parts = Array.from({ length: dials }, (_, i) => {
    const turn = i / dials;
    return svg(
      "g",
      { transform: `translate(${7 + i * step} 9)` },
      svg("circle", { r: 6.5, fill: offsetColour(network.offsetColours, turn), stroke: INK }),
      svg("path", {
        d: "M0 0v-5",
        transform: `rotate(${360 * turn})`,
        stroke: handColour(turn),
        "stroke-width": 1.6,
        "stroke-linecap": "round",
      }),
      i % 2 ? "" : svg("text", { y: 19 }, figure(turn * planOf(network, after).cycle)),
    );
  });
  return html("div", {}, "Offset, s", svg("svg", { width: dials * step, height: 30 }, ...parts));
}

/**
 * @param {number[]} colour
 * @param {string} d
 */
function waveSample(colour, d) {
  return svg(
    "g",
    {},
    svg("rect", { width: 22, height: 14, rx: 3, fill: "#11161e" }),
    svg("path", { d, stroke: `rgb(${colour})`, "stroke-width": 4 }),
  );
}

function waveKeys() {
  const { road, lit, stop } = WAVE_COLOURS;
  return [
    markKey("A car here will meet green; brighter with more flow", waveSample(lit, "M2 7h18")),
    markKey("Red ahead, or no signal", waveSample(road, "M2 7h18")),
    named("signal-key", markKey("Stop line at red", waveSample(stop, "M11 3v8"))),
  ];
}

/**
 * @param {string} label
 * @param {SVGElement} sample
 */
function markKey(label, sample) {
  return html("div", { class: "mark" }, svg("svg", { width: 22, height: 14 }, sample), label);
}
