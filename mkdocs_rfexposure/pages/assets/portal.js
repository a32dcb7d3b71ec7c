// Filters and sorts the overview, and switches on the copy buttons.
// It runs again on each page under instant navigation, so it marks what it has set up.
(() => {
  const shared = (window.rfexposure ??= {});
  const fresh = (selector) =>
    [...document.querySelectorAll(`${selector}:not([data-rfx-ready])`)].map((element) => {
      element.dataset.rfxReady = "";
      return element;
    });

  async function copy(text, source, button) {
    const label = (button.dataset.label ??= button.textContent);
    try {
      await navigator.clipboard.writeText(text);
      button.textContent = "Copied";
    } catch {
      // Browsers withhold the clipboard from plain http pages.
      if (source.select) source.select();
      else getSelection().selectAllChildren(source);
      button.textContent = document.execCommand("copy") ? "Copied" : "Press Ctrl+C";
    }
    setTimeout(() => (button.textContent = label), 2000);
  }
  shared.copy = copy;

  for (const button of fresh("[data-rfx-copy]")) {
    const statement = button.closest("figure").querySelector("p");
    button.hidden = false;
    button.addEventListener("click", () => copy(statement.textContent, statement, button));
  }

  // "2axxx hg200" finds "2AXXX-HG200".
  const folded = (text) => text.normalize("NFKD").toLowerCase().replace(/[\p{M}\p{P}]/gu, "");
  const collator = new Intl.Collator(undefined, { numeric: true });

  function compare(a, b) {
    if (a.dataset.sort === undefined && b.dataset.sort === undefined) {
      return collator.compare(a.textContent, b.textContent);
    }
    const difference = (key) => (a.dataset[key] ?? -1) - (b.dataset[key] ?? -1);
    return difference("rank") || difference("sort");
  }

  for (const table of fresh(".rfx-devices")) {
    const overview = table.closest(".rfx-overview");
    const form = overview.querySelector("form");
    const headings = [...table.tHead.rows[0].cells];
    const firstMarket = headings.findIndex((heading) => "market" in heading.dataset);
    const devices = [...table.tBodies[0].rows].map((row) => {
      const cells = [...row.cells];
      const words = [row.dataset.id, ...cells.slice(0, firstMarket - 1).map((c) => c.textContent)];
      const ranks = cells.slice(firstMarket).map((cell) => cell.dataset.rank);
      return { row, cells, ranks, text: folded(words.join(" ")) };
    });

    function filter() {
      const { text, line, market, verdict } = Object.fromEntries(new FormData(form));
      const words = folded(text).split(/\s+/);
      let shown = 0;
      for (const { row, ranks, text: haystack } of devices) {
        const rank = market ? ranks[market] : String(Math.max(...ranks.map((r) => r ?? -1)));
        const matches =
          words.every((word) => haystack.includes(word)) &&
          (!line || row.dataset.line === line) &&
          rank !== undefined &&
          (!verdict || rank === verdict);
        if (row.hidden === matches) row.hidden = !matches;
        shown += matches;
      }
      overview.querySelector("[data-rfx-count]").textContent = shown
        ? `${shown} of ${devices.length} device${devices.length > 1 ? "s" : ""}`
        : "No device matches. Try fewer words or filters.";
    }

    function sort(column, direction) {
      const sign = direction === "ascending" ? 1 : -1;
      headings.forEach((heading) => heading.removeAttribute("aria-sort"));
      headings[column].setAttribute("aria-sort", direction);
      devices.sort((a, b) => sign * compare(a.cells[column], b.cells[column]));
      table.tBodies[0].replaceChildren(...devices.map((device) => device.row));
    }

    headings.forEach((heading, column) => {
      form.elements.sort.add(new Option(heading.textContent, column));
      const button = Object.assign(document.createElement("button"), { type: "button" });
      button.append(...heading.childNodes);
      heading.append(button);
      button.addEventListener("click", () =>
        sort(column, heading.getAttribute("aria-sort") === "ascending" ? "descending" : "ascending"),
      );
    });
    form.hidden = false;
    form.addEventListener("submit", (event) => event.preventDefault());
    form.addEventListener("input", ({ target }) =>
      target.name === "sort" ? sort(target.value, "ascending") : filter(),
    );
    // Going back restores the fields without an input event.
    addEventListener("pageshow", () => setTimeout(filter));
  }
})();
