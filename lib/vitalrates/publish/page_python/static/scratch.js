// Fills each exercise's scratch cell.
// Its text is kept in the browser as JSON, {text}, under "vitalrates-scratch:" and the exercise's label.
"use strict";

(() => {
  const python = window.vitalratesPython;
  const { cells, add, addEditor, addControls } = window.vitalratesCells;
  const KNOWS = "Plain Python, SymPy and mpmath. It knows the chapter’s symbols and functions, unless they need NumPy.";
  const EXAMPLE = "# Type here. For example:\nimport sympy as sp\nsp.sqrt(8)";

  // A browser may refuse storage altogether. The cell then works, and says that it forgets.
  function kept(key) {
    try {
      const { text } = JSON.parse(localStorage.getItem(key));
      return typeof text === "string" ? text : "";
    } catch {
      return "";
    }
  }

  function keep(key, text) {
    try {
      text.trim() ? localStorage.setItem(key, JSON.stringify({ text })) : localStorage.removeItem(key);
      return true;
    } catch {
      return false;
    }
  }

  // Tab has to leave the box, so a new line indents itself.
  function indent(event) {
    if (event.inputType !== "insertLineBreak") return;
    const { value, selectionStart } = event.target;
    const line = value.slice(0, selectionStart).split("\n").at(-1);
    const spaces = line.match(/^ */)[0] + (/^[^#]*:\s*$/.test(line) ? "    " : "");
    // Unlike setting the value, this can be undone.
    if (spaces && document.execCommand("insertText", false, `\n${spaces}`)) event.preventDefault();
  }

  function fill(place) {
    const exercise = place.closest(".exercise");
    const fold = add(place, "details");
    const summary = add(fold, "summary", { textContent: "Scratch cell" });
    if (!python.available) return add(fold, "p", { className: "vr-note", textContent: python.whyNot });

    const key = `vitalrates-scratch:${exercise.id}`;
    const name = exercise.querySelector(".caption-number")?.textContent.trim() ?? "this exercise";
    const note = add(fold, "p", { className: "vr-note", id: `${exercise.id}-scratch`, textContent: `${KNOWS} ` });
    const keeping = add(note, "span", { ariaLive: "polite" });
    const box = add(fold, "div", { className: "cell" });
    const editor = addEditor(add(box, "div"), `Scratch cell for ${name}`);
    editor.placeholder = EXAMPLE;
    editor.setAttribute("aria-describedby", note.id);
    // As in the student's notebook, no solution is among the cells before it.
    const before = ({ box }) => box.compareDocumentPosition(place) & Node.DOCUMENT_POSITION_FOLLOWING;
    const { bar, reset } = addControls(box, editor, cells.filter((cell) => before(cell) && !cell.box.closest(".solution")));

    function fit() {
      editor.rows = Math.max(3, editor.value.split("\n").length);
      editor.style.height = "";
      if (editor.scrollHeight > editor.clientHeight) editor.style.height = `${editor.scrollHeight + 2}px`;
    }

    function sayIfKept(safe) {
      const sentence = safe ? "This browser keeps your text." : "This browser will not keep your text, so copy it.";
      if (keeping.textContent !== sentence) keeping.textContent = sentence;
      keeping.className = safe ? "" : "vr-unkept";
    }

    function load() {
      editor.value = kept(key);
      fit();
      reset("");
    }

    editor.onbeforeinput = indent;
    editor.oninput = () => {
      sayIfKept(keep(key, editor.value));
      fit();
    };
    editor.onfocus = editor.onblur = fit;
    summary.onclick = () => fold.open || python.prepare();
    new ResizeObserver(() => requestAnimationFrame(fit)).observe(bar);
    // Otherwise a tab that was opened earlier would write its old text over the new.
    addEventListener("storage", (event) => event.key === key && load());
    sayIfKept(true);
    load();
    fold.open = Boolean(editor.value);
  }

  document.querySelectorAll("article .vr-scratch").forEach(fill);
})();
