// Drawing the part of the tree that is in view.

const canvas = element("tree");
const pen = canvas.getContext("2d");

const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e6ab02", "#66bbff", "#7744ee", "#882255"];
const TOP = 34, LEFT = 30, BOTTOM = 8, LEAST_ROW = 9, LEAST_NUMBERED = 12, NEAR = 6;
// One label that is far longer than most is cut short, and is shown whole under the pointer.
const lengths = tree.labels.map((label) => label.length).sort((a, b) => a - b);
const letters = Math.min(lengths.at(-1), Math.max(24, 2 * lengths[n >> 1]));

// The view has `count` rows from `first`, and `span` levels from `low`.
const view = { first: -0.5, count: n, low: lowest, span: extent, right: 0, matches: [], match: 0 };
let cut, colours;

const rowHeight = () => (canvas.clientHeight - TOP - BOTTOM) / view.count;
const yOfRow = (row) => TOP + (row - view.first) * rowHeight();
const yOf = (node) => yOfRow(tree.coordinates[node]);
const xOf = (height) => view.right - ((tree.sign * height - view.low) / view.span) * (view.right - LEFT);
const heightAt = (x) => tree.sign * (view.low + ((view.right - x) / (view.right - LEFT)) * view.span);
const colourOf = (node) => colours.get(cut.groups[node]) ?? "#555";

// A group keeps the colour of its number, unless the group above it has that colour too. Beyond
// eight groups, the numbers in the strip tell them apart.
function useCut(chosen) {
  cut = chosen;
  colours = new Map();
  let above = null;
  for (const group of cut.tops.map((top) => cut.groups[top])) {
    const own = COLOURS[(group - 1) % COLOURS.length];
    above = own === above ? COLOURS[group % COLOURS.length] : own;
    colours.set(group, above);
  }
  draw();
}

function line(x1, y1, x2, y2, colour) {
  pen.strokeStyle = colour;
  pen.beginPath();
  pen.moveTo(x1, y1);
  pen.lineTo(x2, y2);
  pen.stroke();
}

function within(x, y, width, height, paint) {
  pen.save();
  pen.beginPath();
  pen.rect(x, y, width, height);
  pen.clip();
  paint();
  pen.restore();
}

function drawAxis() {
  const rough = view.span / 6, unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * [1, 2, 5, 10].find((factor) => unit * factor >= rough);
  Object.assign(pen, { textAlign: "center", fillStyle: "#555", font: "12px system-ui, sans-serif" });
  for (let i = 0; i < 8; i++) {
    const level = (Math.ceil(view.low / step) + i) * step, x = xOf(tree.sign * level);
    if (x < LEFT - 1) break;
    pen.fillText(short(tree.sign * level), x, TOP / 2);
    line(x, TOP - 6, x, canvas.clientHeight, "#eee");
  }
}

function drawBranches() {
  const ties = new Path2D();
  for (let node = n; node <= root; node++) {
    const children = childrenOf(node), x = xOf(heightOf(node));
    const top = yOf(children[0]), bottom = yOf(children.at(-1));
    if (bottom < 0 || top > canvas.clientHeight) continue;
    pen.fillStyle = "#8883";
    pen.fillRect(x, top, xOf(tree.tops[node - n]) - x, bottom - top);
    line(x, top, x, bottom, colourOf(node));
    for (const child of children) line(x, yOf(child), xOf(heightOf(child)), yOf(child), colourOf(child));
    if (children.length > 2 && bottom - top >= NEAR) ties.addPath(new Path2D(`M ${x - 4} ${yOf(node)} l 4 -4 4 4 -4 4 z`));
  }
  pen.fillStyle = "#222";
  pen.fill(ties);
}

// The leaf whose label is at this point, or the merge whose bar is nearest to it, or null.
function nodeAt(x, y) {
  if (x > view.right) return drawnOrder[Math.round(view.first + (y - TOP) / rowHeight())] ?? null;
  let nearest = null, least = NEAR;
  for (let node = n; node <= root; node++) {
    const children = childrenOf(node);
    const along = Math.max(0, yOf(children[0]) - y, y - yOf(children.at(-1)));
    const gap = Math.hypot(xOf(heightOf(node)) - x, along);
    if (gap < least) [nearest, least] = [node, gap];
  }
  return nearest;
}

function fitted(label, room) {
  let length = label.length;
  const text = () => (length < label.length ? `${label.slice(0, length)}…` : label);
  while (length > 1 && pen.measureText(text()).width > room) length = Math.floor(0.92 * length);
  return text();
}

// A strip beside the leaves, with each group's number in the middle of what is in view of it.
function drawGroups(width) {
  Object.assign(pen, { textAlign: "center", font: "bold 11px system-ui, sans-serif" });
  let row = -0.5;
  for (const top of cut.tops) {
    const start = Math.max(TOP - 6, yOfRow(row));
    row += tree.sizes[top];
    const end = Math.min(canvas.clientHeight, yOfRow(row));
    if (end <= start) continue;
    pen.fillStyle = colourOf(top);
    pen.fillRect(view.right + 3, start, width, end - start);
    pen.fillStyle = "#fff";
    if (end - start >= LEAST_NUMBERED) pen.fillText(cut.groups[top], view.right + 3 + width / 2, (start + end) / 2);
  }
}

function drawLabels(left, room) {
  const matches = new Set(view.matches), row = rowHeight();
  Object.assign(pen, { textAlign: "left", font: `${Math.min(13, row)}px system-ui, sans-serif` });
  for (let leaf = 0; leaf < n; leaf++) {
    const y = yOf(leaf), mark = Math.min(20, Math.max(2, row));
    if (y < 0 || y > canvas.clientHeight) continue;
    pen.fillStyle = leaf === view.matches[view.match] ? "#ffe45c" : "#fff6c4";
    if (matches.has(leaf)) pen.fillRect(left, y - mark / 2, room, mark);
    pen.fillStyle = colourOf(leaf);
    if (row >= LEAST_ROW) pen.fillText(fitted(tree.labels[leaf], room - 8), left + 4, y);
  }
  element("hidden-labels").hidden = row >= LEAST_ROW;
}

function draw() {
  const { clientWidth: width, clientHeight: height } = canvas;
  const room = Math.min(width / 3, 20 + 7.5 * letters), strip = 8 + 8 * String(n).length;
  view.right = width - room - strip - 5;
  Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.textBaseline = "middle";
  element("tip").hidden = true;
  drawAxis();
  within(0, TOP - 6, view.right + 2, height, () => {
    drawBranches();
    pen.lineWidth = 2;
    line(xOf(cut.height), 0, xOf(cut.height), height, "#d00");
  });
  within(0, TOP - 6, width, height, () => {
    drawGroups(strip);
    drawLabels(width - room, room);
  });
}
