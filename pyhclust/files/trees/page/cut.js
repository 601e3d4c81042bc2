"use strict";
// The tree, and cutting it. Labels only ever reach the page as textContent or as canvas text.

const element = (id) => document.getElementById(id);
const tree = JSON.parse(element("data").textContent);
const n = tree.labels.length;
const root = tree.children.length;

const childrenOf = (node) => tree.children.slice(tree.offsets[node - n], tree.offsets[node - n + 1]);
const heightOf = (node) => (node < n ? tree.base : tree.heights[node - n]);
const short = (value) => String(Number(value.toPrecision(6)));

// A level grows toward the root, also for similarities. An inversion counts at its children's.
const levels = new Float64Array(root + 1).fill(-Infinity);
for (let node = n; node <= root; node++) {
  levels[node] = childrenOf(node).reduce((most, c) => Math.max(most, levels[c]), tree.sign * heightOf(node));
}
const lowest = tree.heights.reduce((least, h) => Math.min(least, tree.sign * h), tree.sign * tree.base);
const highest = tree.tops.reduce((most, h) => Math.max(most, tree.sign * h), lowest);
const extent = highest - lowest || 1;

const inputOrder = [...tree.labels.keys()];
const drawnOrder = [...inputOrder].sort((a, b) => tree.coordinates[a] - tree.coordinates[b]);
const groupsAfter = (merges) => n - (tree.offsets[merges] - merges);

// Groups are numbered as cutree numbers them. A node above the cut gets 0.
function cutKeeping(isKept, height) {
  const tops = new Int32Array(root + 1).map((_, node) => node);
  for (let node = root; node >= n; node--) {
    if (isKept(node)) for (const child of childrenOf(node)) tops[child] = tops[node];
  }
  const numbers = new Map();
  for (const leaf of tree.opening.leftToRight ? drawnOrder : inputOrder) {
    if (!numbers.has(tops[leaf])) numbers.set(tops[leaf], numbers.size + 1);
  }
  const inRow = [...new Set(drawnOrder.map((leaf) => tops[leaf]))];
  return { height, groups: tops.map((top) => numbers.get(top) ?? 0), tops: inRow };
}

const cutAtHeight = (height) =>
  cutKeeping((node) => levels[node] <= tree.sign * height + tree.slack, height);

// The last merges are undone, whatever their heights. Merges that are tied go together, so the
// result may have more groups than were asked for.
function cutInto(k) {
  const merges = tree.stops.findLast((stop) => groupsAfter(stop) >= k) ?? 0;
  const below = merges ? tree.heights[merges - 1] : tree.base;
  const above = tree.heights[merges] ?? below;
  return cutKeeping((node) => node < n + merges, (below + above) / 2);
}
