// The local page. Every form works without this; it adds dropping, keys and live progress.
(() => {
  const all = (selector) => [...document.querySelectorAll(selector)];

  async function filesIn(entry) {
    if (entry.isFile) return [await new Promise((done, fail) => entry.file(done, fail))];
    const reader = entry.createReader();
    const found = [];
    for (let more; (more = await new Promise((done, fail) => reader.readEntries(done, fail))).length; ) {
      for (const each of more) if (!each.name.startsWith(".")) found.push(...(await filesIn(each)));
    }
    return found;
  }

  function give(input, files) {
    const held = new DataTransfer();
    for (const file of files) held.items.add(file);
    input.files = held.files;
    input.dispatchEvent(new Event("change"));
  }

  const inputs = all(".zone input");
  for (const input of inputs) {
    const zone = input.closest(".zone");
    input.addEventListener("change", () => {
      const large = [...input.files].find((file) => file.size > Number(input.dataset.largest));
      input.setCustomValidity(large ? `${large.name} is over the limit of ${input.dataset.limit}.` : "");
    });
    zone.addEventListener("dragover", () => zone.classList.add("over"));
    zone.addEventListener("dragleave", () => zone.classList.remove("over"));
    zone.addEventListener("drop", async (event) => {
      zone.classList.remove("over");
      const entries = [...event.dataTransfer.items].map((item) => item.webkitGetAsEntry());
      const files = [...event.dataTransfer.files];
      const folder = entries.some((entry) => entry && entry.isDirectory);
      if (!input.multiple) document.getElementById("refused").hidden = !folder && files.length <= 2;
      if (input.multiple && folder) {
        give(inputs[1], (await Promise.all(entries.filter(Boolean).map(filesIn))).flat());
      } else if (input.multiple) give(inputs[0], files);
      else if (folder || files.length > 2) return;
      else if (files.length === 2) inputs.forEach((each, n) => give(each, [files[n]]));
      else give(input, files.slice(0, 1));
    });
  }
  // Or the browser would leave the page to show a file that was dropped beside a zone.
  if (inputs.length) for (const name of ["dragover", "drop"]) addEventListener(name, (event) => event.preventDefault());

  for (const form of all("[data-confirm]")) {
    form.addEventListener("submit", (event) => confirm(form.dataset.confirm) || event.preventDefault());
  }

  addEventListener("keydown", (event) => {
    if (event.key === "Escape") event.target.blur();
    if (event.target.closest("input, select, textarea") || event.ctrlKey || event.metaKey || event.altKey) return;
    const target = all("[aria-keyshortcuts]").find((e) => e.getAttribute("aria-keyshortcuts").split(" ").includes(event.key));
    if (!target) return;
    event.preventDefault();
    if (event.repeat) return; // a key that is held would mark changes that nobody saw
    if (target.matches("textarea")) target.focus();
    else target.click();
  });

  // A note that is being typed is saved before a link or another form is followed, so a download holds it too.
  const marking = document.querySelector(".marking");
  if (marking) {
    const { note, shown } = marking.elements;
    let sent = false;
    const unsaved = () => !sent && note.value !== shown.value;
    const saveFirst = async (event, again) => {
      event.preventDefault();
      const typed = note.value;
      const body = new URLSearchParams(new FormData(marking));
      const reply = await fetch(marking.action, { method: "POST", body }).catch(() => null);
      if (!reply?.ok) return marking.requestSubmit(); // whose page tells why
      shown.value = typed;
      again();
    };
    note.addEventListener("input", () => (sent = false));
    addEventListener("click", (event) => {
      const link = event.target.closest("a");
      if (link && unsaved() && !(event.ctrlKey || event.metaKey || event.shiftKey)) saveFirst(event, () => link.click());
    });
    addEventListener("submit", (event) => {
      if (event.target === marking) sent = true;
      else if (unsaved()) saveFirst(event, () => event.target.requestSubmit());
    });
    addEventListener("beforeunload", (event) => unsaved() && event.preventDefault());
  }

  for (const view of all(".window")) {
    const box = view.querySelector(".boxed");
    if (box) view.scrollTop = box.offsetTop - view.clientHeight / 3;
  }

  async function follow(bar, doing) {
    for (;;) {
      const reply = await fetch("?progress");
      const state = reply.ok ? await reply.json() : { ended: true };
      if (state.ended) return location.reload();
      doing.textContent = state.total ? `${state.what}: ${state.done} of ${state.total}` : state.what;
      if (state.total) Object.assign(bar, { max: state.total, value: state.done });
    }
  }
  const doing = document.getElementById("doing");
  if (doing) {
    follow(document.getElementById("progress"), doing).catch(() => {
      doing.textContent = "regdiff no longer answers. Start it again, and open the address that it prints.";
    });
  }
})();
