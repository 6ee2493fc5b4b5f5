// The swaths and tracks behind the robots.

import { lifted, mix, shade } from "./page.js";
import { progressAt } from "./plan.js";
import { strokePart } from "./strokes.js";

/** @import { Plan } from "./plan.js" */
/** @import { View } from "./view.js" */

/** A swath of fewer pixels has no room for a track along its middle. */
const NARROWEST_WITH_TRACK = 4;
/** The trails are copied at this many times, so that going back need not begin anew. */
const STILLS = 8;

/** The trails in one view. Each frame adds only what was driven since the last. */
export class Trails {
  #time = 0;
  /** @type {HTMLCanvasElement[]} */
  #stills = [];

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {View} view
   * @param {Plan} plan
   */
  constructor(canvas, view, plan) {
    this.pen = view.clear(canvas);
    this.view = view;
    this.plan = plan;
    this.colours = plan.robots.map(({ colour }) => lifted(colour));
    this.tints = this.colours.map((colour) => mix(colour, shade("ground"), 0.55));
  }

  /**
   * @param {number} time
   * @returns {void}
   */
  showAt(time) {
    const period = this.plan.finish / STILLS || 1;
    const passed = Math.min(Math.floor(time / period), STILLS - 1);
    const kept = Math.min(passed, this.#stills.length);
    if (time < this.#time || kept * period > this.#time) {
      this.#restore(this.#stills[kept - 1]);
      this.#time = kept * period;
    }
    while (this.#stills.length < passed) {
      this.#advance((this.#stills.length + 1) * period);
      const still = document.createElement("canvas");
      const pen = this.view.clear(still);
      pen.resetTransform();
      pen.drawImage(this.pen.canvas, 0, 0);
      this.#stills.push(still);
    }
    this.#advance(time);
  }

  /**
   * @param {HTMLCanvasElement | undefined} still
   * @returns {void}
   */
  #restore(still) {
    this.view.clear(this.pen.canvas);
    this.pen.save();
    this.pen.resetTransform();
    if (still) this.pen.drawImage(still, 0, 0);
    this.pen.restore();
  }

  /**
   * @param {number} time
   * @returns {void}
   */
  #advance(time) {
    const { pen, view, plan } = this;
    const swath = plan.width * view.scale;
    for (const [index, robot] of plan.robots.entries()) {
      const [before, now] = [progressAt(robot, this.#time), progressAt(robot, time)];
      for (const [first, last, isWorked] of robot.stretches) {
        const [from, to] = [Math.max(first, before), Math.min(last, now)];
        if (from >= to) continue;
        if (isWorked) {
          // Beneath all that is there, so that no track is painted over.
          pen.globalCompositeOperation = "destination-over";
          pen.strokeStyle = this.tints[index];
          pen.lineWidth = Math.max(swath, 1);
          strokePart(pen, view, robot.line, from, to);
          pen.globalCompositeOperation = "source-over";
        }
        if (!isWorked || swath >= NARROWEST_WITH_TRACK) {
          pen.strokeStyle = this.colours[index];
          pen.lineWidth = isWorked ? Math.min(swath / 6, 2) : 1;
          strokePart(pen, view, robot.line, from, to);
        }
      }
    }
    this.#time = time;
  }
}
