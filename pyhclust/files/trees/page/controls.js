// Choosing a cut, downloading it, and saying what a merge is.

// The boxes, the tree and the download always show this one choice: `{ k }` or `{ h }`.
function choose({ k = null, h = null }, typedInto = null) {
  const problem = k === null ? problemWithHeight(h) : problemWithCount(k);
  useCut(problem ? NO_CUT : k === null ? cutAtHeight(h) : cutInto(k));
  const count = cut.tops.length, isInexact = k !== null && count !== k;
  const boxes = { k: problem ? k : k ?? count, cut: h ?? cut.height };
  for (const [id, value] of Object.entries(boxes)) {
    if (element(id) !== typedInto) element(id).value = Number.isFinite(value) ? value : "";
  }
  element("groups").textContent = problem ? "" :
    (count === 1 ? "1 group" : `${count} groups`) + (isInexact ? `, since no cut gives exactly ${k}` : "");
  element("message").textContent = problem || (Number.isNaN(cut.height) && !tree.inversion
    ? "No height gives these groups, since the cut parts merges that tie at one height." : "");
  element("download").disabled = Boolean(problem);
  clearTimeout(choose.timer); // browsers limit how often the history may change
  choose.timer = setTimeout(() => history.replaceState({ k, h }, ""), isDraggingCut ? 300 : 0);
}

const problemWithCount = (k) =>
  Number.isInteger(k) && k >= 1 && k <= n ? "" : `k must be a whole number from 1 to ${n}, the number of objects.`;
const problemWithHeight = (h) => tree.inversion || (Number.isFinite(h) ? "" : "The height must be a number.");

function download() {
  const rows = tree.csvLabels.map((label, leaf) => `"${label.replaceAll('"', '""')}",${cut.groups[leaf]}\n`);
  // Without the byte-order mark, Excel does not read the file as UTF-8.
  const file = new Blob(["\ufefflabel,group\n", ...rows], { type: "text/csv" });
  const name = `${tree.title}-${cut.tops.length}-groups.csv`;
  Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: name }).click();
}

function wordsFor(node) {
  if (node < n) return tree.labels[node];
  const height = heightOf(node), top = tree.tops[node - n], joined = childrenOf(node).length;
  const band = top === height ? "" : ` to ${short(top)}`;
  return `${tree.sizes[node]} objects at ${heightToType(node)}${band}${joined > 2 ? `, a tie of ${joined}` : ""}`;
}

function explain(x, y) {
  const node = nodeAt(x, y), tip = element("tip");
  tip.hidden = node === null;
  if (node === null) return;
  tip.textContent = wordsFor(node);
  tip.style.left = `${clamp(x + 12, 0, canvas.clientWidth - tip.offsetWidth)}px`;
  tip.style.top = `${Math.min(y + 14, canvas.clientHeight - tip.offsetHeight)}px`;
}

const make = (tag, text = "") => Object.assign(document.createElement(tag), { textContent: text });

// A cluster lists its children only once it is opened, so that depth costs nothing.
function detailsOf(node) {
  if (node < n) return make("div", wordsFor(node));
  const details = make("details");
  details.append(make("summary", wordsFor(node)));
  details.addEventListener("toggle", () => {
    for (const child of childrenOf(node)) details.append(detailsOf(child));
  }, { once: true });
  return details;
}

function unfold(isOpen) {
  element("panel").hidden = !isOpen;
  element("fold").ariaExpanded = isOpen;
}

element("cut").oninput = ({ target }) => choose({ h: target.valueAsNumber }, target);
element("k").oninput = ({ target }) => choose({ k: target.valueAsNumber }, target);
element("k").max = n;
element("download").onclick = download;
element("fold").onclick = () => unfold(element("panel").hidden);
canvas.onpointerleave = ({ pointerType }) => (element("tip").hidden ||= pointerType === "mouse");

for (const [name, fact] of Object.entries(tree.facts)) {
  element("facts").insertRow().append(make("th", name), make("td", fact));
}
element("details").append(detailsOf(root));
element("ties").hidden = root === 2 * n - 2;
unfold(innerWidth > 700);
const usual = tree.inversion ? { k: 2 } : { h: Number(short(tree.sign * (lowest + 0.7 * (levels[root] - lowest)))) };
choose(history.state ?? ((tree.opening.k ?? tree.opening.h) === null ? usual : tree.opening));
new ResizeObserver(draw).observe(canvas);
