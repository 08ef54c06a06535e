// Fills the card that tells about a junction, a road or a dropped part.

import { html } from "./dom.js";
import { edgeName, junctionName } from "./names.js";
import { amount, distance, figure, inSeconds, spansInWords } from "./numbers.js";
import { movementOf, planOf, programOf, shown } from "./plans.js";
import { movementTable, phaseTable } from "./signal.js";

/** @import { Edge, Junction, Network } from "./network.js" */
/** @import { Thing } from "./pick.js" */

/** @typedef {[label: string, value: string | false | 0]} Fact A fact without a value is left out. */

export class Details {
  /**
   * @param {HTMLElement} card
   * @param {Network} network
   * @param {(thing: Thing | null) => void} select
   * @param {(junction: Junction) => void} startCorridor
   */
  constructor(card, network, select, startCorridor) {
    this.card = card;
    this.network = network;
    this.select = select;
    this.startCorridor = startCorridor;
    this.plan = network.plans[0];
  }

  /**
   * @param {Thing | null} thing
   * @param {boolean} after
   */
  show(thing, after) {
    const focused = this.card.contains(document.activeElement);
    this.plan = planOf(this.network, after);
    this.card.hidden = !thing;
    if (!thing) {
      if (focused) document.getElementById("map")?.focus();
      return;
    }
    const close = html(
      "button",
      { type: "button", class: "close", "aria-label": "Close the details", title: "Close (Esc)" },
      "×",
    );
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
    const { network, plan } = this;
    const signal = junction.signal ? junction : junction.arriving.find((edge) => edge.signal)?.signal;
    const approaches = network.edges.filter((edge) => edge.to === junction || edge.signal === junction);
    const kind = junction.signal ? "Signal" : signal ? "Junction under a signal" : "Intersection without a signal";
    const corridor = html("button", { type: "button", class: "start" }, "Start a corridor here");
    corridor.addEventListener("click", () => this.startCorridor(junction));
    const worst = Math.max(
      0,
      ...approaches.flatMap((edge) => edge.movements.map((m) => plan.saturation[m.index] ?? 0)),
    );
    const cycle = signal && inSeconds(programOf(plan, signal).cycle);
    return [
      ...titled(junctionName(junction), `${kind}, id ${junction.id}`),
      factList([
        ["Plan", plan.name],
        ["Offset", !!signal && `${inSeconds(plan.offsets[signal.index])} of a ${cycle} cycle`],
        ["Highest v/c", worst && worst.toFixed(2)],
        ["Controller", signal?.signalId ?? ""],
        ["Merged from", junction.merged > 1 && `${junction.merged} nodes`],
      ]),
      signal ? phaseTable(plan, signal) : "",
      ...movementTable(plan, approaches, (edge) => this.row(edge, edgeName(network, edge))),
      signal ? corridor : "",
    ];
  }

  /** @param {Edge} edge */
  describeEdge(edge) {
    const { solved } = this.network;
    const kind = { link: `Link ${edge.id}`, entry: `Entry, link ${edge.id}`, exit: `Exit ${edge.id}`.trim() }[
      edge.kind
    ];
    return [
      ...titled(edgeName(this.network, edge), [kind, edge.roadClass.replaceAll("_", " ")].filter(Boolean).join(", ")),
      factList([
        ["Flow", edge.flow ? `${amount(edge.flow)} vehicles an hour` : "none: no traffic comes here"],
        [solved ? "Queue before" : "Queue", !!edge.signal && `${amount(edge.queueBefore)} vehicles`],
        ["Queue after", !!edge.signal && solved && `${amount(edge.queue)} vehicles`],
        ["Green", !!edge.signal && spansInWords(shown(this.plan, movementOf(edge, edge.next)).greens)],
        ["Length", edge.length && distance(edge.length)],
        ["Travel time", edge.time && `${figure(edge.time)} s`],
        ["Lanes", edge.lanes && String(edge.lanes)],
      ]),
      ...(edge.signal ? movementTable(this.plan, [edge], () => "") : []),
      edge.from.id && this.row(edge.from, "From ", html("bdi", {}, junctionName(edge.from))),
      edge.to.id && this.row(edge.to, "To ", html("bdi", {}, junctionName(edge.to))),
      edge.twin ? this.row(edge.twin, "The other direction") : "",
    ];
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
