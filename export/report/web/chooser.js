// The panel in which a street is chosen and its diagram shown.

import { Diagram } from "./diagram.js";
import { byId, html } from "./dom.js";
import { meanDrive } from "./drive.js";
import { boxAround } from "./network.js";
import { figure } from "./numbers.js";
import { Streets } from "./streets.js";

/** @import { Box, Edge, Network } from "./network.js" */
/** @import { Street } from "./streets.js" */

/** A list of all the streets of a city would be slow to open; the search finds the rest. */
const MOST_LISTED = 300;

export class StreetPanel {
  /**
   * @param {Network} network
   * @param {{onStreet: () => void, onLocate: (box: Box) => void}} listeners
   */
  constructor(network, { onStreet, onLocate }) {
    this.network = network;
    this.onStreet = onStreet;
    this.streets = new Streets(network);
    this.list = byId("streets", HTMLSelectElement);
    this.search = byId("search", HTMLInputElement);
    this.reverse = byId("reverse", HTMLButtonElement);
    this.canvas = byId("diagram", SVGSVGElement);
    /** @type {Street | undefined} */
    this.street = this.streets.all[0];
    this.listed = this.streets.all.slice(0, MOST_LISTED);
    /** @type {Diagram | null} */
    this.diagram = null;
    this.after = network.solved;
    this.time = 0;

    this.list.addEventListener("change", () => this.choose(this.listed[this.list.selectedIndex]));
    this.search.addEventListener("input", () => this.find(this.search.value));
    this.reverse.addEventListener("click", () => this.choose(this.street && this.streets.reverseOf(this.street)));
    byId("locate", HTMLElement).addEventListener("click", () =>
      onLocate(boxAround(this.route().flatMap((edge) => edge.points))),
    );
    byId("fold", HTMLElement).addEventListener("click", toggleFold);
    new ResizeObserver(() => this.draw()).observe(this.canvas);
    byId("street", HTMLElement).classList.toggle("empty", !this.street);
    this.fillList();
    this.draw();
  }

  /** Returns the edges that the diagram shows. */
  route() {
    if (!this.street) return [];
    const { edges, stops } = this.street;
    return edges.slice(edges.indexOf(stops[0].edge) + 1, edges.indexOf(stops[stops.length - 1].edge) + 1);
  }

  /** @param {Edge} edge */
  chooseStreetOf(edge) {
    this.choose(this.streets.byEdge[edge.index]);
  }

  /** @param {Street | undefined} street */
  choose(street) {
    if (!street) return;
    this.street = street;
    if (!this.listed.includes(street)) this.listed.unshift(street);
    this.fillList();
    this.draw();
    this.onStreet();
  }

  /** @param {string} words */
  find(words) {
    const wanted = simplified(words.trim());
    this.listed = this.streets.all.filter((street) => simplified(street.name).includes(wanted)).slice(0, MOST_LISTED);
    if (this.listed.length) this.choose(wanted ? this.listed[0] : this.street);
    else this.list.replaceChildren(html("option", {}, "No street of that name has two signals"));
  }

  fillList() {
    this.list.replaceChildren(...this.listed.map((street) => html("option", {}, this.streets.labelOf(street))));
    if (this.street) this.list.selectedIndex = this.listed.indexOf(this.street);
  }

  /** @param {boolean} after */
  setPlan(after) {
    this.after = after;
    this.draw();
  }

  /** @param {number} seconds */
  setTime(seconds) {
    this.time = seconds;
    this.diagram?.setTime(seconds);
  }

  draw() {
    const verdict = byId("verdict", HTMLElement);
    if (!this.street) {
      verdict.textContent = "No street of this network has two signals, so there is no diagram.";
      return;
    }
    this.reverse.disabled = !this.streets.reverseOf(this.street);
    this.diagram = new Diagram(this.canvas, this.network, this.street, this.after);
    this.diagram.setTime(this.time);
    verdict.replaceChildren(...this.verdict(this.street));
  }

  /** @param {Street} street */
  verdict(street) {
    /** @param {boolean} after */
    const outcome = (after) => {
      const { stops, wait } = meanDrive(street, after);
      return html(
        after === this.after ? "strong" : "span",
        {},
        `${stops.toFixed(1)} stops and ${figure(Number(wait.toFixed(wait < 10 ? 1 : 0)))} s of waiting`,
      );
    };
    const opening = "A lone car averages ";
    return this.network.solved
      ? [opening, outcome(false), " before, and ", outcome(true), " after."]
      : [opening, outcome(false), "."];
  }
}

/** Hides the diagram, to leave its room to the map, or shows it again. */
function toggleFold() {
  const hidden = byId("street", HTMLElement).classList.toggle("folded");
  const button = byId("fold", HTMLElement);
  button.textContent = hidden ? "Show" : "Hide";
  button.ariaExpanded = String(!hidden);
}

/**
 * Drops case and accents, so that "sao" finds "São".
 * @param {string} name
 */
function simplified(name) {
  return name.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}
