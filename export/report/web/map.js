// Keeps the map in step with its view.
//
// A large network takes many frames to paint. So a picture is painted out of
// sight, a few milliseconds a frame, while the one before it is moved and
// stretched to follow the reader.

import { byId, contextOf } from "./dom.js";
import { paintLabels } from "./labels.js";
import { Look } from "./look.js";
import { paintChevrons, paintDropped, paintEntries, paintSignals } from "./marks.js";
import { clamp, distance, roundDown } from "./numbers.js";
import { paintRoads, sortRoads } from "./roads.js";
import { View } from "./view.js";
import { Waves } from "./waves.js";

/** @import { Choice } from "./look.js" */
/** @import { Box, Network } from "./network.js" */
/** @import { Job } from "./roads.js" */

/** The milliseconds of a frame that go to painting. */
const FRAME_BUDGET = 7;
/** The nearest view, in pixels to the metre. */
const MOST_ZOOM = 12;

export class NetworkMap {
  /**
   * @param {Network} network
   * @param {Choice} choice
   */
  constructor(network, choice) {
    this.network = network;
    this.choice = choice;
    this.element = byId("map", HTMLElement);
    this.sheet = byId("sheet", HTMLElement);
    this.wavePen = contextOf(byId("waves", HTMLCanvasElement));
    this.front = byId("ink", HTMLCanvasElement);
    this.back = /** @type {HTMLCanvasElement} */ (this.front.cloneNode());
    /** Whether the view still holds the whole network, and should after a resize. */
    this.whole = true;
    this.view = this.viewAround(network.extent);
    /** The look of the picture on show. */
    this.shown = new Look(network, this.view, choice);
    /** @type {Waves | null} */
    this.waves = null;
    /** @type {Job | null} */
    this.job = null;
    this.stale = false;
    this.frameAsked = false;
    this.time = 0;
    /** Called when a new picture goes on show. */
    this.onPicture = () => {};
    new ResizeObserver(() => this.resize()).observe(this.element);
  }

  /** @param {Box} box */
  viewAround(box) {
    return View.around(box, Math.max(1, this.element.clientWidth), Math.max(1, this.element.clientHeight));
  }

  resize() {
    const whole = this.viewAround(this.network.extent);
    if (this.whole) this.showAll();
    else this.moveTo(new View(this.view.x, this.view.y, this.view.zoom, whole.width, whole.height));
  }

  showAll() {
    this.moveTo(this.viewAround(this.network.extent));
    this.whole = true;
  }

  /** @param {Box} box */
  showBox([west, south, east, north]) {
    const margin = this.network.block;
    this.moveTo(this.viewAround([west - margin, south - margin, east + margin, north + margin]));
  }

  /**
   * Zooms about a pixel, and then moves the map by so many pixels.
   * @param {number} factor
   * @param {number} dx
   * @param {number} dy
   */
  move(factor, dx = 0, dy = 0, across = this.view.width / 2, down = this.view.height / 2) {
    const { width, height } = this.view;
    const least = this.viewAround(this.network.extent).zoom / 3;
    const zoom = clamp(this.view.zoom * factor, least, Math.max(MOST_ZOOM, 6 * least));
    const [x, y] = this.view.pointAt(across, down);
    const [west, south, east, north] = this.network.extent;
    const slack = Math.max(east - west, north - south) / 2;
    const middleX = clamp(x - (across + dx - width / 2) / zoom, west - slack, east + slack);
    const middleY = clamp(y + (down + dy - height / 2) / zoom, south - slack, north + slack);
    this.moveTo(new View(middleX, middleY, zoom, width, height));
  }

  /** @param {View} view */
  moveTo(view) {
    this.view = view;
    this.whole = false;
    this.repaint();
  }

  /** @param {Choice} choice */
  choose(choice) {
    this.choice = choice;
    this.job = null;
    this.repaint();
  }

  /** @param {number} seconds */
  setTime(seconds) {
    this.time = seconds;
    if (this.waves) this.wavePen.putImageData(this.waves.frame(seconds), 0, 0);
  }

  repaint() {
    this.stale = true;
    this.element.ariaBusy = "true";
    this.askFrame();
  }

  askFrame() {
    if (this.frameAsked) return;
    this.frameAsked = true;
    requestAnimationFrame(() => this.frame());
  }

  frame() {
    this.frameAsked = false;
    if (!this.job && this.stale) {
      this.stale = false;
      this.job = this.paint(new Look(this.network, this.view, this.choice));
    }
    const deadline = performance.now() + FRAME_BUDGET;
    const pen = contextOf(this.back);
    while (this.job && performance.now() < deadline) {
      if (this.job.next().done) this.job = null;
      // A canvas puts its work off until it is read, where the clock would not see it.
      else pen.getImageData(0, 0, 1, 1);
    }
    this.follow();
    if (this.job || this.stale) this.askFrame();
    else this.element.ariaBusy = "false";
  }

  /**
   * @param {Look} look
   * @returns {Job}
   */
  *paint(look) {
    const { width, height } = look.view;
    const density = Math.min(devicePixelRatio, 2);
    this.back.width = Math.ceil(width * density);
    this.back.height = Math.ceil(height * density);
    const pen = contextOf(this.back);
    pen.scale(this.back.width / width, this.back.height / height);

    const classes = yield* sortRoads(look);
    const waves = look.night ? new Waves(look) : null;
    if (waves) {
      yield* waves.rasterise(classes);
    } else {
      yield* paintRoads(pen, look, classes);
      yield* paintChevrons(pen, look, classes);
      yield* paintDropped(pen, look);
    }
    yield* paintLabels(pen, look, classes);
    yield* paintEntries(pen, look);
    yield* paintSignals(pen, look);
    this.present(look, waves);
  }

  /**
   * @param {Look} look
   * @param {Waves | null} waves
   */
  present(look, waves) {
    this.front.replaceWith(this.back);
    [this.front, this.back] = [this.back, this.front];
    this.shown = look;
    this.waves = waves;
    const { canvas } = this.wavePen;
    canvas.hidden = !waves;
    if (waves) Object.assign(canvas, { width: waves.image.width, height: waves.image.height });
    this.setTime(this.time);
    this.sheet.style.width = `${look.view.width}px`;
    this.sheet.style.height = `${look.view.height}px`;
    byId("window", HTMLElement).classList.toggle("night", look.night);
    this.onPicture();
  }

  /** Lays the picture on show where the view now has it, and sets the scale bar. */
  follow() {
    const { view } = this;
    const [west, north] = this.shown.view.pointAt(0, 0);
    this.sheet.style.transform = `translate(${view.across(west)}px, ${view.down(north)}px) scale(${view.zoom / this.shown.view.zoom})`;
    const bar = byId("scale", HTMLElement);
    if (this.network.sketched) {
      bar.textContent = "A sketch: the network has no positions";
      return;
    }
    const metres = roundDown(120 / view.zoom);
    bar.className = "bar";
    bar.textContent = distance(metres);
    bar.style.width = `${metres * view.zoom}px`;
  }
}
