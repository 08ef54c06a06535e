// Starts the page, and passes the reader's choices between its parts.

import { CorridorPanel } from "./chooser.js";
import { Details } from "./details.js";
import { byId, html } from "./dom.js";
import { EndPicker } from "./ends.js";
import { attachGestures } from "./gestures.js";
import { fadeAbsentKeys, legendOf } from "./legend.js";
import { Look } from "./look.js";
import { NetworkMap } from "./map.js";
import { tipOf } from "./names.js";
import { unpack } from "./network.js";
import { drawHalos, pick, pickSignal } from "./pick.js";
import { planOf } from "./plans.js";
import { Playback } from "./playback.js";

/** @import { Choice } from "./look.js" */
/** @import { Junction, Network } from "./network.js" */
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
    this.details = new Details(
      byId("details", HTMLElement),
      network,
      (thing) => this.select(thing),
      (junction) => this.askForEnds(junction),
    );
    this.ends = new EndPicker((from, to) => this.panel.chooseEnds(from, to));
    this.panel = new CorridorPanel(network, {
      onCorridor: () => this.drawHalos(),
      onLocate: (box) => {
        this.map.showBox(box);
        this.map.element.scrollIntoView({ block: "nearest" });
      },
    });
    this.playback = new Playback(planOf(network, true).cycle, {
      onTime: (seconds) => this.map.setTime(seconds),
      onUse: () => this.choice.show !== "waves" && this.choose({ show: "waves" }),
    });
    attachGestures(this.map, {
      pick: (across, down, reach) => this.pick(across, down, reach),
      hover: (pixel) => this.showTip(pixel),
      togglePlay: () => this.playback.toggle(),
    });
    byId("toolbar", HTMLElement).addEventListener("change", (event) => this.onSwitch(event.target));
    addEventListener("keydown", (event) => event.key === "Escape" && this.cancel());
    byId("cancel", HTMLElement).addEventListener("click", () => this.cancel());
    byId("pick-ends", HTMLElement).addEventListener("click", () => this.askForEnds(null));
    this.choose({});
  }

  /**
   * @param {number} across
   * @param {number} down
   * @param {number} reach
   */
  pick(across, down, reach) {
    const look = new Look(this.network, this.map.view, this.choice);
    if (!this.ends.active) return this.select(pick(look, across, down, reach));
    this.ends.pick(pickSignal(look, across, down, 3 * reach));
    this.drawHalos();
  }

  /** @param {Junction | null} first */
  askForEnds(first) {
    this.ends.start(first);
    this.select(null);
  }

  cancel() {
    this.ends.stop();
    this.select(null);
  }

  /** @param {[number, number] | null} pixel */
  showTip(pixel) {
    const tip = byId("tip", HTMLElement);
    const look = this.map.shown;
    const thing = pixel && look.view === this.map.view && pick(look, ...pixel, 9);
    tip.hidden = !thing;
    if (!thing) return;
    const [title, line] = tipOf(look, thing);
    tip.replaceChildren(html("strong", {}, title), line);
    const left = Math.max(0, Math.min(pixel[0] + 14, look.view.width - tip.offsetWidth));
    tip.style.translate = `${left}px ${pixel[1] + (pixel[1] > look.view.height / 2 ? -14 - tip.offsetHeight : 18)}px`;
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
    this.details.show(this.chosen, this.choice.after);
    this.playback.setCycle(planOf(this.network, this.choice.after).cycle);
  }

  /** @param {Thing | null} thing */
  select(thing) {
    this.chosen = thing;
    this.details.show(thing, this.choice.after);
    if (thing?.type === "edge") this.panel.chooseStreetOf(thing);
    this.drawHalos();
  }

  drawHalos() {
    drawHalos(this.map.shown, this.ends.first ?? this.chosen, this.panel.edges());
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
