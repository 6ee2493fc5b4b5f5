// Panning and zooming by mouse and touch.

/** @import { GroundMap } from "./map.js" */
/** @import { Point } from "./plan.js" */

/** The wheel's travel that doubles the scale, in pixels and in lines. */
const DOUBLING = [300, 9];

/**
 * @param {GroundMap} map
 * @returns {void}
 */
export function followGestures(map) {
  const { element } = map;
  /** @type {Map<number, Point>} */
  const pointers = new Map();
  /** @type {(event: MouseEvent) => Point} */
  const placeOf = ({ clientX, clientY }) => {
    const { left, top } = element.getBoundingClientRect();
    return [clientX - left, clientY - top];
  };

  element.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    element.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, placeOf(event));
  });
  element.addEventListener("pointermove", (event) => {
    if (!pointers.has(event.pointerId)) return;
    const before = grip([...pointers.values()]);
    const after = grip([...pointers.set(event.pointerId, placeOf(event)).values()]);
    map.move(before.middle, after.middle, after.spread / before.spread);
  });
  element.addEventListener("lostpointercapture", (event) => pointers.delete(event.pointerId));
  element.addEventListener("dblclick", (event) => map.move(placeOf(event), placeOf(event), 2));
  element.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const factor = 2 ** (-event.deltaY / (DOUBLING[event.deltaMode] ?? 1));
      map.move(placeOf(event), placeOf(event), factor);
    },
    { passive: false },
  );
}

/**
 * Where one or two fingers are, and how far apart.
 * @param {Point[]} fingers
 * @returns {{middle: Point, spread: number}}
 */
function grip([[x, y], [otherX, otherY] = [x, y]]) {
  return {
    middle: [(x + otherX) / 2, (y + otherY) / 2],
    spread: Math.max(Math.hypot(otherX - x, otherY - y), 1),
  };
}
