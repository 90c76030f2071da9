// Turns Graphviz's bare shapes into parts with tips, faces and marks, which can be clicked.

import { svg } from "./dom.js";
import { drawFace } from "./faces.js";
import { endsOf } from "./framing.js";

const SIGNS = { raises: "+", lowers: "−", mixed: "±" };

/** Once for each layout. */
export function equip(layer) {
  for (const group of layer.querySelectorAll("g[id]")) {
    group.dataset.key = group.id;
    group.removeAttribute("id"); // several graphs share a page
    if (group.classList.contains("struck")) {
      const { x, y, width, height } = group.getBBox();
      group.append(svg("line", { x1: x - 3, y1: y + height + 2, x2: x + width + 3, y2: y - 2 }));
    }
  }
  // Arcs that can be reversed lie over other arcs, and nodes over all, so clicks find them.
  layer.append(...layer.querySelectorAll(".blocked, .reversible"), ...layer.querySelectorAll(".node"));
}

/** Whenever the scene changes: all that needs no new layout. */
export function dress(stage, faces = {}) {
  const { tips, marks = {}, amounts = {} } = stage.scene;
  const clickable = new Set(stage.onClick ? stage.scene.clickable : []);
  const groups = new Map([...stage.layer.querySelectorAll("g.node, g.edge")].map((group) => [group.dataset.key, group]));
  for (const [key, group] of groups) {
    for (const mark of stage.marks[key] ?? []) if (!marks[key]?.includes(mark)) group.classList.remove(mark);
    for (const mark of marks[key] ?? []) group.classList.toggle(mark, true);
    group.classList.toggle("measured", key in amounts);
    group.style.setProperty("--amount", amounts[key] ?? "");
    const title = group.querySelector(":scope > title");
    if (title?.textContent !== tips[key]) {
      title?.remove();
      if (tips[key]) group.prepend(svg("title", {}, tips[key]));
    }
    if (faces[key]) drawFace(group, faces[key]);
    const explains = !clickable.has(key) && Boolean(tips[key]) && endsOf(key).length > 0;
    group.toggleAttribute("data-explains", explains);
    setClickable(group, clickable.has(key) || explains);
    for (const line of group.querySelectorAll(".line")) {
      line.classList.toggle("idle", !clickable.has(line.dataset.key));
      setClickable(line, clickable.has(line.dataset.key));
    }
  }
  for (const [key, group] of groups) {
    group.classList.toggle("near", endsOf(key).some((end) => groups.get(end).classList.contains("picked")));
  }
  drawSigns(groups, marks);
  // Where branches share a trunk, the thickest lies on top.
  const thickest = Object.keys(amounts).filter((key) => groups.get(key)?.matches(".edge")).sort((a, b) => amounts[b] - amounts[a]);
  for (const key of thickest) stage.layer.prepend(groups.get(key));
  stage.marks = marks;
}

/** On the arcs themselves, so that they need no new layout. Where arcs cross, a sign moves along. */
function drawSigns(groups, marks) {
  const taken = [];
  for (const [key, group] of groups) {
    const sign = SIGNS[marks[key]?.find((mark) => mark in SIGNS)];
    const old = group.querySelector(".sign");
    if (old?.textContent === sign) continue;
    old?.remove();
    if (!sign) continue;
    const line = group.querySelector("path");
    const length = line.getTotalLength();
    const isFree = (point) => taken.every((other) => Math.hypot(point.x - other.x, point.y - other.y) > 14);
    let point;
    for (const shift of [0, -16, 16, -32, 32]) {
      point = line.getPointAtLength(Math.max(length / 2 + shift, Math.min(7, length / 2)));
      if (isFree(point)) break;
    }
    taken.push(point);
    const { x, y } = point;
    group.append(svg("g", { class: "sign" }, svg("circle", { cx: x, cy: y, r: 6.5 }), svg("text", { x, y }, sign)));
  }
}

/** A node whose values are buttons is a group, since a button may not hold buttons. */
function setClickable(group, clickable) {
  group.toggleAttribute("data-clickable", clickable);
  if (!clickable) return ["tabindex", "role"].forEach((name) => group.removeAttribute(name));
  const wanted = { tabindex: "-1", role: group.querySelector(".line") ? "group" : "button" };
  for (const [name, value] of Object.entries(wanted)) if (group.getAttribute(name) !== value) group.setAttribute(name, value);
  const line = group.classList.contains("edge") && group.querySelector("path");
  if (line && !group.querySelector(".hit")) group.append(svg("path", { class: "hit", d: line.getAttribute("d") }));
}
