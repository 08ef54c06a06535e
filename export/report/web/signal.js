// The tables of a signal's phases and movements.

import { repeat } from "./bands.js";
import { html, svg } from "./dom.js";
import { LIGHT_COLOURS } from "./look.js";
import { amount, figure, spansInWords } from "./numbers.js";
import { programOf, shown, startOf } from "./plans.js";

/** @import { Edge, Junction, Movement } from "./network.js" */
/** @import { Light, Plan } from "./plans.js" */

/** @typedef {[caption: string, tip: string]} Column */

/**
 * @param {Plan} plan
 * @param {Junction} signal
 */
export function phaseTable(plan, signal) {
  const { cycle, phases } = programOf(plan, signal);
  const rows = phases.map(({ name, start, green, yellow, allRed }) => {
    const times = [(startOf(plan, signal.index) + start) % cycle, green, yellow, allRed, green + yellow + allRed];
    return tableRow(name, ...times.map((t) => String(Math.round(100 * t) / 100)));
  });
  /** @type {Column[]} */
  const columns = [
    ["Phase", "Times are in seconds"],
    ["Start", "Of its green, in seconds on the clock that all signals share"],
    ["Green", "Seconds"],
    ["Yellow", "Seconds"],
    ["All red", "Seconds"],
    ["Split", "Green, yellow and all red together, in seconds"],
  ];
  return table(columns, rows);
}

/**
 * @param {Plan} plan
 * @param {Edge[]} approaches
 * @param {(edge: Edge) => Node | string} title Heads the movements of an approach.
 */
export function movementTable(plan, approaches, title) {
  /** @type {Column[]} */
  const columns = [
    ["Movement", "The bar is one cycle of its light"],
    ["Phases", "Those that give it green; permitted means in gaps"],
    ["veh/h", "Vehicles an hour"],
  ];
  if (plan.saturation.length) {
    columns.push(
      ["v/c", "Degree of saturation of its lane group: flow over capacity"],
      ["Delay", "Seconds for a mean vehicle of its lane group; an estimate"],
    );
  }
  const rows = approaches.flatMap((edge) => [
    html("tr", {}, html("td", { colspan: columns.length, class: "approach" }, title(edge))),
    ...edge.movements.map((movement) => movementRow(plan, movement)),
  ]);
  const note = plan.saturation.length
    ? "v/c is the degree of saturation: over 1, the queue keeps growing."
    : "For degrees of saturation in a network this large, export the timing sheet.";
  return [table(columns, rows), html("p", {}, note)];
}

/**
 * @param {Plan} plan
 * @param {Movement} movement
 */
function movementRow(plan, movement) {
  const light = shown(plan, movement);
  const name = html("span", {}, movement.kind.replace("u_", "U-"), movement.signal ? lightStrip(light) : "");
  const cells = [light.phases || "–", amount(Math.round(10 * movement.share * movement.from.flow) / 10)];
  const saturation = plan.saturation[movement.index];
  if (saturation === undefined) return tableRow(name, ...cells);
  const degree = html(saturation > 1 ? "mark" : "span", {}, saturation ? saturation.toFixed(2) : "–");
  return tableRow(name, ...cells, degree, saturation ? `${figure(Math.round(plan.delay[movement.index]))} s` : "–");
}

/**
 * Returns one cycle of a light as a thin red line, with its greens and yellows as thick bars.
 * @param {Light} light
 */
function lightStrip({ cycle, greens, yellows }) {
  const bars = [yellows, greens].flatMap((spans, isGreen) =>
    repeat(spans, cycle, 0, cycle).map(({ start, length }) =>
      svg("rect", { x: start, width: length, height: 8, fill: isGreen ? LIGHT_COLOURS.green : LIGHT_COLOURS.yellow }),
    ),
  );
  return svg(
    "svg",
    { viewBox: `0 0 ${cycle} 8`, preserveAspectRatio: "none", role: "img" },
    svg("title", {}, `Green ${spansInWords(greens)}`),
    svg("rect", { y: 3, width: cycle, height: 2, fill: LIGHT_COLOURS.red }),
    ...bars,
  );
}

/**
 * @param {Column[]} columns
 * @param {HTMLElement[]} rows
 */
function table(columns, rows) {
  const head = html("tr", {}, ...columns.map(([caption, title]) => html("th", { scope: "col", title }, caption)));
  return html("table", {}, html("thead", {}, head), html("tbody", {}, ...rows));
}

/** @param {(Node | string)[]} cells */
function tableRow(...cells) {
  return html("tr", {}, ...cells.map((cell) => html("td", {}, cell)));
}
