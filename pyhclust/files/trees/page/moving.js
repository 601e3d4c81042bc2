// What the mouse, the wheel, two fingers and the keys do to the view.

const CLOSEST_ZOOM = 1e-6, NOTCH = 100, ZOOM_PER_NOTCH = 1.25, PAN_PER_KEY = 0.1;

function show(first, count) {
  view.count = clamp(count, Math.min(n, 4), n);
  view.first = clamp(first, -0.5, n - 0.5 - view.count);
  draw();
}

function showLevels(low, span) {
  view.span = clamp(span, CLOSEST_ZOOM * extent, extent);
  view.low = clamp(low, lowest, lowest + extent - view.span);
  draw();
}

// `share` is the place in the view that stays where it is.
function zoom(factor, share = 0.5) {
  const count = clamp(view.count * factor, 4, n);
  show(view.first + share * (view.count - count), count);
}

function zoomHeights(factor, share = 0) {
  const span = clamp(view.span * factor, CLOSEST_ZOOM * extent, extent);
  showLevels(view.low + share * (view.span - span), span);
}

function pan(rows, span) {
  showLevels(view.low + span, view.span);
  show(view.first + rows, view.count);
}

const shareOfRows = (y) => (y - TOP) / (view.count * rowHeight());
const shareOfLevels = (x) => clamp((view.right - x) / (view.right - LEFT), 0, 1);
const isOnCut = (x) => !tree.inversion && Math.abs(x - xOf(cut.height)) < 8;

const pointers = new Map();
let isDraggingCut = false;

// Fingers that part up and down zoom the leaves, and fingers that part sideways zoom the heights.
function pinch(before, now, other) {
  const gap = (point, axis) => Math.max(40, Math.abs(point[axis] - other[axis]));
  zoom(gap(before, "y") / gap(now, "y"), shareOfRows(other.y));
  zoomHeights(gap(before, "x") / gap(now, "x"), shareOfLevels(other.x));
}

canvas.onpointerdown = ({ pointerId, offsetX: x, offsetY: y }) => {
  pointers.set(pointerId, { x, y });
  isDraggingCut = pointers.size === 1 && isOnCut(x);
  canvas.setPointerCapture(pointerId);
  explain(x, y);
};
canvas.onpointerup = canvas.onpointercancel = ({ pointerId }) => pointers.delete(pointerId);
canvas.onpointermove = ({ pointerId, offsetX: x, offsetY: y }) => {
  const before = pointers.get(pointerId);
  canvas.style.cursor = isOnCut(x) ? "ew-resize" : "grab";
  if (!before) return explain(x, y);
  const other = [...pointers.values()].find((each) => each !== before);
  pointers.set(pointerId, { x, y });
  if (other) pinch(before, { x, y }, other);
  else if (isDraggingCut) choose({ h: Number(short(heightAt(clamp(x, 4, view.right + 1)))) });
  else pan((before.y - y) / rowHeight(), ((x - before.x) / (view.right - LEFT)) * view.span);
};
canvas.addEventListener("wheel", (event) => {
  event.preventDefault();
  // With Shift, a wheel turns sideways. Some count in lines, and a trackpad's pinch comes with Ctrl.
  const turn = (event.deltaY || event.deltaX) * (event.deltaMode ? NOTCH / 3 : event.ctrlKey ? 5 : 1);
  const factor = ZOOM_PER_NOTCH ** clamp(turn / NOTCH, -3, 3);
  if (event.shiftKey) zoomHeights(factor, shareOfLevels(event.offsetX));
  else zoom(factor, shareOfRows(event.offsetY));
}, { passive: false });
document.onkeydown = (event) => {
  const step = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, 1], ArrowRight: [0, -1] }[event.key];
  if (!step || event.altKey || event.metaKey || event.target.closest("input, aside")) return;
  event.preventDefault();
  pan(step[0] * PAN_PER_KEY * view.count, step[1] * PAN_PER_KEY * view.span);
};
element("zoom-in").onclick = () => zoom(0.5);
element("zoom-out").onclick = () => zoom(2);
element("heights-in").onclick = () => zoomHeights(0.5);
element("heights-out").onclick = () => zoomHeights(2);
element("reset").onclick = () => {
  showLevels(lowest, extent);
  show(-0.5, n);
};
