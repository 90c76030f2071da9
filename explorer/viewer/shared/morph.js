// Moves one Graphviz layout into the next. Parts are matched by id.

export const NUMBER = /-?\d+(?:\.\d+)?/g;
const ARRIVAL = 90; // how far to the right a new subtree starts

/** The nodes and edges of a layout, by id, each with its box. */
export function partsOf(layer) {
  const parts = new Map();
  for (const group of layer.querySelectorAll("g.node, g.edge")) {
    const { x, y, width, height } = group.getBBox();
    parts.set(group.dataset.key, { group, x, y, width, height });
  }
  return parts;
}

/** Returns a function of progress, from 0 to 1, that puts every part in its place. */
export function planMorph(before, after, oldParents, ghosts) {
  const moves = [];
  const slide = (group, dx, dy, share) => {
    if (dx || dy) group.setAttribute("transform", `translate(${dx * share} ${dy * share})`);
  };

  for (const [key, part] of after) {
    const old = before.get(key);
    if (!old) {
      moves.push((t) => {
        part.group.style.opacity = t < 1 ? t * t : "";
        slide(part.group, ARRIVAL, 0, 1 - t);
      });
    } else if (part.group.classList.contains("node")) {
      moves.push((t) => slide(part.group, old.x - part.x, old.y - part.y, 1 - t));
    } else {
      moves.push(...bendEdge(old.group, part.group, slide));
    }
  }
  for (const [key, old] of before) {
    if (after.has(key)) continue;
    // A part that goes shrinks back into the nearest node that stays.
    let anchor = old.group.classList.contains("edge") ? key.slice(1) : key;
    while (anchor && !after.has(anchor)) anchor = oldParents[anchor];
    const goal = after.get(anchor) ?? old;
    ghosts.append(old.group);
    old.group.removeAttribute("data-key");
    old.group.removeAttribute("tabindex");
    moves.push((t) => {
      old.group.style.opacity = Math.max(0, 1 - 1.6 * t);
      slide(old.group, goal.x - old.x, goal.y - old.y, t);
    });
  }
  return (t) => {
    for (const move of moves) move(t);
    if (t === 1) ghosts.replaceChildren();
  };
}

function bendEdge(old, fresh, slide) {
  const moves = [];
  const [from, to] = [old, fresh].map((group) => group.querySelector("path"));
  if (from && to && from.getAttribute("d") !== to.getAttribute("d")) {
    const [start, end] = [from, to].map(pointsAlong);
    const finished = to.getAttribute("d");
    moves.push((t) => {
      const points = end.map((p, i) => `${start[i].x + (p.x - start[i].x) * t} ${start[i].y + (p.y - start[i].y) * t}`);
      to.setAttribute("d", t < 1 ? `M${points.join("L")}` : finished);
    });
  }
  for (const selector of [":scope > text", "polygon"]) {
    const [was, is] = [old, fresh].map((group) => group.querySelector(selector));
    if (!was || !is) continue;
    const [a, b] = [was, is].map(anchorOf);
    moves.push((t) => slide(is, a[0] - b[0], a[1] - b[1], 1 - t));
  }
  return moves;
}

/** Points on a path of cubic curves, at even steps of its parameter. */
function pointsAlong(path) {
  const n = path.getAttribute("d").match(NUMBER).map(Number);
  const curves = (n.length - 2) / 6;
  return Array.from({ length: 13 }, (_, step) => {
    const along = (step / 12) * curves;
    const curve = Math.min(Math.floor(along), curves - 1);
    const [u, v] = [along - curve, 1 - along + curve];
    const at = (i) => v ** 3 * n[i] + 3 * v * v * u * n[i + 2] + 3 * v * u * u * n[i + 4] + u ** 3 * n[i + 6];
    return { x: at(6 * curve), y: at(6 * curve + 1) };
  });
}

function anchorOf(shape) {
  const text = shape.getAttribute("points") ?? `${shape.getAttribute("x")} ${shape.getAttribute("y")}`;
  return text.match(NUMBER).map(Number);
}
