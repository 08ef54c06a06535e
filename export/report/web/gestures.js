// Turns mouse, touch and keys into moves of the map.

import { byId } from "./dom.js";
import { clamp } from "./numbers.js";

/** @import { NetworkMap } from "./map.js" */

/** A pointer that moves fewer pixels than this makes a click, not a drag. */
const CLICK_SLACK = 5;
const KEY_STEP = 60;
const ZOOM_STEP = 1.6;

/**
 * @typedef {object} Actions
 * @property {(across: number, down: number, reach: number) => void} pick
 * @property {(pixel: [number, number] | null) => void} hover
 * @property {() => void} togglePlay
 */

/**
 * @param {NetworkMap} map
 * @param {Actions} actions
 */
export function attachGestures(map, actions) {
  attachPointers(map, actions);
  attachKeys(map, actions);
  map.element.addEventListener("dblclick", (event) => map.move(2, 0, 0, ...pixelOf(map, event)));
  map.element.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : 30 * event.deltaY;
      // A pinch on a touchpad comes as small steps of the wheel with Ctrl held.
      const doublings = clamp(-pixels / (event.ctrlKey ? 70 : 250), -1, 1);
      map.move(2 ** doublings, 0, 0, ...pixelOf(map, event));
    },
    { passive: false },
  );
  byId("zoom-in", HTMLElement).addEventListener("click", () => map.move(ZOOM_STEP));
  byId("zoom-out", HTMLElement).addEventListener("click", () => map.move(1 / ZOOM_STEP));
  byId("zoom-all", HTMLElement).addEventListener("click", () => map.showAll());
}

/**
 * @param {NetworkMap} map
 * @param {MouseEvent} event
 * @returns {[number, number]}
 */
function pixelOf(map, event) {
  const { left, top } = map.element.getBoundingClientRect();
  return [event.clientX - left, event.clientY - top];
}

/**
 * @param {NetworkMap} map
 * @param {Actions} actions
 */
function attachPointers(map, actions) {
  /** @type {Map<number, [number, number]>} */
  const held = new Map();
  let dragging = false;
  map.element.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    map.element.setPointerCapture(event.pointerId);
    held.set(event.pointerId, pixelOf(map, event));
    dragging = held.size > 1;
  });
  map.element.addEventListener("pointermove", (event) => {
    const last = held.get(event.pointerId);
    const now = pixelOf(map, event);
    actions.hover(last || event.pointerType === "touch" ? null : now);
    if (!last || (!dragging && Math.hypot(now[0] - last[0], now[1] - last[1]) < CLICK_SLACK)) return;
    dragging = true;
    const before = grip([...held.values()]);
    held.set(event.pointerId, now);
    const after = grip([...held.values()]);
    const factor = before.spread && after.spread ? after.spread / before.spread : 1;
    map.move(factor, after.x - before.x, after.y - before.y, before.x, before.y);
  });
  map.element.addEventListener("pointerup", (event) => {
    if (held.delete(event.pointerId) && !dragging)
      actions.pick(...pixelOf(map, event), event.pointerType === "mouse" ? 9 : 18);
  });
  for (const type of ["pointerleave", "pointerdown", "wheel", "keydown"])
    map.element.addEventListener(type, () => actions.hover(null));
  map.element.addEventListener("pointercancel", (event) => held.delete(event.pointerId));
}

/**
 * Returns the middle of one or two fingers, and how far apart they are.
 * @param {[number, number][]} fingers
 */
function grip([a, b = a]) {
  return { x: (a[0] + b[0]) / 2, y: (a[1] + b[1]) / 2, spread: Math.hypot(a[0] - b[0], a[1] - b[1]) };
}

/**
 * @param {NetworkMap} map
 * @param {Actions} actions
 */
function attachKeys(map, actions) {
  /** @type {Record<string, (() => void) | undefined>} */
  const keys = {
    ArrowLeft: () => map.move(1, KEY_STEP, 0),
    ArrowRight: () => map.move(1, -KEY_STEP, 0),
    ArrowUp: () => map.move(1, 0, KEY_STEP),
    ArrowDown: () => map.move(1, 0, -KEY_STEP),
    "+": () => map.move(ZOOM_STEP),
    "=": () => map.move(ZOOM_STEP),
    "-": () => map.move(1 / ZOOM_STEP),
    0: () => map.showAll(),
    Enter: () => actions.pick(map.view.width / 2, map.view.height / 2, KEY_STEP),
    " ": actions.togglePlay,
  };
  map.element.addEventListener("keydown", (event) => {
    const action = keys[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  });
}
