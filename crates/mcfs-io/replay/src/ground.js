// What lies still: the ground with its zones, the paths to come, and what they will miss.

import { lifted, mix, shade } from "./page.js";
import { fillRings, strokeLines, strokePart } from "./strokes.js";

/** @import { Plan } from "./plan.js" */
/** @import { View } from "./view.js" */
/** @typedef {{paths: boolean, missed: boolean, turns: boolean, meetings: boolean}} Layers */

/** Swaths that only touch would leave a seam of a pixel, which is no missed ground. */
const SEAM = 1;

/**
 * @param {HTMLCanvasElement} canvas
 * @param {View} view
 * @param {Plan} plan
 * @param {Layers} layers
 * @returns {void}
 */
export function drawGround(canvas, view, plan, layers) {
  const pen = view.clear(canvas);
  if (layers.missed) {
    fillRings(pen, view, plan.ground, shade("alarm"));
    eraseSwaths(pen, view, plan);
  }
  fillRings(pen, view, plan.done, shade("done"));
  fillRings(pen, view, plan.unreachable, shade("unreachable"));

  pen.globalCompositeOperation = "destination-over";
  fillRings(pen, view, plan.ground, shade("ground"));
  if (plan.hasDriveOnly) fillRings(pen, view, plan.floor, shade("drive-only"));
  fillRings(pen, view, plan.holes, shade("obstacle"));

  pen.globalCompositeOperation = "source-over";
  if (plan.hasDriveOnly) strokeLines(pen, view, plan.ground, shade("waiting"), 1);
  strokeLines(pen, view, plan.floor, shade("edge"), 1);
  for (const { line, colour } of layers.paths ? plan.robots : []) {
    strokeLines(pen, view, [line], mix(lifted(colour), shade("ground"), 0.4), 1);
  }
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {View} view
 * @param {Plan} plan
 * @returns {void}
 */
function eraseSwaths(pen, view, plan) {
  pen.save();
  pen.globalCompositeOperation = "destination-out";
  pen.lineWidth = plan.width * view.scale + SEAM;
  for (const { line, stretches } of plan.robots) {
    for (const [first, last, isWorked] of stretches) {
      if (isWorked) strokePart(pen, view, line, first, last);
    }
  }
  pen.restore();
}
