// Draws what drawing/node_labels.py describes: the words, numbers and bars inside a node.

import { reducedMotion, svg } from "./dom.js";
import { NUMBER } from "./morph.js";

const FACE_LINE = 14;

/** Draws the parts of the node's face that differ. A bar that stays moves from its old length. */
export function drawFace(group, [width, height, words, bars, buttons]) {
  const parts = [
    ...bars.map((bar) => [drawBar, bar]),
    ...words.map((each) => [drawWords, each]),
    ...buttons.map((button) => [drawButton, [...button, width]]),
  ];
  const [before, now] = [group.faceDrawn, { size: `${width} ${height} ${parts.length}`, parts: parts.map(([, part]) => JSON.stringify(part)) }];
  group.faceDrawn = now;
  const old = group.querySelector(".face");
  const lengths = [...(old?.querySelectorAll(".bar") ?? [])].map((bar) => bar.getAttribute("width"));
  if (before?.size === now.size) {
    parts.forEach(([draw, part], index) => before.parts[index] === now.parts[index] || old.children[index].replaceWith(draw(part)));
  } else {
    const centre = centreOf(group.querySelector("path, polygon"));
    const drawn = svg("g", { class: "face", transform: `translate(${centre.x - width / 2} ${centre.y - height / 2})` }, parts.map(([draw, part]) => draw(part)));
    old ? old.replaceWith(drawn) : group.append(drawn);
  }
  if (!old || reducedMotion()) return;
  group.querySelectorAll(".face .bar").forEach((bar, index) => {
    if (index in lengths && lengths[index] !== bar.getAttribute("width")) bar.animate({ width: [`${lengths[index]}px`, `${bar.getAttribute("width")}px`] }, { duration: 180, easing: "ease-out" });
  });
}

const drawBar = ([x, y, width, height, look]) => svg("rect", { x, y, width, height, rx: 1.5, class: look });

const drawWords = ([x, y, text, anchor, look, size]) => svg("text", { x, y, "text-anchor": anchor, class: look, "font-size": size }, text);

const drawButton = ([y, key, tip, width]) => svg("g", { "data-key": key, class: "line" },
  svg("title", {}, tip), svg("rect", { x: 3, y, width: width - 6, height: FACE_LINE, rx: 2 }));

/** From the outline's own numbers, since a hidden picture cannot be measured. */
function centreOf(outline) {
  const numbers = (outline.getAttribute("d") ?? outline.getAttribute("points")).match(NUMBER).map(Number);
  const [x, y] = [0, 1].map((side) => {
    const own = numbers.filter((_, index) => index % 2 === side);
    return (Math.min(...own) + Math.max(...own)) / 2;
  });
  return { x, y };
}
