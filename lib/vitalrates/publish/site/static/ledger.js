// Filters the ledger's entries. Without it, each paper's table still unfolds.
"use strict";

(() => {
  const folds = [...document.querySelectorAll("#the-entries details.vr-fold")];
  if (!folds.length) return;

  const choices = (words) => words.map((word) => `<option>${word}</option>`).join("");
  const verdicts = ["holds", "rounding", "differs", "differs: substance", "differs: slip", "differs: copy", "unchecked"];
  const bases = ["proved", "argued", "definition", "sizes", "sampled", "computed"];
  const form = document.createElement("form");
  form.className = "vr-filter";
  form.innerHTML = `
    <label>Words <input type="search" name="words" placeholder="equation 13"></label>
    <label>Verdict <select name="verdict"><option value="">any</option>${choices(verdicts)}</select></label>
    <label>Basis <select name="basis"><option value="">any</option>${choices(bases)}</select></label>
    <p role="status"></p>`;
  folds[0].before(form);

  const plain = (element) => element.textContent.toLowerCase().replace(/\s+/g, " ").trim();
  function filter() {
    const [words, verdict, basis] = [...new FormData(form).values()].map((v) => v.toLowerCase().trim());
    const filtering = Boolean(words || verdict || basis);
    let total = 0;
    for (const fold of folds) {
      const rows = [...fold.querySelectorAll("tbody tr")];
      for (const row of rows) {
        const judged = plain(row.lastElementChild);
        const text = `${plain(fold.firstElementChild)} ${plain(row)}`;
        row.hidden = !(judged.startsWith(verdict) && (!basis || judged.includes(`(${basis})`)) && text.includes(words));
      }
      const shown = rows.filter((row) => !row.hidden).length;
      fold.hidden = !shown;
      fold.open = filtering;
      total += shown;
    }
    form.lastElementChild.textContent = filtering ? `${total} ${total === 1 ? "entry matches" : "entries match"}.` : "";
  }
  form.addEventListener("input", filter);
  form.addEventListener("submit", (event) => event.preventDefault());
})();
