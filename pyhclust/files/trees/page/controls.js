// What the buttons, the boxes, the mouse and the wheel do.

const CLOSEST_ZOOM = 1e-6;
const clamp = (value, least, most) => Math.min(most, Math.max(least, value));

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

function zoom(factor, share = 0.5) {
  const count = clamp(view.count * factor, 4, n);
  show(view.first + share * (view.count - count), count);
}

function zoomHeights(factor, share = 0) {
  const span = clamp(view.span * factor, CLOSEST_ZOOM * extent, extent);
  showLevels(view.low + share * (view.span - span), span);
}

function report(note = "") {
  element("groups").textContent = (cut.tops.length === 1 ? "1 group" : `${cut.tops.length} groups`) + note;
}

function chooseHeight(height) {
  useCut(cutAtHeight(height));
  element("k").value = cut.tops.length;
  report();
}

function chooseCount(k) {
  useCut(cutInto(k));
  element("cut").value = short(cut.height);
  report(cut.tops.length === k ? "" : `, since no cut gives exactly ${k}`);
}

function showMatch() {
  const total = view.matches.length;
  element("found").textContent = total ? `${view.match + 1} of ${total}` : element("search").value && "none";
  const count = Math.min(view.count, canvas.clientHeight / 18);
  if (total) show(tree.coordinates[view.matches[view.match]] - count / 2, count);
  else draw();
}

function download() {
  const rows = tree.csvLabels.map((label, leaf) => `"${label.replaceAll('"', '""')}",${cut.groups[leaf]}\n`);
  const file = new Blob(["label,group\n", ...rows], { type: "text/csv" });
  Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: "groups.csv" }).click();
}

const make = (tag, text = "") => Object.assign(document.createElement(tag), { textContent: text });

// A cluster lists its children only once it is opened, so that depth costs nothing.
function detailsOf(node) {
  if (node < n) return make("div", tree.labels[node]);
  const details = make("details"), height = heightOf(node), top = tree.tops[node - n];
  const band = top === height ? "" : ` to ${short(top)}`;
  details.append(make("summary", `${tree.sizes[node]} objects at ${short(height)}${band}`));
  details.addEventListener("toggle", () => {
    for (const child of childrenOf(node)) details.append(detailsOf(child));
  }, { once: true });
  return details;
}

let dragging = null;
const isOnCut = (event) => Math.abs(event.offsetX - xOf(cut.height)) < 8;
canvas.onpointerdown = (event) => {
  dragging = { isCut: isOnCut(event), x: event.offsetX, y: event.offsetY, first: view.first, low: view.low };
  canvas.setPointerCapture(event.pointerId);
};
canvas.onpointerup = canvas.onpointercancel = () => (dragging = null);
canvas.onpointermove = (event) => {
  canvas.style.cursor = isOnCut(event) ? "ew-resize" : "grab";
  if (dragging?.isCut) {
    element("cut").value = short(heightAt(clamp(event.offsetX, 4, view.right + 1)));
    chooseHeight(Number(element("cut").value));
  } else if (dragging) {
    showLevels(dragging.low + ((event.offsetX - dragging.x) / (view.right - LEFT)) * view.span, view.span);
    show(dragging.first - (event.offsetY - dragging.y) / rowHeight(), view.count);
  }
};
canvas.addEventListener("wheel", (event) => {
  event.preventDefault();
  const factor = (event.deltaY || event.deltaX) > 0 ? 1.25 : 0.8; // with Shift, a wheel turns sideways
  if (event.shiftKey) zoomHeights(factor, clamp((view.right - event.offsetX) / (view.right - LEFT), 0, 1));
  else zoom(factor, (event.offsetY - TOP) / (view.count * rowHeight()));
}, { passive: false });
element("search").oninput = ({ target }) => {
  const sought = target.value.toLowerCase();
  view.matches = sought ? [...tree.labels.keys()].filter((i) => tree.labels[i].toLowerCase().includes(sought)) : [];
  view.match = 0;
  showMatch();
};
element("search").onkeydown = ({ key }) => {
  if (key !== "Enter" || !view.matches.length) return;
  view.match = (view.match + 1) % view.matches.length;
  showMatch();
};
element("cut").oninput = ({ target }) => target.value !== "" && chooseHeight(Number(target.value));
element("k").max = n;
element("k").oninput = ({ target }) => target.value !== "" && target.validity.valid && chooseCount(Number(target.value));
element("zoom-in").onclick = () => zoom(0.5);
element("zoom-out").onclick = () => zoom(2);
element("heights-in").onclick = () => zoomHeights(0.5);
element("heights-out").onclick = () => zoomHeights(2);
element("reset").onclick = () => {
  showLevels(lowest, extent);
  show(-0.5, n);
};
element("download").onclick = download;

for (const [name, fact] of Object.entries(tree.facts)) {
  element("facts").insertRow().append(make("th", name), make("td", fact));
}
element("details").append(detailsOf(root));
if (tree.opening.k !== null) {
  element("k").value = tree.opening.k;
  chooseCount(tree.opening.k);
} else {
  element("cut").value = tree.opening.h ?? short(tree.sign * (lowest + 0.7 * (levels[root] - lowest)));
  chooseHeight(Number(element("cut").value));
}
new ResizeObserver(draw).observe(canvas);
