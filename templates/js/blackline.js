// Navigation, filters and the side-by-side view. The page reads without any of it.
(() => {
  "use strict";

  const CLASSES = ["substantive", "uncertain", "editorial", "noise"];
  const KEYS = { n: 1, j: 1, p: -1, k: -1 };
  const byId = (id) => document.getElementById(id);
  const all = (selector, root = document) => [...root.querySelectorAll(selector)];
  const page = document.body.classList;
  const filters = byId("filters").elements;
  const exchange = byId("exchange");

  // One stop a change: those of the text in reading order, then any that only a list shows.
  const stops = [...all(".change[id]"), ...all(".entry[id]")].map((element) => ({
    element,
    id: element.dataset.change,
    significance: CLASSES.find((name) => element.classList.contains(name)),
    exchange: element.closest("[data-exchange]")?.dataset.exchange,
    submission: Boolean(element.closest("#submission")),
  }));
  let current = null;

  const inExchange = (name) => !exchange.value || !name || name === exchange.value;
  const passes = (stop) => filters[stop.significance].checked && inExchange(stop.exchange);
  const wanted = (stop) => passes(stop) && (!stop.submission || filters.submission.checked);

  // Navigation

  function showPosition() {
    const route = stops.filter(wanted);
    const at = route.indexOf(current);
    const total = `${route.length} ${route.length === 1 ? "change" : "changes"}`;
    byId("position").value = at < 0 ? total : `${at + 1} of ${route.length}`;
    byId("previous").disabled = byId("next").disabled = !route.length;
  }

  function highlight() {
    for (const element of all(".current")) element.classList.remove("current");
    for (const element of current ? all(`[data-change="${current.id}"]`) : []) {
      element.classList.add("current");
      element.closest(".row")?.classList.add("current");
    }
    showPosition();
  }

  function openAround(element) {
    for (let fold = element.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
  }

  function bringIntoView(element) {
    openAround(element);
    pairTexts();
    // An insertion has no box on the old side, nor a deletion on the new.
    const shown = [element, ...all(`.old [data-change="${element.dataset.change}"]`)].find((each) => each.offsetWidth);
    const target = shown ?? element.closest(".row") ?? element;
    target.scrollIntoView({ block: target.offsetHeight > innerHeight / 2 ? "start" : "center", inline: "nearest" });
  }

  // Goes round at either end.
  function step(direction) {
    const start = current ? stops.indexOf(current) : direction > 0 ? -1 : 0;
    for (let distance = 1; distance <= stops.length; distance++) {
      const stop = stops.at((start + direction * distance) % stops.length);
      if (!wanted(stop)) continue;
      current = stop;
      bringIntoView(stop.element);
      highlight();
      history.replaceState(null, "", `#change-${stop.id}`);
      return;
    }
  }

  // A link wins over the filters that would hide its target.
  function follow(hash) {
    const target = byId(hash.slice(1)) ?? document.querySelector(":target");
    if (!target) return;
    const stop = stops.find((each) => each.id === target.dataset.change);
    if (!inExchange(target.closest("[data-exchange]")?.dataset.exchange)) exchange.value = "";
    if (stop) {
      current = stop;
      filters[stop.significance].checked = true;
    }
    applyFilters();
    if (stop) {
      bringIntoView(target);
    } else {
      openAround(target);
      target.scrollIntoView();
    }
    highlight();
  }

  // Filters

  function applyFilters() {
    for (const name of CLASSES.slice(0, -1)) page.toggle(`mute-${name}`, !filters[name].checked);
    page.toggle("mark-noise", filters.noise.checked);
    for (const element of all("[data-exchange]")) element.hidden = !inExchange(element.dataset.exchange);
    // Said on the page, so that a filtered printout cannot pass for the whole.
    const left = stops.filter((stop) => stop.significance !== "noise" && !stop.submission && !passes(stop)).length;
    byId("filtered").hidden = !left;
    byId("filtered").textContent = `Filters are hiding ${left} ${left === 1 ? "change" : "changes"} below.`;
    showPosition();
  }

  function onFilter({ target }) {
    if (target.name === "submission") byId("submission-text").open = target.checked;
    if (target.name === "noise") {
      for (const fold of all(".fold:has(.change.noise)")) fold.open = target.checked || page.contains("unfolded");
    }
    applyFilters();
  }

  // Views

  // The old side is copied from the inline text when it is first needed, so the file holds each word once.
  function pairTexts() {
    if (!page.contains("split")) return;
    for (const sheaf of all(".sheaf:not(.paired)")) {
      if (sheaf.closest("details:not([open])")) continue;
      sheaf.classList.add("paired");
      for (const text of all(".text", sheaf)) {
        const copy = text.cloneNode(true);
        copy.classList.add("old");
        for (const element of all("[id]", copy)) element.removeAttribute("id");
        text.before(copy);
      }
    }
  }

  // Keeps the reader's place while the text reflows.
  function holdingPlace(reflow) {
    const top = byId("toolbar").offsetHeight;
    const inView = (element) => {
      const box = element.getBoundingClientRect();
      return box.height && box.bottom > top && box.top < innerHeight && element.checkVisibility?.() !== false;
    };
    const sheaf = all(".sheaf").find((each) => !each.closest("details:not([open])") && inView(each));
    const row = all(".row.current").find(inView) ?? (sheaf && all(".row", sheaf).find(inView));
    const before = row?.getBoundingClientRect().top;
    reflow();
    pairTexts();
    if (row) scrollBy(0, row.getBoundingClientRect().top - before);
  }

  function setView(split) {
    holdingPlace(() => page.toggle("split", split));
    byId("split").setAttribute("aria-pressed", split);
    byId("inline").setAttribute("aria-pressed", !split);
  }

  function toggleFolds() {
    holdingPlace(() => {
      const open = page.toggle("unfolded");
      for (const fold of all(".fold")) fold.open = open;
      byId("unfold").setAttribute("aria-pressed", open);
    });
  }

  function foldMiddles() {
    for (const middle of all(".middle")) {
      const button = document.createElement("button");
      button.type = "button";
      button.className = "reveal";
      button.textContent = `… ${middle.textContent.split(" ").length.toLocaleString("en")} unchanged words …`;
      middle.before(button);
    }
  }

  // Wiring

  byId("previous").addEventListener("click", () => step(-1));
  byId("next").addEventListener("click", () => step(1));
  byId("inline").addEventListener("click", () => setView(false));
  byId("split").addEventListener("click", () => setView(true));
  byId("unfold").addEventListener("click", toggleFolds);
  byId("options").addEventListener("change", onFilter);
  byId("more").addEventListener("click", ({ target }) => {
    target.setAttribute("aria-expanded", target.getAttribute("aria-expanded") === "false");
  });
  document.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || event.target === exchange || !KEYS[event.key]) return;
    event.preventDefault();
    step(KEYS[event.key]);
  });
  document.addEventListener("click", (event) => {
    const reveal = event.target.closest(".reveal");
    if (reveal) {
      reveal.nextElementSibling.classList.add("open");
      reveal.remove();
    }
    // A link to the address already shown fires no hashchange.
    if (location.hash && event.target.closest("a")?.hash === location.hash) {
      event.preventDefault();
      follow(location.hash);
    }
  });
  document.addEventListener("toggle", ({ target }) => target.querySelector(".sheaf:not(.paired)") && pairTexts(), true);
  addEventListener("hashchange", () => follow(location.hash));

  const measureToolbar = () => document.documentElement.style.setProperty("--bar", `${byId("toolbar").offsetHeight}px`);
  new ResizeObserver(measureToolbar).observe(byId("toolbar"));
  foldMiddles();
  page.add("scripted");
  byId("toolbar").hidden = false;
  measureToolbar();
  applyFilters();
  if (location.hash) follow(location.hash);
})();
