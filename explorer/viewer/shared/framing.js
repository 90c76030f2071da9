// Which layout suits a panel, and which part of it to show when the whole cannot be read.

export const READABLE = 0.93; // the scale at which the smallest text, 12 units, is still over 11 px
export const LARGEST = 1.7;
const HALL = { largest: 2.4, whole: 1.25, cut: 1.6 }; // how much more a picture in full screen is enlarged
const MARGIN = 6;
const PREFERENCE = 1.15; // how much better another layout must be, to replace the favoured one
const PLACES_TRIED = 14; // along each side

const fitScale = (box, room) => Math.min((room.width - 2 * MARGIN) / box.width, (room.height - 2 * MARGIN) / box.height);

export const encloses = (outer, inner) => inner.x >= outer.x - 0.5 && inner.y >= outer.y - 0.5
  && inner.x + inner.width <= outer.x + outer.width + 0.5 && inner.y + inner.height <= outer.y + outer.height + 0.5;

function union(a, b) {
  const [x, y] = [Math.min(a.x, b.x), Math.min(a.y, b.y)];
  return { x, y, width: Math.max(a.x + a.width, b.x + b.width) - x, height: Math.max(a.y + a.height, b.y + b.height) - y };
}

/** The index of the layout that is largest when whole or, if none can be read whole, shows most. */
export function bestLayout(scene, room, favoured) {
  const sizes = [scene, ...(scene.others ?? [])].map((layout) => {
    const [width, height] = layout.svg.match(/viewBox="\S+ \S+ (\S+) (\S+)"/).slice(1).map(Number);
    return { width: width - 10, height: height - 10 }; // less Graphviz's padding
  });
  if (sizes.length === 1 || !room.width) return 0;
  if (scene.onlyWhole) return fitScale(sizes[0], room) >= READABLE ? 0 : 1;
  const scores = sizes.map((size, index) => {
    const fit = Math.min(fitScale(size, room), LARGEST) / READABLE;
    const share = Math.min(1, room.width / size.width / READABLE) * Math.min(1, room.height / size.height / READABLE);
    return (fit >= 1 ? 1 + fit : share) * (index === favoured ? PREFERENCE : 1);
  });
  return scores.indexOf(Math.max(...scores));
}

/** A camera that shows the whole if that can be read, or is asked for, and else what matters most. */
export function cameraFor(parts, bounds, room, whole, largest) {
  const forHall = globalThis.document?.fullscreenElement && room.width > 0.4 * innerWidth; // not a side panel
  const more = forHall ? HALL : { largest: 1, whole: 1, cut: 1 };
  const fit = Math.min(fitScale(bounds, room), largest * more.largest);
  if (!(fit > 0)) return { x: 0, y: 0, scale: 1 }; // the panel is hidden
  if (whole || fit >= READABLE * more.whole) return within({ x: 0, y: 0, scale: fit }, bounds, room);
  const scale = READABLE * more.cut;
  const view = { width: (room.width - 2 * MARGIN) / scale, height: (room.height - 2 * MARGIN) / scale };
  const { x, y } = bestWindow(parts, bounds, view);
  return within({ x: MARGIN - x * scale, y: MARGIN - y * scale, scale }, bounds, room);
}

/** The camera moved just enough to leave no needless gap at an edge. */
export function within(camera, bounds, room) {
  const { scale } = camera;
  const along = (at, length, start, size) => (size * scale <= length - 2 * MARGIN + 0.5
    ? (length - size * scale) / 2 - start * scale
    : Math.min(MARGIN - start * scale, Math.max(length - MARGIN - (start + size) * scale, at)));
  return { scale, x: along(camera.x, room.width, bounds.x, bounds.width), y: along(camera.y, room.height, bounds.y, bounds.height) };
}

/** Of the windows that hold the focus, the one with the most of what goes with it. */
function bestWindow(parts, bounds, view) {
  const nodes = [...parts].filter(([, part]) => part.group.classList.contains("node"));
  const focus = focusBox(parts, nodes.map(([, part]) => part), view);
  const near = neighboursOfPicked(parts);
  const topmost = Math.min(...nodes.map(([, part]) => part.y));
  const isTree = nodes.some(([, part]) => part.group.classList.contains("test"));
  const worth = nodes.map(([key, part]) => (near.has(key) ? 6 : isTree && part.y === topmost ? 12 : 1));
  const places = (start, size, from, length, span) => {
    const low = Math.max(start, from + length - span);
    const high = Math.min(Math.max(start, start + size - span), from);
    return Array.from({ length: PLACES_TRIED + 1 }, (_, step) => (low > high ? high : low + ((high - low) * step) / PLACES_TRIED));
  };
  let best = { score: -Infinity };
  for (const x of places(bounds.x, bounds.width, focus.x, focus.width, view.width)) {
    for (const y of places(bounds.y, bounds.height, focus.y, focus.height, view.height)) {
      const seen = nodes.map(([, part]) => encloses({ x, y, ...view }, part));
      const offCentre = Math.hypot((focus.x + focus.width / 2 - x) / view.width - 0.5, (focus.y + focus.height / 2 - y) / view.height - 0.5);
      const hasNumbers = nodes.some(([, part], index) => seen[index] && part.group.classList.contains("numbers"));
      const score = worth.reduce((sum, own, index) => sum + own * seen[index], 0) + 100 * hasNumbers - 10 * offCentre;
      if (score > best.score) best = { score, x, y };
    }
  }
  return best;
}

/** As many of the parts that matter as fit the view together. */
function focusBox(parts, nodes, view) {
  const having = (...names) => nodes.filter((part) => names.every((name) => part.group.classList.contains(name))).sort((a, b) => a.y - b.y);
  const open = having("changed").filter((part) => !part.group.classList.contains("folded"));
  const ends = [...parts].filter(([, part]) => part.group.matches(".edge.picked")).flatMap(([key]) => endsOf(key).map((end) => parts.get(end)));
  const lit = [...having("lit", "numbers"), ...having("lit")];
  const chosen = [ends, having("picked"), lit, open, having("changed"), having("need"), having("likeliest"), having("numbers").slice(0, 1), [...nodes].sort((a, b) => a.x - b.x).slice(0, 1)]
    .find((some) => some.length);
  return chosen.reduce((box, part) => {
    const wider = union(box, part);
    return wider.width <= view.width && wider.height <= view.height ? wider : box;
  });
}

/** The keys of the nodes that an arc of a network joins. */
export const endsOf = (key) => key.match(/^a([npr]\d+)([nr]\d+)$/)?.slice(1) ?? [];

function neighboursOfPicked(parts) {
  const touchesPicked = (ends) => ends.some((end) => parts.get(end).group.classList.contains("picked"));
  return new Set([...parts.keys()].map(endsOf).filter(touchesPicked).flat());
}
