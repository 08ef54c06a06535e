// The panel in which a corridor is chosen and its diagram shown.

import { corridorAlong, stopsOf, streetsOf } from "./corridor.js";
import { drawDiagram } from "./diagram.js";
import { byId, html } from "./dom.js";
import { boxAround } from "./network.js";
import { distance } from "./numbers.js";
import { findRoute } from "./route.js";
import { save } from "./save.js";

/** @import { Corridor } from "./corridor.js" */
/** @import { Box, Edge, Junction, Network } from "./network.js" */
/** @import { Route } from "./route.js" */

/** The width of a saved diagram, which is that of the command's. */
const SAVED_WIDTH = 1400;

export class CorridorPanel {
  /**
   * @param {Network} network
   * @param {{onCorridor: () => void, onLocate: (box: Box) => void}} listeners
   */
  constructor(network, { onCorridor, onLocate }) {
    this.network = network;
    this.onCorridor = onCorridor;
    this.section = byId("street", HTMLElement);
    this.list = byId("streets", HTMLSelectElement);
    this.frame = byId("diagram", HTMLElement);
    this.listed = [...network.streets];
    /** @type {Route | null} */
    this.route = network.streets[0] ?? null;
    this.corridor = corridorAlong(network, this.route);
    this.width = 0;

    const search = byId("search", HTMLInputElement);
    search.addEventListener("input", () => this.find(search.value));
    this.list.addEventListener("change", () => this.choose(this.listed[this.list.selectedIndex]));
    byId("locate", HTMLElement).addEventListener("click", () =>
      onLocate(boxAround(this.edges().flatMap((edge) => edge.points))),
    );
    for (const format of /** @type {const} */ (["svg", "png"])) {
      byId(`save-${format}`, HTMLElement).addEventListener("click", () => {
        if (this.corridor) void save(drawDiagram(network, this.corridor, SAVED_WIDTH), "time-space", format);
      });
    }
    new ResizeObserver(() => this.frame.clientWidth !== this.width && requestAnimationFrame(() => this.draw())).observe(
      this.frame,
    );
    this.fillList();
    this.draw();
  }

  /** Returns the edges that the diagram shows. */
  edges() {
    return this.corridor?.edges ?? [];
  }

  /** @param {Edge} edge */
  chooseStreetOf(edge) {
    const street = this.network.streets.find(({ edges }) => edges.some((own) => own === edge || own === edge.twin));
    this.choose(street ?? null);
  }

  /**
   * Shows the corridor between two junctions, and reports whether there is one.
   * @param {Junction} from
   * @param {Junction} to
   */
  chooseEnds(from, to) {
    return this.choose(findRoute(this.network, from, to)) || this.choose(findRoute(this.network, to, from));
  }

  /** @param {Route | null} route */
  choose(route) {
    const corridor = corridorAlong(this.network, route);
    if (!route || !corridor) return false;
    [this.route, this.corridor] = [route, corridor];
    if (!this.listed.includes(route)) this.listed.unshift(route);
    this.fillList();
    this.draw();
    this.onCorridor();
    return true;
  }

  /** @param {string} words */
  find(words) {
    const wanted = simplified(words.trim());
    this.listed = this.network.streets.filter(({ edges }) =>
      edges.some(({ name }) => simplified(name).includes(wanted)),
    );
    if (this.listed.length) this.choose(wanted ? this.listed[0] : this.route);
    else this.list.replaceChildren(html("option", {}, "No listed street has that name; pick its ends"));
  }

  fillList() {
    const options = this.listed.map((route) => {
      const stops = stopsOf(route, false);
      const metres = stops[stops.length - 1].at;
      return html(
        "option",
        {},
        `${streetsOf(route)}: ${stops.length} signals${metres ? ` in ${distance(metres)}` : ""}`,
      );
    });
    this.list.replaceChildren(...options);
    if (this.route) this.list.selectedIndex = this.listed.indexOf(this.route);
  }

  draw() {
    const { corridor, network } = this;
    this.section.classList.toggle("empty", !corridor);
    this.width = this.frame.clientWidth;
    if (corridor) this.frame.replaceChildren(drawDiagram(network, corridor, this.width));
    byId("verdict", HTMLElement).replaceChildren(
      ...(corridor ? notesOn(corridor) : ["No street of this network has two signals, so there is no diagram."]),
    );
  }
}

/** @param {Corridor} corridor */
function notesOn({ directions }) {
  const { stops } = directions[0];
  const ends = [stops[0], stops[stops.length - 1]].map(({ junction }) => junction.id);
  return [
    directions.length > 1 ? "" : "No way back runs along this corridor, so it has one direction. ",
    "The ids of its ends, for ",
    html("code", {}, "osmnet export --format time-space --corridor"),
    ", are ",
    html("code", {}, ends.join()),
    ".",
  ];
}

/**
 * Drops case and accents, so that "sao" finds "São".
 * @param {string} name
 */
function simplified(name) {
  return name.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}
