// The entry point. Streamlit calls it again whenever the data changes.

import { html, saveFile } from "./dom.js";

const SHORTEST = 240;
const ROOMY = "(min-width: 761px) and (min-height: 480px)"; // as in controls/frame.css

export function mount(View, { parentElement, data, setTriggerValue }) {
  let root = parentElement.querySelector(".viewer");
  if (!root) {
    root = html("div", { class: "viewer" });
    const send = setTriggerValue && ((event) => root.send("event", event));
    root.view = new View(send);
    root.append(root.view.element);
    parentElement.append(root);
    root.saved = data.file?.at;
    keepSized(root);
  }
  root.send = setTriggerValue;
  root.wantedHeight = data.height ?? "fill";
  resize(root);
  root.view.update(data);
  if (data.file && data.file.at !== root.saved) {
    root.saved = data.file.at;
    saveFile(data.file);
  }
}

/** "fill" takes the rest of the frame's stage or, without one, of the window; "auto", what it needs. */
function resize(root) {
  let height = root.wantedHeight;
  const { host } = root.getRootNode();
  const staged = height === "fill" && Boolean(host?.closest(".st-key-stage")) && matchMedia(ROOMY).matches;
  host?.toggleAttribute("data-fills", staged); // frame.css then gives its block the room
  Object.assign(root.style, staged ? { position: "absolute", inset: "0", height: "100%" } : { position: "", inset: "" });
  if (staged) return;
  if (height === "fill") {
    let top = root.getBoundingClientRect().top;
    for (let node = root; node; node = node.parentNode ?? node.host) top += node.scrollTop ?? 0;
    height = Math.max(SHORTEST, Math.floor(innerHeight - top - 8));
  }
  if (!document.fullscreenElement) root.style.height = height === "auto" ? height : `${height}px`;
}

/** Nothing reports that the page above has grown, so this looks now and then. */
function keepSized(root) {
  const timer = setInterval(() => (root.isConnected ? resize(root) : clearInterval(timer)), 200);
}
