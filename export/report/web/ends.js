// Asks for the two ends of a corridor on the map.

import { byId } from "./dom.js";

/** @import { Junction } from "./network.js" */

export class EndPicker {
  /** @param {(from: Junction, to: Junction) => boolean} onEnds Reports whether they have a corridor. */
  constructor(onEnds) {
    this.onEnds = onEnds;
    this.prompt = byId("prompt", HTMLElement);
    this.active = false;
    /** @type {Junction | null} */
    this.first = null;
  }

  /** @param {Junction | null} first */
  start(first) {
    this.first = first;
    this.ask(first ? "Now pick the signal at the other end." : "Pick the signal at one end of the corridor.");
    byId("map", HTMLElement).focus({ preventScroll: true });
    byId("window", HTMLElement).scrollIntoView({ block: "nearest" });
  }

  /** @param {Junction | null} signal */
  pick(signal) {
    if (!signal || signal === this.first) return;
    if (!this.first) return this.start(signal);
    if (!this.onEnds(this.first, signal)) return this.ask("No route joins those two. Pick another end.");
    this.stop();
    byId("diagram", HTMLElement).focus({ preventScroll: true });
    byId("street", HTMLElement).scrollIntoView({ block: "nearest" });
  }

  stop() {
    this.first = null;
    this.ask("");
  }

  /** @param {string} words */
  ask(words) {
    this.active = !!words;
    this.prompt.hidden = !words;
    byId("question", HTMLElement).textContent = words;
  }
}
