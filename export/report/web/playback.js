// The clock of the cycle, with its button, slider and speed.

import { byId } from "./dom.js";
import { figure, wrap } from "./numbers.js";

/** The steps of the slider in a cycle. */
const SLIDER_STEPS = 360;

export class Playback {
  /**
   * @param {number} cycle
   * @param {{onTime: (seconds: number) => void, onUse: () => void}} listeners
   */
  constructor(cycle, { onTime, onUse }) {
    this.cycle = cycle;
    this.onTime = onTime;
    this.onUse = onUse;
    this.time = 0;
    /** The request for the next frame, or 0 in a pause. */
    this.request = 0;
    this.button = byId("play", HTMLButtonElement);
    this.slider = byId("time", HTMLInputElement);
    this.clock = byId("clock", HTMLElement);
    this.speed = byId("speed", HTMLSelectElement);
    this.button.addEventListener("click", () => this.toggle());
    this.slider.addEventListener("input", () => {
      this.pause();
      this.setTime((this.slider.valueAsNumber / SLIDER_STEPS) * this.cycle);
      onUse();
    });
    this.setTime(0);
  }

  /** @param {number} cycle */
  setCycle(cycle) {
    if (cycle === this.cycle) return;
    this.cycle = cycle;
    this.setTime(wrap(this.time, cycle));
  }

  toggle() {
    if (this.request) return this.pause();
    this.play();
    this.onUse();
  }

  play() {
    if (this.request) return;
    let last = NaN;
    /** @param {number} now */
    const tick = (now) => {
      // After a hidden tab or a stall, the cycle goes on from where it stood.
      const elapsed = Math.min(now - last || 0, 250) / 1000;
      last = now;
      this.request = requestAnimationFrame(tick);
      this.setTime(wrap(this.time + elapsed * Number(this.speed.value), this.cycle));
    };
    this.request = requestAnimationFrame(tick);
    this.button.textContent = "Pause";
    this.button.className = "playing";
  }

  pause() {
    cancelAnimationFrame(this.request);
    this.request = 0;
    this.button.textContent = "Play";
    this.button.className = "";
  }

  /** @param {number} seconds */
  setTime(seconds) {
    this.time = seconds;
    const words = `${this.cycle < 10 ? seconds.toFixed(2) : Math.floor(seconds)} of ${figure(this.cycle)} s`;
    this.slider.valueAsNumber = Math.round((seconds / this.cycle) * SLIDER_STEPS);
    if (this.clock.textContent !== words) this.clock.textContent = this.slider.ariaValueText = words;
    this.onTime(seconds);
  }
}
