// Leaves in view the edition that held on a day. The day is the fragment: #2024-04-22, or #2024-04-22/ADDRESS.
(() => {
  "use strict";

  const byId = (id) => document.getElementById(id);
  const all = (selector, root = document) => [...root.querySelectorAll(selector)];
  const editions = all(".edition");  // newest first; each id is an ISO date, so they compare as text
  const input = byId("day");

  function show(day) {
    const held = editions.find((edition) => edition.id <= day);
    for (const edition of editions) edition.hidden = edition !== held;
    for (const link of all(".editions a")) link.setAttribute("aria-current", link.hash === `#${held?.id}`);
    for (const gap of all(".later-gap")) gap.hidden = day <= gap.dataset.after;
    byId("too-early").hidden = Boolean(held);
    byId("verdict").value = held?.querySelector(".later-gap:not([hidden])") ? "Not certain for this day" : "";
    return held;
  }

  function follow() {
    const kept = location.hash && input.value;  // a link within the page keeps the day
    const [, day = kept || editions[0].id, address] = location.hash.match(/^#(\d{4}-\d\d-\d\d)(\/.+)?$/) ?? [];
    input.value = day;
    const held = show(day);
    const section = held && address && byId(held.id + decodeURIComponent(address));
    if (section) section.scrollIntoView();
  }

  input.addEventListener("change", () => {
    if (!/^\d{4}-/.test(input.value)) return;
    history.replaceState(null, "", `#${input.value}`);
    show(input.value);
  });

  // Pointing at a date in the margin, or at its words, lights both.
  document.addEventListener("mouseover", ({ target }) => {
    const day = target.closest("[data-day]")?.dataset.day;
    const row = target.closest(".row");
    for (const element of all(".lit")) element.classList.remove("lit");
    for (const element of day && row ? all(`[data-day="${day}"]`, row) : []) element.classList.add("lit");
  });

  addEventListener("hashchange", follow);
  document.body.classList.add("scripted");
  byId("picker").hidden = false;
  follow();
})();
