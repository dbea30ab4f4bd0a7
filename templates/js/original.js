// Steps through the changes, and keeps the two files' pages level with each other.
(() => {
  "use strict";
  const byId = (id) => document.getElementById(id);
  const entries = [...document.querySelectorAll(".entries li")];
  const panes = [...document.querySelectorAll(".pane")];
  const EYE = 0.35; // of a pane's height: the line along which the two are level
  const placed = new Map(); // where this script last put each pane, to tell its scrolling from the reader's
  let current = -1;
  let levels = null;

  const markOf = (pane, entry) => byId(`${pane.classList.contains("old") ? "old" : "new"}-${entry.dataset.change}`);
  const heightOf = (pane, mark) => mark.getBoundingClientRect().top - pane.getBoundingClientRect().top + pane.scrollTop;

  function place(pane, top) {
    pane.scrollTop = top;
    placed.set(pane, pane.scrollTop);
  }

  // The most changes that come in the same order in both files, each as its two heights.
  function measure() {
    const pairs = entries
      .map((entry) => panes.map((pane) => markOf(pane, entry)))
      .filter((marks) => marks.every((mark) => mark && !mark.matches(".note")))
      .map((marks) => marks.map((mark, n) => heightOf(panes[n], mark)))
      .sort((a, b) => a[0] - b[0]);
    const ends = [];
    for (const pair of pairs) {
      let n = ends.length;
      while (n && ends[n - 1].pair[1] >= pair[1]) n--;
      ends[n] = { pair, before: ends[n - 1] };
    }
    const kept = [];
    for (let link = ends.at(-1); link; link = link.before) kept.unshift(link.pair);
    const first = panes.map((pane) => pane.clientHeight * EYE);
    const last = panes.map((pane, n) => pane.scrollHeight - pane.clientHeight + first[n]);
    return [first, ...kept.filter((pair) => pair.every((y, n) => first[n] < y && y < last[n])), last];
  }

  function follow(from) {
    const pane = panes[from], to = 1 - from;
    if (placed.get(pane) === pane.scrollTop || !panes[1] || !byId("together").checked) return;
    placed.delete(pane);
    levels ??= measure();
    const y = pane.scrollTop + pane.clientHeight * EYE;
    const next = levels.findIndex((pair) => pair[from] > y);
    const n = next < 0 ? levels.length - 1 : Math.max(next, 1);
    const [a, b] = [levels[n - 1], levels[n]];
    const share = (y - a[from]) / (b[from] - a[from] || 1);
    place(panes[to], a[to] + share * (b[to] - a[to]) - panes[to].clientHeight * EYE);
  }

  function tell() {
    const count = `${entries.length} change${entries.length === 1 ? "" : "s"}`;
    byId("position").textContent = current < 0 ? count : `${current + 1} of ${entries.length}`;
    byId("previous").disabled = current <= 0;
    byId("next").disabled = current >= entries.length - 1;
  }

  function show(n) {
    const entry = entries[n];
    if (!entry) return;
    current = n;
    for (const each of document.querySelectorAll(".current")) each.classList.remove("current");
    for (const each of document.querySelectorAll(`[data-change="${entry.dataset.change}"]`)) each.classList.add("current");
    entry.scrollIntoView({ block: "nearest" });
    for (const pane of panes) {
      const mark = markOf(pane, entry);
      if (mark) place(pane, heightOf(pane, mark) - pane.clientHeight * EYE);
    }
    tell();
  }

  const showChange = (id) => show(entries.findIndex((entry) => entry.dataset.change === id));

  panes.forEach((pane, n) => pane.addEventListener("scroll", () => follow(n), { passive: true }));
  addEventListener("resize", () => { levels = null; });
  byId("previous").addEventListener("click", () => show(current - 1));
  byId("next").addEventListener("click", () => show(current + 1));
  document.addEventListener("click", (event) => {
    const target = event.target.closest("[data-change]");
    if (!target || event.target.closest("details")) return;
    event.preventDefault();
    showChange(target.dataset.change);
  });
  document.addEventListener("keydown", (event) => {
    const step = { n: 1, j: 1, p: -1, k: -1 }[event.key];
    if (step && !event.ctrlKey && !event.metaKey && !event.altKey) show(current + step);
  });
  byId("toolbar").hidden = false;
  tell();
  addEventListener("load", () => showChange(location.hash.split("-")[1]));
})();
