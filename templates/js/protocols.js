// The protocol table's filters, the arrow keys in its grid, and the chosen day on its chart.
(() => {
  "use strict";

  const all = (selector, root = document) => [...root.querySelectorAll(selector)];
  const form = document.getElementById("choices");
  const input = document.getElementById("day");
  const chart = document.querySelector(".chart");
  const buttons = (root) => all("tr:not([hidden]) > td:not([hidden]) > button", root);

  function narrow() {
    const { product, exchange, protocol, instrument } = form.elements;
    const differs = (own, choice) => Boolean(own && choice.value && own !== choice.value);
    const asked = `${product.selectedIndex}:${exchange.selectedIndex}`;
    for (const row of all("[data-answers]")) row.hidden = !row.dataset.answers.split(" ").includes(asked);
    for (const each of all("[data-protocol]")) {
      each.hidden = differs(each.dataset.protocol, protocol) || differs(each.dataset.instrument, instrument);
    }
    for (const each of all("[data-exchange]")) {
      each.hidden = each.dataset.exchange.split("-").every((name) => differs(name, exchange));
    }
    for (const edition of all(".edition")) {
      const columns = all("thead tr + tr th:not([hidden])", edition);
      for (const head of all("th[scope=colgroup]", edition)) {
        const span = columns.filter((column) => column.dataset.protocol === head.dataset.protocol).length;
        Object.assign(head, { hidden: !span, colSpan: span || 1 });
      }
      const cells = buttons(edition);
      edition.querySelector(".unanswered").hidden = cells.length > 0;
      cells.forEach((cell, n) => { cell.tabIndex = n ? -1 : 0; });  // the grid is one stop for the Tab key
    }
  }

  function move(event) {
    const step = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] }[event.key];
    if (!step || event.altKey || !event.target.matches(".protocols button")) return;
    const rows = all("tbody tr:not([hidden])", event.target.closest("table")).map(buttons);
    const y = rows.findIndex((row) => row.includes(event.target));
    const next = rows[y + step[0]]?.[rows[y].indexOf(event.target) + step[1]];
    event.preventDefault();
    if (!next) return;
    [event.target.tabIndex, next.tabIndex] = [-1, 0];
    next.focus();
  }

  function markDay() {
    const day = input.value;
    if (!chart || !day) return;
    const { left, right, first, last } = chart.dataset;
    const share = (Date.parse(day) - Date.parse(first)) / (Date.parse(last) - Date.parse(first) || 1);
    const x = Math.min(Number(left) + (right - left) * share, 99.5);
    for (const each of all(".window", chart)) {
      const { since, until } = each.dataset;
      each.classList.toggle("off", day < since || Boolean(until && until <= day));
      const line = each.querySelector(".chosen");
      line.toggleAttribute("hidden", day < first);
      for (const end of ["x1", "x2"]) line.setAttribute(end, `${x}%`);
    }
    const key = document.getElementById("chosen");
    const spelled = new Date(day).toLocaleDateString("en-US", { dateStyle: "long", timeZone: "UTC" });
    key.querySelector("span").textContent = `${spelled}; a hollow bar is not in the text known for that day`;
    key.hidden = false;
  }

  form.addEventListener("change", narrow);
  document.addEventListener("keydown", move);
  input.addEventListener("change", markDay);
  addEventListener("hashchange", markDay);
  for (const link of all("#events .when a")) link.addEventListener("click", () => scrollTo(0, 0));
  form.hidden = false;
  narrow();
  markDay();
})();
