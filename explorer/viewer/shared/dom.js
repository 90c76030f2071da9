// Small helpers. Text only ever enters the page as a text node.

const SVG = "http://www.w3.org/2000/svg";

export function build(namespace, tag, attributes, children) {
  const node = namespace ? document.createElementNS(namespace, tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) node.setAttribute(name, value);
  }
  node.append(...children.flat(3).filter((child) => child || child === 0));
  return node;
}

export const html = (tag, attributes = {}, ...children) => build(null, tag, attributes, children);
export const svg = (tag, attributes = {}, ...children) => build(SVG, tag, attributes, children);

const ICONS = {
  first: "M4 3v10M12 3 6 8l6 5",
  back: "M10.5 3 5 8l5.5 5",
  next: "M5.5 3 11 8l-5.5 5",
  last: "M12 3v10M4 3l6 5-6 5",
  play: "M4.5 2.5v11L13 8z",
  pause: "M5.5 3v10M10.5 3v10",
  closer: "M3 8h10M8 3v10",
  farther: "M3 8h10",
  fit: "M2 3h12v10H2zM5.5 6h5v4h-5z",
  full: "M2 6V2h4M10 2h4v4M14 10v4h-4M6 14H2v-4",
  save: "M8 2v8M4.5 7 8 10.5 11.5 7M3 13.5h10",
  close: "M4 4l8 8M12 4l-8 8",
};

export function icon(name) {
  return svg("svg", { class: "icon", viewBox: "0 0 16 16" }, svg("path", { d: ICONS[name] }));
}

export function iconButton(name, label, onclick) {
  return html("button", { type: "button", title: label, "aria-label": label, onclick }, icon(name));
}

export function legendItem([classes, meaning]) {
  const rounded = "M7 2h10a5 5 0 0 1 0 10H7A5 5 0 0 1 7 2z";
  const shapes = {
    parent: rounded,
    interest: rounded,
    observed: rounded,
    new: "M2 2h15l5 5v5H2zM17 2v5h5",
    sensor: rounded,
    reward: "M1 7 12 1l11 6-11 6z",
  };
  const [kind, look] = classes.split(" ");
  const outline = kind === "edge" ? "M1 7h22" : (shapes[look] ?? "M2 2h20v10H2z");
  const swatch = svg("svg", { viewBox: "0 0 24 14" }, svg("g", { class: classes }, svg("path", { d: outline })));
  return html("span", {}, classes && swatch, meaning);
}

export function saveFile({ name, mime, base64 }) {
  const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  const href = URL.createObjectURL(new Blob([bytes], { type: mime }));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10000);
}

export const reducedMotion = () => matchMedia("(prefers-reduced-motion: reduce)").matches;

export function saveMenu(onSave) {
  const choose = (kind) => () => {
    menu.open = false;
    onSave(kind);
  };
  const choices = ["svg", "png", "pdf", "dot"].map((kind) =>
    html("button", { type: "button", onclick: choose(kind) }, kind.toUpperCase()));
  const summary = html("summary", { title: "Download", "aria-label": "Download" }, icon("save"));
  const menu = html("details", { class: "menu" }, summary, html("div", {}, choices));
  return menu;
}
