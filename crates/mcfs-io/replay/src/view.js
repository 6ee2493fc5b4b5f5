// From the plane to the screen.

/** @import { Point } from "./plan.js" */

/** Pixels that stay free round the ground. The buttons lie along the top. */
const MARGIN = { side: 20, top: 54, bottom: 30 };

/** The part of the plane that a map of some size shows. It never changes. */
export class View {
  /**
   * @param {Point} size In pixels.
   * @param {Point} origin Where the plane's origin lies on the screen.
   * @param {number} scale Pixels to a unit of length.
   */
  constructor(size, origin, scale) {
    this.size = size;
    this.origin = origin;
    this.scale = scale;
  }

  /**
   * @param {Point} size
   * @param {Point} extent What to show, from the plane's origin.
   * @returns {View}
   */
  static fitting(size, [across, up]) {
    const [width, height] = [size[0] - 2 * MARGIN.side, size[1] - MARGIN.top - MARGIN.bottom];
    const scale = Math.min(Math.max(width, 1) / across, Math.max(height, 1) / up);
    const bottom = MARGIN.top + (height + scale * up) / 2;
    return new View(size, [(size[0] - scale * across) / 2, bottom], scale);
  }

  /**
   * @param {Point} point
   * @returns {Point}
   */
  toScreen([x, y]) {
    return [this.origin[0] + this.scale * x, this.origin[1] - this.scale * y];
  }

  /**
   * The view that is `factor` times as close, with what lay under the pixel `from` under `to`.
   * @param {Point} from
   * @param {Point} to
   * @param {number} factor
   * @returns {View}
   */
  moved(from, to, factor) {
    const [x, y] = [0, 1].map((axis) => to[axis] + factor * (this.origin[axis] - from[axis]));
    return new View(this.size, [x, y], factor * this.scale);
  }

  /**
   * Empties a canvas, and readies it to be drawn on in the screen's pixels.
   * @param {HTMLCanvasElement} canvas
   * @returns {CanvasRenderingContext2D}
   */
  clear(canvas) {
    const [width, height] = this.size.map((side) => Math.ceil(side * devicePixelRatio) || 1);
    if (canvas.width !== width || canvas.height !== height) {
      Object.assign(canvas, { width, height });
    }
    const pen = canvas.getContext("2d");
    if (!pen) throw new Error("this browser cannot draw on a canvas");
    pen.resetTransform();
    pen.clearRect(0, 0, width, height);
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.lineCap = pen.lineJoin = "round";
    return pen;
  }
}
