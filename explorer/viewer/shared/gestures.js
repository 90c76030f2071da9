// The pointer and the keyboard on a stage.

const PAN_KEYS = { ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60] };

export function listenToPointer(stage) {
  const { canvas } = stage;
  const fingers = new Map();
  let dragged = false;
  const spread = () => {
    const [a, b] = [...fingers.values()];
    return b && Math.hypot(a.x - b.x, a.y - b.y);
  };
  canvas.addEventListener("pointerdown", (event) => {
    if (event.isPrimary) fingers.clear();
    if (event.button === 0) fingers.set(event.pointerId, { x: event.clientX, y: event.clientY });
    dragged = false;
  });
  canvas.addEventListener("pointermove", (event) => {
    const last = fingers.get(event.pointerId);
    if (!last || !event.buttons) return;
    const [dx, dy, before] = [event.clientX - last.x, event.clientY - last.y, spread()];
    if (!dragged && Math.hypot(dx, dy) < 4) return;
    dragged = true;
    canvas.setPointerCapture(event.pointerId);
    fingers.set(event.pointerId, { x: event.clientX, y: event.clientY });
    if (before) stage.zoom(spread() / before);
    else stage.pan(dx, dy);
  });
  for (const name of ["pointerup", "pointercancel"]) canvas.addEventListener(name, (event) => fingers.delete(event.pointerId));
  canvas.addEventListener("click", (event) => {
    if (!dragged && event.detail < 2) stage.press(event.target); // a double click acts once
    dragged = false;
  });
  canvas.addEventListener("wheel", (event) => {
    const { left, top } = canvas.getBoundingClientRect();
    const [dx, dy] = event.shiftKey ? [event.deltaY + event.deltaX, 0] : [event.deltaX, event.deltaY];
    if (event.ctrlKey || event.metaKey) stage.zoom(Math.exp(-event.deltaY * 0.002), event.clientX - left, event.clientY - top);
    else if (!stage.scroll(-dx, -dy)) return; // there is no more to see, so the page may scroll
    event.preventDefault();
  }, { passive: false });
}

export function listenToKeys(stage, shortcuts) {
  stage.canvas.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const pan = event.shiftKey && PAN_KEYS[event.key];
    if (pan) stage.pan(...pan);
    else if (event.key === "Enter") stage.press(event.target);
    else if (shortcuts[event.key]) shortcuts[event.key]();
    else return;
    event.preventDefault();
  });
  stage.canvas.addEventListener("focusin", ({ target }) => {
    if (target.matches(":focus-visible")) stage.reveal(target.closest(".node, .edge")?.dataset.key);
  });
}
