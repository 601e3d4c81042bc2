"use strict";
// The tree, and cutting it. Labels only ever reach the page as textContent or as canvas text.

const element = (id) => document.getElementById(id);
const tree = JSON.parse(element("data").textContent);
const n = tree.labels.length;
const root = tree.children.length;

const childrenOf = (node) => tree.children.slice(tree.offsets[node - n], tree.offsets[node - n + 1]);
const heightOf = (node) => (node < n ? tree.base : tree.heights[node - n]);
const clamp = (value, least, most) => Math.min(most, Math.max(least, value));
const short = (value) => String(Number(value.toPrecision(6)));

// A level grows toward the root, also for similarities. An inversion counts at its children's.
const levels = new Float64Array(root + 1).fill(-Infinity), parents = new Int32Array(root + 1);
for (let node = n; node <= root; node++) {
  for (const child of childrenOf(node)) parents[child] = node;
  levels[node] = childrenOf(node).reduce((most, c) => Math.max(most, levels[c]), tree.sign * heightOf(node));
}
const lowest = tree.heights.reduce((least, h) => Math.min(least, tree.sign * h), tree.sign * tree.base);
const highest = tree.tops.reduce((most, h) => Math.max(most, tree.sign * h), lowest);
const extent = highest - lowest || 1;

const inputOrder = [...tree.labels.keys()];
const drawnOrder = [...inputOrder].sort((a, b) => tree.coordinates[a] - tree.coordinates[b]);
const groupsAfter = (merges) => n - (tree.offsets[merges] - merges);

// Groups are numbered as cutree numbers them. A node above the cut gets 0.
function cutKeeping(merges, height) {
  const tops = new Int32Array(root + 1).map((_, node) => node);
  for (let node = n + merges - 1; node >= n; node--) {
    for (const child of childrenOf(node)) tops[child] = tops[node];
  }
  const numbers = new Map();
  for (const leaf of tree.opening.leftToRight ? drawnOrder : inputOrder) {
    if (!numbers.has(tops[leaf])) numbers.set(tops[leaf], numbers.size + 1);
  }
  const inRow = [...new Set(drawnOrder.map((leaf) => tops[leaf]))];
  return { height, groups: tops.map((top) => numbers.get(top) ?? 0), tops: inRow };
}

const NO_CUT = { height: NaN, groups: [], tops: [] };

// As in cutree, a cut keeps the merges up to the first that lies beyond it.
function mergesUpTo(height) {
  const beyond = tree.heights.findIndex((each) => tree.sign * each > tree.sign * height + tree.slack);
  return beyond < 0 ? tree.heights.length : beyond;
}

const cutAtHeight = (height) => cutKeeping(mergesUpTo(height), height);

// The shortest number near `wanted` at which a cut keeps exactly so many merges, or NaN.
function heightKeeping(merges, wanted, leastDigits) {
  for (let digits = leastDigits; digits <= 17 && !tree.inversion; digits++) {
    const near = Number(wanted.toPrecision(digits));
    const unit = 10 ** (Math.floor(Math.log10(Math.abs(wanted))) + 1 - digits);
    const rounded = [near, Number((near + tree.sign * unit).toPrecision(digits))];
    const found = rounded.find((height) => mergesUpTo(height) === merges);
    if (found !== undefined) return found;
  }
  return NaN;
}

// A merge's height, rounded so that a cut there still keeps it.
function heightToType(node) {
  const height = heightOf(node), rounded = heightKeeping(mergesUpTo(height), height, 6);
  return Number.isNaN(rounded) ? short(height) : String(rounded);
}

// The last merges are undone, whatever their heights. Merges that are tied go together, so the
// result may have more groups than were asked for.
function cutInto(k) {
  const merges = tree.stops.findLast((stop) => groupsAfter(stop) >= k) ?? 0;
  const below = merges ? tree.heights[merges - 1] : tree.base;
  const above = tree.heights[merges] ?? below;
  return cutKeeping(merges, heightKeeping(merges, below / 2 + above / 2, 4));
}
