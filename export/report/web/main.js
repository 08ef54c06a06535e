// Starts the page, and passes the reader's choices between its parts.

import { StreetPanel } from "./chooser.js";
import { Details } from "./details.js";
import { byId } from "./dom.js";
import { attachGestures } from "./gestures.js";
import { fadeAbsentKeys, legendOf } from "./legend.js";
import { Look } from "./look.js";
import { NetworkMap } from "./map.js";
import { cycleOf, unpack } from "./network.js";
import { drawHalos, pick } from "./pick.js";
import { Playback } from "./playback.js";

/** @import { Choice } from "./look.js" */
/** @import { Network } from "./network.js" */
/** @import { Thing } from "./pick.js" */

class Page {
  /** @param {Network} network */
  constructor(network) {
    this.network = network;
    /** @type {Choice} */
    this.choice = { show: "flow", after: network.solved };
    /** @type {Thing | null} */
    this.chosen = null;
    this.map = new NetworkMap(network, this.choice);
    this.map.onPicture = () => {
      this.drawHalos();
      fadeAbsentKeys(this.map.shown);
    };
    this.details = new Details(byId("details", HTMLElement), network, (thing) => this.select(thing));
    this.panel = new StreetPanel(network, {
      onStreet: () => this.drawHalos(),
      onLocate: (box) => {
        this.map.showBox(box);
        this.map.element.scrollIntoView({ block: "nearest" });
      },
    });
    this.playback = new Playback(cycleOf(network, network.solved), {
      onTime: (seconds) => {
        this.map.setTime(seconds);
        this.panel.setTime(seconds);
      },
      onUse: () => this.choice.show !== "waves" && this.choose({ show: "waves" }),
    });
    attachGestures(this.map, {
      pick: (across, down, reach) =>
        this.select(pick(new Look(network, this.map.view, this.choice), across, down, reach)),
      togglePlay: () => this.playback.toggle(),
    });
    byId("toolbar", HTMLElement).addEventListener("change", (event) => this.onSwitch(event.target));
    addEventListener("keydown", (event) => event.key === "Escape" && this.select(null));
    this.choose({});
  }

  /** @param {EventTarget | null} input */
  onSwitch(input) {
    if (!(input instanceof HTMLInputElement)) return;
    if (input.name === "plan") this.choose({ after: input.value === "after" });
    if (input.name !== "show") return;
    this.choose({ show: /** @type {Choice["show"]} */ (input.value) });
    if (input.value === "waves" && !matchMedia("(prefers-reduced-motion: reduce)").matches) this.playback.play();
    else this.playback.pause();
  }

  /** @param {Partial<Choice>} change */
  choose(change) {
    this.choice = { ...this.choice, ...change };
    for (const input of byId("show", HTMLElement).querySelectorAll("input"))
      input.checked = input.value === this.choice.show;
    byId("legend", HTMLElement).replaceChildren(...legendOf(this.network, this.choice));
    this.map.choose(this.choice);
    this.panel.setPlan(this.choice.after);
    this.details.show(this.chosen, this.choice.after);
    this.playback.setCycle(cycleOf(this.network, this.choice.after));
  }

  /** @param {Thing | null} thing */
  select(thing) {
    this.chosen = thing;
    this.details.show(thing, this.choice.after);
    if (thing?.type === "edge") this.panel.chooseStreetOf(thing);
    this.drawHalos();
  }

  drawHalos() {
    drawHalos(this.map.shown, this.chosen, this.panel.route());
  }
}

const notice = byId("notice", HTMLElement);
notice.textContent = "Loading the map…";
try {
  // oxlint-disable-next-line no-new -- The page lives on in the listeners that it sets.
  new Page(await unpack(byId("data", HTMLElement).textContent ?? ""));
  notice.remove();
} catch (error) {
  notice.textContent = `The map could not be shown. It needs a browser from 2023 or later. (${error})`;
  byId("map", HTMLElement).ariaBusy = "false";
  throw error;
}
