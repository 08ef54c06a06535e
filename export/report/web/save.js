// Hands a drawing to the reader as a file.

import { contextOf, html } from "./dom.js";

/** The pixels of a PNG for each unit of its drawing. */
const PNG_DENSITY = 2;

/**
 * @param {SVGElement} drawing
 * @param {string} name
 * @param {"svg" | "png"} format
 */
export async function save(drawing, name, format) {
  // XML forbids most control characters, which a name from a map may hold.
  const source = new XMLSerializer().serializeToString(drawing).replace(/[\p{Cc}\uFFFE\uFFFF]/gu, " ");
  let href = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(source)}`;
  if (format === "png") {
    const image = new Image();
    image.src = href;
    await image.decode();
    const canvas = document.createElement("canvas");
    Object.assign(canvas, { width: PNG_DENSITY * image.width, height: PNG_DENSITY * image.height });
    contextOf(canvas).drawImage(image, 0, 0, canvas.width, canvas.height);
    href = canvas.toDataURL();
  }
  html("a", { href, download: `${name}.${format}` }).click();
}
