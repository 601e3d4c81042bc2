"use strict";
// Labels only ever reach the page as textContent or as canvas text, so they stay text.

const element = (id) => document.getElementById(id);
const tree = JSON.parse(element("data").textContent);
const n = tree.labels.length;
const root = tree.children.length;
const canvas = element("tree");
const pen = canvas.getContext("2d");

const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#b8860b", "#56b4e9", "#7b3294", "#8c564b"];
const TOP = 34, LEFT = 30, BOTTOM = 8, LEAST_ROW = 9;

const childrenOf = (node) => tree.children.slice(tree.offsets[node - n], tree.offsets[node - n + 1]);
const heightOf = (node) => (node < n ? tree.base : tree.heights[node - n]);
const short = (value) => String(Number(value.toPrecision(6)));

// A level grows toward the root, also for similarities. A reversed merge counts at its children's.
const levels = new Float64Array(root + 1).fill(-Infinity);
for (let node = n; node <= root; node++) {
  levels[node] = childrenOf(node).reduce((most, c) => Math.max(most, levels[c]), tree.sign * heightOf(node));
}
const lowest = tree.heights.reduce((least, h) => Math.min(least, tree.sign * h), tree.sign * tree.base);
const highest = tree.tops.reduce((most, h) => Math.max(most, tree.sign * h), lowest);
const extent = highest - lowest || 1;

const view = { first: -0.5, count: n, cut: 0, groups: null, matches: [], match: 0, right: 0 };
const rowHeight = () => (canvas.clientHeight - TOP - BOTTOM) / view.count;
const yOf = (node) => TOP + (tree.coordinates[node] - view.first) * rowHeight();
const xOf = (height) => view.right - ((tree.sign * height - lowest) / extent) * (view.right - LEFT);
const heightAt = (x) => tree.sign * (lowest + ((view.right - x) / (view.right - LEFT)) * extent);

// Groups are numbered by first appearance, as cutree numbers them. Nodes above the cut get 0.
function cutAt(height) {
  const tops = new Int32Array(root + 1).map((_, node) => node);
  const isKept = (node) => levels[node] <= tree.sign * height;
  for (let node = root; node >= n; node--) {
    if (isKept(node)) for (const child of childrenOf(node)) tops[child] = tops[node];
  }
  const numbers = new Map();
  for (let leaf = 0; leaf < n; leaf++) if (!numbers.has(tops[leaf])) numbers.set(tops[leaf], numbers.size + 1);
  view.cut = height;
  view.groups = tops.map((top) => numbers.get(top) ?? 0);
  element("groups").textContent = numbers.size === 1 ? "1 group" : `${numbers.size} groups`;
  draw();
}

const colourOf = (node) => (view.groups[node] ? COLOURS[(view.groups[node] - 1) % COLOURS.length] : "#555");

function line(x1, y1, x2, y2, colour) {
  pen.strokeStyle = colour;
  pen.beginPath();
  pen.moveTo(x1, y1);
  pen.lineTo(x2, y2);
  pen.stroke();
}

function drawAxis() {
  const rough = extent / 6, unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * [1, 2, 5, 10].find((factor) => unit * factor >= rough);
  Object.assign(pen, { textAlign: "center", fillStyle: "#555", font: "12px system-ui, sans-serif" });
  for (let i = 0; i < 8; i++) {
    const level = (Math.ceil(lowest / step) + i) * step, x = xOf(tree.sign * level);
    if (x < LEFT - 1) break;
    pen.fillText(short(tree.sign * level), x, TOP / 2);
    line(x, TOP - 6, x, canvas.clientHeight, "#eee");
  }
}

function drawBranches() {
  for (let node = n; node <= root; node++) {
    const children = childrenOf(node), x = xOf(heightOf(node));
    const top = yOf(children[0]), bottom = yOf(children.at(-1));
    if (bottom < 0 || top > canvas.clientHeight) continue;
    pen.fillStyle = "#8883";
    pen.fillRect(x, top, xOf(tree.tops[node - n]) - x, bottom - top);
    line(x, top, x, bottom, colourOf(node));
    for (const child of children) line(x, yOf(child), xOf(heightOf(child)), yOf(child), colourOf(child));
  }
}

function drawLabels(room) {
  const matches = new Set(view.matches), row = rowHeight();
  Object.assign(pen, { textAlign: "left", font: `${Math.min(13, row)}px system-ui, sans-serif` });
  for (let leaf = 0; leaf < n; leaf++) {
    const y = yOf(leaf), mark = Math.min(20, Math.max(2, row));
    if (y < 0 || y > canvas.clientHeight) continue;
    pen.fillStyle = "#ffe45c";
    if (matches.has(leaf)) pen.fillRect(view.right + 2, y - mark / 2, room, mark);
    pen.fillStyle = colourOf(leaf);
    if (row >= LEAST_ROW) pen.fillText(tree.labels[leaf], view.right + 6, y, room - 10);
  }
}

function draw() {
  const { clientWidth: width, clientHeight: height } = canvas;
  const longest = tree.labels.reduce((most, label) => Math.max(most, label.length), 0);
  const room = Math.min(width / 2, 20 + 7.5 * longest);
  view.right = width - room;
  Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.textBaseline = "middle";
  drawAxis();
  pen.beginPath();
  pen.rect(0, TOP - 6, width, height);
  pen.clip();
  drawBranches();
  drawLabels(room);
  pen.lineWidth = 2;
  line(xOf(view.cut), 0, xOf(view.cut), height, "#d00");
}

function show(first, count) {
  view.count = Math.min(n, Math.max(Math.min(n, 4), count));
  view.first = Math.min(n - 0.5 - view.count, Math.max(-0.5, first));
  draw();
}

function zoom(factor, share = 0.5) {
  const count = Math.min(n, Math.max(4, view.count * factor));
  show(view.first + share * (view.count - count), count);
}

function showMatch() {
  const total = view.matches.length;
  element("found").textContent = total ? `${view.match + 1} of ${total}` : element("search").value && "none";
  const count = Math.min(view.count, canvas.clientHeight / 18);
  if (total) show(tree.coordinates[view.matches[view.match]] - count / 2, count);
  else draw();
}

function download() {
  const rows = tree.csvLabels.map((label, leaf) => `"${label.replaceAll('"', '""')}",${view.groups[leaf]}\n`);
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
const isOnCut = (event) => Math.abs(event.offsetX - xOf(view.cut)) < 8;
canvas.onpointerdown = (event) => {
  dragging = { isCut: isOnCut(event), y: event.offsetY, first: view.first };
  canvas.setPointerCapture(event.pointerId);
};
canvas.onpointerup = canvas.onpointercancel = () => (dragging = null);
canvas.onpointermove = (event) => {
  canvas.style.cursor = isOnCut(event) ? "ew-resize" : "grab";
  if (dragging?.isCut) {
    element("cut").value = short(heightAt(Math.min(view.right + 4, Math.max(4, event.offsetX))));
    cutAt(Number(element("cut").value));
  } else if (dragging) {
    show(dragging.first - (event.offsetY - dragging.y) / rowHeight(), view.count);
  }
};
canvas.addEventListener("wheel", (event) => {
  event.preventDefault();
  zoom(event.deltaY > 0 ? 1.25 : 0.8, (event.offsetY - TOP) / (view.count * rowHeight()));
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
element("cut").oninput = ({ target }) => target.value !== "" && cutAt(Number(target.value));
element("zoom-in").onclick = () => zoom(0.5);
element("zoom-out").onclick = () => zoom(2);
element("reset").onclick = () => show(-0.5, n);
element("download").onclick = download;
window.onresize = draw;

for (const [name, fact] of Object.entries(tree.facts)) {
  element("facts").insertRow().append(make("th", name), make("td", fact));
}
element("details").append(detailsOf(root));
element("cut").value = short(tree.sign * (lowest + 0.7 * (levels[root] - lowest)));
cutAt(Number(element("cut").value));
