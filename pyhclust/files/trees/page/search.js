// Finding a label.

const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").trim().toLowerCase();
const foldedLabels = tree.labels.map(folded);
const ROW_FOR_READING = 18;

// The very label comes first, then those that differ in case or accents, then those that begin so.
function matchesOf(text) {
  const sought = folded(text), typed = text.trim().normalize();
  const rank = (leaf) =>
    [tree.labels[leaf].normalize() === typed, foldedLabels[leaf] === sought, foldedLabels[leaf].startsWith(sought), true]
      .indexOf(true);
  const found = sought ? inputOrder.filter((leaf) => foldedLabels[leaf].includes(sought)) : [];
  return found.map((leaf) => [rank(leaf), leaf]).sort((a, b) => a[0] - b[0]).map(([, leaf]) => leaf);
}

// The heights zoom to the smallest cluster around the match that fills a third of the view.
function showMatch(step) {
  const total = view.matches.length;
  element("previous").disabled = element("next").disabled = total < 2;
  if (!total) {
    element("found").textContent = element("search").value.trim() && "No label has that.";
    return draw();
  }
  view.match = (view.match + step + total) % total;
  const leaf = view.matches[view.match], count = Math.min(view.count, canvas.clientHeight / ROW_FOR_READING);
  element("found").textContent = `${view.match + 1} of ${total}: ${tree.labels[leaf]}`;
  let around = parents[leaf];
  while (around < root && tree.sizes[around] < count / 3) around = parents[around];
  showLevels(lowest, count < n && levels[around] > lowest ? 1.1 * (levels[around] - lowest) : extent);
  show(tree.coordinates[leaf] - count / 2, count);
}

element("search").oninput = ({ target }) => {
  Object.assign(view, { matches: matchesOf(target.value), match: 0 });
  showMatch(0);
};
element("search").onkeydown = ({ key, shiftKey }) => key === "Enter" ? showMatch(shiftKey ? -1 : 1) : undefined;
element("previous").onclick = () => showMatch(-1);
element("next").onclick = () => showMatch(1);
