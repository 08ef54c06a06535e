// Fills the card that tells about a junction, a road or a dropped part.

import { html, svg } from "./dom.js";
import { cycleOf, lightsOf, offsetOf } from "./network.js";
import { amount, distance, figure, heading } from "./numbers.js";

/** @import { Edge, Junction, Network } from "./network.js" */
/** @import { Thing } from "./pick.js" */

/** @typedef {[label: string, value: string | false | 0]} Fact A fact without a value is left out. */

export class Details {
  /**
   * @param {HTMLElement} card
   * @param {Network} network
   * @param {(thing: Thing | null) => void} select
   */
  constructor(card, network, select) {
    this.card = card;
    this.network = network;
    this.select = select;
    this.after = true;
  }

  /**
   * @param {Thing | null} thing
   * @param {boolean} after
   */
  show(thing, after) {
    const focused = this.card.contains(document.activeElement);
    this.after = after;
    this.card.hidden = !thing;
    if (!thing) {
      if (focused) document.getElementById("map")?.focus();
      return;
    }
    const close = html("button", { type: "button", class: "close", "aria-label": "Close the details" }, "×");
    close.addEventListener("click", () => this.select(null));
    this.card.replaceChildren(close, ...this.describe(thing));
    if (focused) close.focus();
  }

  /** @param {Thing} thing */
  describe(thing) {
    if (thing.type === "junction") return this.describeJunction(thing);
    if (thing.type === "edge") return this.describeEdge(thing);
    return [
      ...titled("Dropped from the map", "The network differs from the map here"),
      factList([["Reason", thing.reason]]),
    ];
  }

  /** @param {Junction} junction */
  describeJunction(junction) {
    const { hasOffsets, edges } = this.network;
    const [offset, cycle] = [offsetOf(junction, this.after), cycleOf(junction, this.after)];
    return [
      ...titled(
        this.nameOf(junction),
        `${junction.signal ? "Signal" : "Intersection without a signal"}, id ${junction.id}`,
      ),
      factList([
        ["Offset", junction.signal && hasOffsets && `${figure(offset)} s of a ${figure(cycle)} s cycle`],
        ["Controller", junction.signalId],
        ["Merged from", junction.merged > 1 && `${junction.merged} nodes`],
      ]),
      ...edges
        .filter((edge) => edge.to === junction || edge.signal === junction)
        .map((edge) => {
          const queue = edge.signal ? `, queue ${amount(this.after ? edge.queue : edge.queueBefore)}` : "";
          return this.row(
            edge,
            this.labelOf(edge),
            html("small", {}, `${amount(edge.flow)} vehicles an hour${queue}`),
            ...this.greenStrips(edge),
          );
        }),
    ];
  }

  /** @param {Edge} edge */
  describeEdge(edge) {
    const { solved } = this.network;
    const kind = { link: `Link ${edge.id}`, entry: `Entry, link ${edge.id}`, exit: `Exit ${edge.id}`.trim() }[
      edge.kind
    ];
    /** @type {Fact[]} */
    const lights = lightsOf(edge, this.after).map(({ turns, greens }) => [
      turns ? `Green, ${turns}` : "Green",
      greens.map(({ start, length }) => `${figure(length)} s from ${figure(start)} s`).join(" and "),
    ]);
    return [
      ...titled(this.labelOf(edge), [kind, edge.roadClass.replaceAll("_", " ")].filter(Boolean).join(", ")),
      factList([
        ["Flow", edge.flow ? `${amount(edge.flow)} vehicles an hour` : "none: no traffic comes here"],
        [solved ? "Queue before" : "Queue", !!edge.signal && `${amount(edge.queueBefore)} vehicles`],
        ["Queue after", !!edge.signal && solved && `${amount(edge.queue)} vehicles`],
        ...lights,
        ["Length", edge.length && distance(edge.length)],
        ["Travel time", edge.time && `${figure(edge.time)} s`],
        ["Lanes", edge.lanes && String(edge.lanes)],
      ]),
      edge.from.id && this.row(edge.from, "From ", html("bdi", {}, this.nameOf(edge.from))),
      edge.to.id && this.row(edge.to, "To ", html("bdi", {}, this.nameOf(edge.to))),
      edge.twin ? this.row(edge.twin, "The other direction") : "",
    ];
  }

  /**
   * Returns one cycle of each light as a thin red line, with the greens as thick bars.
   * @param {Edge} edge
   */
  greenStrips(edge) {
    return lightsOf(edge, this.after).flatMap(({ turns, cycle, greens }) => {
      const bars = greens.flatMap(({ start, length }) =>
        [start, start - cycle].map((x) => svg("rect", { x, width: length, height: 8, fill: "#2fb58c" })),
      );
      const red = svg("rect", { y: 3, width: cycle, height: 2, fill: "#a32b1c" });
      const frame = { viewBox: `0 0 ${cycle} 8`, preserveAspectRatio: "none", "aria-hidden": "true" };
      return [turns && html("small", {}, turns), svg("svg", frame, red, ...bars)];
    });
  }

  /**
   * Returns a button that leads to another thing.
   * @param {Thing} thing
   * @param {(Node | string)[]} children
   */
  row(thing, ...children) {
    const button = html("button", { type: "button", class: "row" }, ...children);
    button.addEventListener("click", () => this.select(thing));
    return button;
  }

  /** @param {Junction} junction */
  nameOf(junction) {
    const names = this.network.edges
      .filter((edge) => edge.name && (edge.to === junction || edge.from === junction))
      .map((edge) => edge.name);
    return [...new Set(names)].join(" & ") || `Intersection ${junction.id}`;
  }

  /** @param {Edge} edge */
  labelOf(edge) {
    const name = edge.name || `${edge.kind === "exit" ? "Exit" : "Link"} ${edge.id}`.trim();
    if (this.network.sketched || edge.from === edge.to) return name;
    return `${name}, ${heading(edge.to.x - edge.from.x, edge.to.y - edge.from.y)}`;
  }
}

/**
 * @param {string} title
 * @param {string} subtitle
 */
function titled(title, subtitle) {
  return [html("h2", {}, title), html("p", {}, subtitle)];
}

/** @param {Fact[]} facts */
function factList(facts) {
  return html(
    "dl",
    { class: "list" },
    ...facts.flatMap(([label, value]) => (value ? [html("dt", {}, label), html("dd", {}, value)] : [])),
  );
}
