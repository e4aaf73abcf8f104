"use strict";
// The page is complete without this script, which adds searching, unfolding and the choice of a hazard.
document.documentElement.classList.add("scripted");
const all = (selector, within = document) => [...within.querySelectorAll(selector)];

for (const tools of all(".tools")) {
  const input = tools.querySelector("input");
  const buttons = all("button", tools);
  const rows = all("tbody tr", document.getElementById(tools.dataset.table));
  const texts = rows.map((row) =>
    (row.dataset.search ?? [...row.cells].map((cell) => cell.textContent).join(" ")).toLowerCase());
  const filter = () => {
    const words = input.value.toLowerCase().split(/\s+/).filter(Boolean);
    const levels = buttons.filter((each) => each.getAttribute("aria-pressed") === "true").map((each) => each.dataset.level);
    let found = 0;
    rows.forEach((row, at) => {
      const fits = words.every((word) => texts[at].includes(word)) && (!levels.length || levels.includes(row.dataset.level));
      row.classList.toggle("filtered", !fits);
      found += fits;
    });
    tools.querySelector("output").value = `Rows: ${found} of ${rows.length}`;
  };
  filter();
  input.addEventListener("input", filter);
  for (const button of buttons) {
    button.addEventListener("click", () => {
      button.setAttribute("aria-pressed", button.getAttribute("aria-pressed") !== "true");
      filter();
    });
  }
}

for (const tree of all(".tree")) {
  const sheets = all("details", tree);
  const output = tree.querySelector("output");
  const count = () => {
    const folded = sheets.filter((sheet) => !sheet.open).length;
    if (output) output.value = folded ? `${folded} folded: click a triangle to unfold its sheet.` : "";
  };
  count();
  tree.addEventListener("toggle", count, true);
  for (const button of all("[data-unfold]", tree)) {
    button.addEventListener("click", () => {
      sheets.forEach((sheet, at) => { sheet.open = at === 0 || button.dataset.unfold === "all"; });
    });
  }
}

// In the architecture, sheets, parts and arrows have a bit for each hazard that they reach.
const chooser = document.querySelector(".chooser");
chooser?.addEventListener("change", ({ target: { value } }) => {
  const isChosen = value !== "";
  const has = (bits = "0") => isChosen && Boolean((BigInt(`0x${bits}`) >> BigInt(value)) & 1n);
  for (const each of all("#architecture g[data-hazards]")) {
    each.classList.toggle("ar-apart", isChosen && !has(each.dataset.hazards));
    each.classList.toggle("ar-alone", has(each.dataset.alone));
  }
  const sheets = all("#architecture details");
  for (const sheet of isChosen ? sheets : []) sheet.open = has(sheet.dataset.hazards);
  const isElsewhere = isChosen && !sheets.some((sheet) => sheet.open);
  chooser.querySelector("output").value = isElsewhere ? "Nothing on these sheets reaches it." : "";
  chooser.classList.toggle("chosen", isChosen);
});

// A sheet must be open before the browser follows a link to it.
const unfold = (hash) => document.getElementById(hash.slice(1))?.closest("details")?.setAttribute("open", "");
document.addEventListener("click", (event) => unfold(event.target.closest("a")?.getAttribute("href") ?? ""));
unfold(location.hash);

let foldedBeforePrinting = [];
addEventListener("beforeprint", () => {
  foldedBeforePrinting = all("details:not([open])");
  for (const sheet of foldedBeforePrinting) sheet.open = true;
});
addEventListener("afterprint", () => {
  for (const sheet of foldedBeforePrinting) sheet.open = false;
});
