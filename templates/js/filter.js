// Narrows a long listing to the rows that hold every typed word.
(() => {
  "use strict";

  const LONG = 12;  // rows; fewer are quicker to read than to search
  const filter = document.getElementById("filter");
  const rows = [...document.querySelectorAll(".listing tbody tr")];

  filter.hidden = rows.length <= LONG;
  filter.addEventListener("input", ({ target }) => {
    const words = target.value.toLowerCase().split(/\s+/);
    for (const row of rows) row.hidden = !words.every((word) => row.textContent.toLowerCase().includes(word));
    filter.querySelector("output").value = `${rows.filter((row) => !row.hidden).length} of ${rows.length}`;
  });
})();
