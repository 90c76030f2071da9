// A small map of the whole, shown while only a part is in view. A click or a drag moves there.

import { html, svg } from "./dom.js";
import { encloses } from "./framing.js";

const MAP_SHARE = 0.2; // of the panel's sides, at most
const MAP_SIDE = [56, 170]; // pixels
const MAP_SHRINKS = [1, 0.75, 0.5];
const MAP_EDGE = 16; // pixels of padding, border and margin
const DOCK = { width: 40, height: 22 }; // as in panels.css

export class Overview {
  constructor(stage) {
    this.stage = stage;
    this.element = svg("svg", { class: "overview", role: "img", "aria-label": "Overview map" });
    this.dock = html("span", { class: "dock" });
    this.element.addEventListener("pointerdown", (event) => this.pressed(event));
    this.element.addEventListener("pointermove", (event) => event.buttons && !this.stage.scene.overview && this.pressed(event));
  }

  draw() {
    const { scene, room } = this.stage;
    if (!room.width || !room.height) return; // it is hidden, and is drawn again when it shows
    const side = (length) => Math.min(MAP_SIDE[1], Math.max(MAP_SIDE[0], length * MAP_SHARE));
    if (scene.overview) this.drawNetwork(scene.overview, MAP_SIDE[1] * Math.min(1, room.width / 600), side(room.height));
    else this.drawPicture(side(room.width), side(room.height) * 1.2);
    this.update();
  }

  /** The picture itself, with a frame round what is in view. */
  drawPicture(wide, high) {
    const { bounds, parts } = this.stage;
    if (!bounds.width || !bounds.height) return;
    const scale = Math.min(wide / bounds.width, high / bounds.height);
    this.resize(bounds, Math.max(24, bounds.width * scale), Math.max(24, bounds.height * scale));
    this.frame = svg("rect", { class: "frame" });
    const lines = [...parts.values()].filter(({ group }) => group.matches(".edge:not(.absent)"))
      .map(({ group }) => group.querySelector("path")?.getAttribute("d") ?? "");
    const boxes = [...parts.values()].filter(({ group }) => group.classList.contains("node"))
      .map(({ x, y, width, height, group }) => svg("rect", { x, y, width, height, class: this.lookOf(group) }));
    this.element.replaceChildren(svg("path", { d: lines.join("") }), ...boxes, this.frame);
  }

  /** All of a network, of which the picture holds a part. A dot picks its variable. */
  drawNetwork({ dots, lines }, width, height) {
    this.resize({ x: 0, y: 0, width, height }, width, height);
    this.frame = null;
    this.dots = new Map(dots.map(([key, , x, y]) => [key, [x * width, y * height]]));
    const circles = dots.map(([key, name]) => {
      const [[cx, cy], part] = [this.dots.get(key), this.stage.parts.get(key)];
      return svg("circle", { cx, cy, r: part ? 2.8 : 1.7, class: part && `drawn ${this.lookOf(part.group)}` }, svg("title", {}, name));
    });
    const d = lines.map(([from, to]) => `M${this.dots.get(from)}L${this.dots.get(to)}`).join("");
    this.element.replaceChildren(svg("path", { d, class: "faint" }), ...circles);
  }

  lookOf(group) {
    return ["picked", "lit", "changed", "observed"].find((name) => group.classList.contains(name)) ?? "";
  }

  resize({ x, y, width, height }, wide, high) {
    const settings = { viewBox: `${x} ${y} ${width} ${height}`, width: wide, height: high, preserveAspectRatio: "none" };
    for (const [name, value] of Object.entries(settings)) this.element.setAttribute(name, value);
  }

  update() {
    const { scene, bounds } = this.stage;
    const room = this.stage.lastRoom ?? this.stage.room; // to measure it would lay out each frame of a move twice
    const view = this.stage.view(room);
    if (!scene || !bounds || !Object.values(view).every(Number.isFinite)) return;
    this.element.classList.toggle("needed", room.width > 0 && (Boolean(scene.overview) || !encloses(view, bounds)));
    const [x, y] = [Math.max(view.x, bounds.x), Math.max(view.y, bounds.y)];
    const width = Math.max(0, Math.min(view.x + view.width, bounds.x + bounds.width) - x);
    const height = Math.max(0, Math.min(view.y + view.height, bounds.y + bounds.height) - y);
    for (const [name, value] of Object.entries({ x, y, width, height })) this.frame?.setAttribute(name, value);
  }

  /**
   * Finds a corner where it hides nothing that this camera shows, shrinking if it must, or else
   * goes to the title bar. Under the pointer it has its full size.
   */
  dodge({ x, y, scale }) {
    const { room, parts, layer, area } = this.stage;
    const [wide, high] = ["width", "height"].map((side) => Number(this.element.getAttribute(side)) + MAP_EDGE);
    const nodes = [...parts.values()].filter(({ group }) => group.classList.contains("node"));
    const boxes = [...nodes, ...[...layer.querySelectorAll(".edge text, .cluster text")].map((text) => text.getBBox())];
    const isFree = ({ corner, shrink }) => {
      const [width, height] = [wide, high].map((side) => side * shrink + 2);
      const left = (corner.includes("right") ? room.width - width : 0) - x;
      const top = (corner.includes("bottom") ? room.height - height : 0) - y;
      return boxes.every((box) => (box.x + box.width) * scale <= left || box.x * scale >= left + width
        || (box.y + box.height) * scale <= top || box.y * scale >= top + height);
    };
    const corners = ["bottom right", "bottom left", "top right", "top left"];
    const free = MAP_SHRINKS.flatMap((shrink) => corners.map((corner) => ({ corner, shrink }))).find(isFree);
    const home = free ? area : this.dock;
    if (this.element.parentNode !== home) home.append(this.element);
    this.element.dataset.corner = free?.corner ?? "docked";
    this.element.style.setProperty("--shrink", free?.shrink ?? Math.min(DOCK.width / wide, DOCK.height / high));
  }

  pressed(event) {
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(this.element.getScreenCTM().inverse());
    if (this.frame) {
      this.element.setPointerCapture(event.pointerId);
      return this.stage.centre(x, y);
    }
    const away = ([, [dotX, dotY]]) => Math.hypot(dotX - x, dotY - y);
    const [key] = [...this.dots].reduce((best, dot) => (away(dot) < away(best) ? dot : best));
    this.stage.onClick?.(key, this.element.classList);
  }
}
