// The chart of coverage, and a bar for each robot.

import { find, setText } from "./page.js";
import { activityAt, coverageAt } from "./plan.js";

/** @import { Plan, Robot } from "./plan.js" */

const SVG = "http://www.w3.org/2000/svg";

export class Timeline {
  #element = find("#timeline", HTMLElement);
  #covered = find("#covered", HTMLElement);
  #plan;
  #states;

  /**
   * @param {Plan} plan
   * @param {(time: number) => void} seek Called as the user drags along the chart or a bar.
   */
  constructor(plan, seek) {
    this.#plan = plan;
    const steps = plan.coverage.length - 1;
    const curve = plan.coverage.map((share, step) => `${step / steps},${1 - 0.96 * share}`);
    find("#chart .track", HTMLElement).append(
      drawing({ transit: `M0,1 ${curve.join(" ")} 1,1z`, curve: `M${curve.join(" ")}` }),
    );
    this.#states = plan.robots.map((robot) => this.#addBar(robot));

    for (const track of this.#element.querySelectorAll("div.track")) {
      if (!(track instanceof HTMLElement)) continue;
      /** @type {(event: PointerEvent) => void} */
      const drag = ({ clientX, pointerId }) => {
        const { left, width } = track.getBoundingClientRect();
        if (track.hasPointerCapture(pointerId)) seek((plan.finish * (clientX - left)) / width);
      };
      track.addEventListener("pointerdown", (event) => {
        track.setPointerCapture(event.pointerId);
        drag(event);
      });
      track.addEventListener("pointermove", drag);
    }
  }

  /**
   * @param {number} time
   * @returns {void}
   */
  showAt(time) {
    const plan = this.#plan;
    this.#element.style.setProperty("--now", `${(100 * time) / (plan.finish || 1)}%`);
    setText(this.#covered, `${(Math.floor(1000 * coverageAt(plan, time)) / 10).toFixed(1)}%`);
    for (const [index, robot] of plan.robots.entries()) {
      setText(this.#states[index], activityAt(robot, time));
    }
  }

  /**
   * @param {Robot} robot
   * @returns {HTMLElement} Where to say what the robot is doing.
   */
  #addBar({ label, colour, activities }) {
    /** @type {Record<string, string>} */
    const shapes = {};
    let left = 0;
    for (const [until, activity] of activities) {
      const right = until / (this.#plan.finish || 1);
      shapes[activity] = `${shapes[activity] ?? ""}M${left},0H${right}V1H${left}z`;
      left = right;
    }
    const [row, name, track, state] = ["div", "span", "div", "span"].map((tag) =>
      document.createElement(tag),
    );
    row.className = "row robot";
    row.style.setProperty("--robot", colour);
    name.textContent = name.title = label;
    track.className = "track";
    track.append(drawing(shapes));
    row.append(name, track, state);
    this.#element.append(row);
    return state;
  }
}

/**
 * A unit square that stretches to any size.
 * @param {Record<string, string>} shapes The path of each class.
 * @returns {SVGElement}
 */
function drawing(shapes) {
  const svg = document.createElementNS(SVG, "svg");
  svg.setAttribute("viewBox", "0 0 1 1");
  svg.setAttribute("preserveAspectRatio", "none");
  for (const [name, outline] of Object.entries(shapes)) {
    const path = svg.appendChild(document.createElementNS(SVG, "path"));
    path.setAttribute("class", name);
    path.setAttribute("d", outline);
  }
  return svg;
}
