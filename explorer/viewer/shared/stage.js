// One graph on screen. It opens at a size that can be read, pans, zooms and reports clicks.

import { html, iconButton, legendItem, reducedMotion, saveMenu, svg } from "./dom.js";
import { dress, equip } from "./dressing.js";
import { LARGEST, READABLE, bestLayout, cameraFor, encloses, within } from "./framing.js";
import { listenToKeys, listenToPointer } from "./gestures.js";
import { partsOf, planMorph } from "./morph.js";
import { Overview } from "./overview.js";
import { rove } from "./roving.js";

const KEYS = "↓ and the other arrows move inside. Enter picks. ↑ leads to the tools.";

const lookOfPart = ({ group, height }) => `${group.getAttribute("class")} ${Math.round(height)}`;

export class Stage {
  /**
   * `onSave(kind, layout)` is left out where there is no server to make files. With
   * `keepReadable`, each new picture is framed afresh, wherever the last one was left.
   * `largest` is the scale that a small picture may grow to.
   */
  constructor({ onClick, onSave, fullScreenOf, keepReadable = false, largest = LARGEST }) {
    Object.assign(this, { onClick, keepReadable, largest, parts: new Map(), scene: null, duration: 350, marks: {} });
    this.camera = { x: 0, y: 0, scale: 1 };
    this.ghosts = svg("g", { class: "ghosts" });
    this.layer = svg("g", { class: "layer" });
    this.world = svg("g", {}, this.ghosts, this.layer);
    this.canvas = svg("svg", { class: "canvas", tabindex: 0, role: "group", "aria-description": KEYS }, this.world);
    this.explanation = html("p", { class: "explanation", role: "status", onclick: () => this.explain(null) });
    this.overview = new Overview(this);
    this.title = html("span", { class: "name" });
    this.badge = html("span", { class: "badge" });
    this.footer = html("div", { class: "legend" });
    const fullScreen = () => {
      if (document.fullscreenElement) document.exitFullscreen();
      else (fullScreenOf ?? this.element).requestFullscreen().catch(() => {});
    };
    const [closer, farther] = [() => this.zoom(1.3), () => this.zoom(1 / 1.3)];
    this.tools = html("span", { class: "tools" },
      iconButton("closer", "Zoom in", closer),
      iconButton("farther", "Zoom out", farther),
      iconButton("fit", "Fit", () => this.fit()),
      iconButton("full", "Full screen", fullScreen),
      onSave && saveMenu((kind) => onSave(kind, this.layout)));
    this.bar = html("div", { class: "bar" }, this.title, this.badge, this.overview.dock, this.tools);
    this.area = html("div", { class: "area" }, this.canvas, this.overview.element,
      this.explanation, html("p", { class: "keys-hint", "aria-hidden": "true" }, KEYS));
    this.element = html("div", { class: "stage" }, this.bar, this.area, this.footer);
    listenToPointer(this);
    rove(this);
    listenToKeys(this, { "+": closer, "=": closer, "-": farther, 0: () => this.fit(), f: fullScreen });
    new ResizeObserver(() => this.resized()).observe(this.area);
  }

  get room() {
    this.lastRoom = { width: this.area.clientWidth, height: this.area.clientHeight };
    return this.lastRoom;
  }

  show(scene, legend = scene.legend) {
    this.title.textContent = this.title.title = scene.name;
    this.badge.textContent = scene.badge ?? "";
    this.canvas.setAttribute("aria-label", scene.name);
    this.footer.replaceChildren(...legend.map(legendItem), scene.note ? html("em", {}, scene.note) : "");
    const old = this.scene;
    if (scene === old) return;
    this.scene = scene;
    this.explain(null);
    const focused = this.layer.querySelector(":focus")?.dataset.key;
    const layout = bestLayout(scene, this.room, old?.svg === scene.svg ? this.layout : 0);
    if (this.layouts()[layout].svg === this.drawn) this.redress();
    else this.redraw(layout, old);
    if (focused) this.layer.querySelector(`[data-key="${focused}"]`)?.focus({ preventScroll: true });
  }

  layouts() {
    return [this.scene, ...(this.scene.others ?? [])];
  }

  /** New numbers and marks on the same layout. The view stays, unless something else is picked. */
  redress() {
    const picks = () => [...this.layer.querySelectorAll(".picked")].map((group) => group.dataset.key);
    const before = picks();
    dress(this, this.layouts()[this.layout].faces ?? this.scene.faces);
    this.overview.draw();
    const fresh = picks().find((key) => !before.includes(key));
    if (!fresh || this.shows(fresh)) return;
    if (this.moved || picks().length > 1) this.reveal(fresh);
    else {
      const goal = this.framing();
      this.overview.dodge(goal);
      this.glide(goal, null, this.duration);
    }
  }

  redraw(layout, old) {
    this.finish?.();
    const [before, { svg: source, faces }] = [this.parts, this.layouts()[layout]];
    const clicked = this.anchor();
    const anchor = old?.name === this.scene.name && layout === this.layout && clicked;
    Object.assign(this, { layout, drawn: source, marks: {} });
    const graph = new DOMParser().parseFromString(source, "image/svg+xml").querySelector("g.graph");
    graph.querySelector("polygon").remove(); // the backdrop
    this.layer.replaceChildren(...graph.children);
    equip(this.layer);
    dress(this, faces ?? this.scene.faces);
    this.measure();
    const samePlaces = before.size === this.parts.size && [...this.parts].every(([key, part]) =>
      before.has(key) && Math.abs(before.get(key).x - part.x) + Math.abs(before.get(key).y - part.y) < 24);
    if (!samePlaces || this.keepReadable) this.moved = false;
    const goal = this.moved ? this.camera : this.anchored(anchor, this.framing());
    this.overview.dodge(goal);
    this.glide(goal, old && planMorph(before, this.parts, old.parents, this.ghosts), old ? this.duration : 0);
  }

  /** The part that was clicked last, and where it is on screen. */
  anchor() {
    const [key, part] = [this.pressed, this.parts.get(this.pressed)];
    this.pressed = null;
    return !this.scene.overview && part && { key, was: lookOfPart(part), ...this.boxOf(key) };
  }

  /** Where the picture is cut off, what was clicked stays under the pointer. */
  anchored(anchor, camera) {
    const [part, { scale }] = [anchor && this.parts.get(anchor.key), camera];
    if (!part || lookOfPart(part) === anchor.was) return camera; // the click is not what changed the picture
    this.pressed = anchor.key;
    return within({ scale, x: anchor.x - part.x * scale, y: anchor.y - part.y * scale }, this.bounds, this.room);
  }

  measure() {
    this.parts = partsOf(this.layer);
    const { x, y, width, height } = this.layer.getBBox();
    this.bounds = { x, y, width, height };
    this.overview.draw();
  }

  resized() {
    // With a size in percent, each change to the page around it would lay all its text out again.
    const { width, height } = this.room;
    Object.assign(this.canvas.style, { width: width ? `${width}px` : "", height: height ? `${height}px` : "" });
    if (!this.scene || !this.room.width) return;
    this.finish?.();
    const layout = bestLayout(this.scene, this.room, this.bounds.width ? this.layout : 0);
    if (layout !== this.layout) return this.redraw(layout, null);
    this.measure(); // a hidden graph has no boxes until it shows
    if (this.moved) return;
    const fresh = this.framing();
    const stays = this.pressed && !this.keepReadable && fresh.scale === this.camera.scale; // someone is working here
    this.glide(stays ? within(this.camera, this.bounds, this.room) : fresh, null, 0);
    this.overview.dodge(this.camera);
  }

  framing(whole = this.whole) {
    return cameraFor(this.parts, this.bounds, this.room, whole, this.largest);
  }

  glide(goal, morph, duration) {
    this.finish?.();
    const [from, began] = [this.camera, performance.now()];
    const draw = (t) => {
      morph?.(t);
      const mix = (name) => from[name] + (goal[name] - from[name]) * t;
      this.look({ x: mix("x"), y: mix("y"), scale: mix("scale") });
    };
    let request;
    this.finish = () => {
      cancelAnimationFrame(request);
      this.finish = null;
      draw(1);
      delete this.element.dataset.moving;
    };
    if (!duration || reducedMotion()) return this.finish();
    const tick = () => {
      const t = (performance.now() - began) / duration;
      if (t >= 1) return this.finish();
      draw(t * t * (3 - 2 * t));
      request = requestAnimationFrame(tick);
    };
    this.element.dataset.moving = "";
    tick();
  }

  look(camera) {
    this.camera = camera;
    this.world.setAttribute("transform", `translate(${camera.x} ${camera.y}) scale(${camera.scale})`);
    this.overview.update();
    this.onLook?.();
  }

  /** What is in view, in the picture's own units. */
  view({ width, height } = this.room) {
    const { x, y, scale } = this.camera;
    return { x: -x / scale, y: -y / scale, width: width / scale, height: height / scale };
  }

  shows(key) {
    return encloses(this.view(), this.parts.get(key));
  }

  /** Where a part is now, in pixels from the corner of `area`. */
  boxOf(key) {
    const [part, { x, y, scale }] = [this.parts.get(key), this.camera];
    return part && { x: x + part.x * scale, y: y + part.y * scale, width: part.width * scale, height: part.height * scale };
  }

  /** The whole, however small. A second time, back to what can be read. */
  fit() {
    const whole = this.framing(true);
    this.moved = whole.scale < READABLE && Math.abs(whole.scale - this.camera.scale) > 1e-6;
    this.glide(this.moved ? whole : this.framing(false), null, 200);
  }

  pan(dx, dy) {
    this.finish?.();
    this.moved = true;
    this.look({ ...this.camera, x: this.camera.x + dx, y: this.camera.y + dy });
  }

  /** Pans no further than the picture goes, and says whether there was any way to go. */
  scroll(dx, dy) {
    if (encloses(this.view(), this.bounds)) return false;
    const { x, y, scale } = this.camera;
    const goal = within({ x: x + dx, y: y + dy, scale }, this.bounds, this.room);
    this.pan(goal.x - x, goal.y - y);
    return Math.hypot(goal.x - x, goal.y - y) > 0.5;
  }

  centre(x, y) {
    const [view, { scale }] = [this.view(), this.camera];
    this.scroll((view.x + view.width / 2 - x) * scale, (view.y + view.height / 2 - y) * scale);
  }

  /** Brings a part into view, if it is not. */
  reveal(key) {
    const part = this.parts.get(key);
    if (part && !this.shows(key)) this.centre(part.x + part.width / 2, part.y + part.height / 2);
  }

  zoom(factor, atX = this.canvas.clientWidth / 2, atY = this.canvas.clientHeight / 2) {
    this.finish?.();
    const { x, y, scale } = this.camera;
    const by = Math.min(8, Math.max(0.02, scale * factor)) / scale;
    this.moved = true;
    this.look({ x: atX - (atX - x) * by, y: atY - (atY - y) * by, scale: scale * by });
  }

  /** Gives one class to exactly these parts. For a part that is folded away, its fold stands in. */
  light(keys, name = "lit") {
    for (const part of this.parts.values()) part.group.classList.remove(name);
    for (let key of keys) {
      while (key.includes("_") && !this.parts.has(key)) key = key.slice(0, key.lastIndexOf("_"));
      this.parts.get(key)?.group.classList.add(name);
    }
  }

  /** Says what an arc is, where a click on it has nothing else to do. */
  explain(arc) {
    this.layer.querySelector(".explained")?.classList.remove("explained");
    arc?.classList.add("explained");
    this.explanation.textContent = arc ? this.scene.tips[arc.dataset.key].replace(/\.?$/, ".") : "";
  }

  press(target) {
    const group = target.closest("g[data-clickable]");
    const explains = group?.hasAttribute("data-explains");
    this.explain(explains ? group : null);
    if (!group?.dataset.key || explains) return;
    this.pressed = group.closest(".node, .edge").dataset.key;
    this.onClick?.(group.dataset.key, group.classList);
  }
}
