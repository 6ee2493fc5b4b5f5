// Lines of the plan, on a canvas.

import { pointAt } from "./plan.js";

/** @import { View } from "./view.js" */

/** A vertex that lies within this many pixels of the one before is passed over. */
const FINEST_DETAIL = 0.7;
/** A browser's time for one stroke grows faster than its number of vertices. */
const VERTICES_IN_A_STROKE = 64;

/**
 * Strokes what can be seen of a line between two progresses along it.
 * @param {CanvasRenderingContext2D} pen
 * @param {View} view
 * @param {number[]} line
 * @param {number} from
 * @param {number} to
 * @returns {void}
 */
export function strokePart(pen, view, line, from, to) {
  const [room, [width, height]] = [pen.lineWidth, view.size];
  let [[x, y], drawn] = [view.toScreen(pointAt(line, from)), 0];
  pen.beginPath();
  for (let vertex = Math.floor(from) + 1; vertex < to + 1; vertex++) {
    const [nextX, nextY] = view.toScreen(pointAt(line, Math.min(vertex, to)));
    if (vertex < to && Math.abs(nextX - x) + Math.abs(nextY - y) < FINEST_DETAIL) continue;
    const isSeen =
      Math.max(x, nextX) > -room &&
      Math.max(y, nextY) > -room &&
      Math.min(x, nextX) < width + room &&
      Math.min(y, nextY) < height + room;
    if (isSeen) {
      if (drawn++ === 0) pen.moveTo(x, y);
      pen.lineTo(nextX, nextY);
    }
    if (drawn > 0 && (!isSeen || drawn === VERTICES_IN_A_STROKE)) {
      pen.stroke();
      pen.beginPath();
      drawn = 0;
    }
    [x, y] = [nextX, nextY];
  }
  pen.stroke();
}

/**
 * Fills rings by the even-odd rule.
 * @param {CanvasRenderingContext2D} pen
 * @param {View} view
 * @param {number[][]} rings
 * @param {string} colour
 * @returns {void}
 */
export function fillRings(pen, view, rings, colour) {
  pen.beginPath();
  for (const ring of rings) {
    pen.moveTo(...view.toScreen(pointAt(ring, 0)));
    for (let vertex = 1; vertex < ring.length / 2; vertex++) {
      pen.lineTo(...view.toScreen(pointAt(ring, vertex)));
    }
  }
  pen.fillStyle = colour;
  pen.fill("evenodd");
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {View} view
 * @param {number[][]} lines
 * @param {string} colour
 * @param {number} width In pixels.
 * @returns {void}
 */
export function strokeLines(pen, view, lines, colour, width) {
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  for (const line of lines) strokePart(pen, view, line, 0, line.length / 2 - 1);
}
