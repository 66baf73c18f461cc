// Turns each SymPy cell into a text box that runs. The built cell stays beneath it, for print.
// window.vitalratesCells lends its parts to scratch.js.
"use strict";

window.vitalratesCells = (() => {
  const python = window.vitalratesPython;
  const SAID = {
    ran: "Ran without error.",
    proved: "Proved.",
    refuted: "Refuted.",
    undecided: "Undecided.",
    error: "Error.",
    stopped: "Stopped.",
  };
  // The TeX that SymPy writes. A name can smuggle in more, such as \href, and is then shown as text.
  const PLAIN_TEX = new RegExp(
    `^([\\\\,;:!|_%{} ]|(var)?(${`alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu
    xi pi rho sigma tau upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi
    Omega displaystyle small checkmark q?quad text operatorname math(bb|bf|cal|rm|tt) boldsymbol left right
    middle begin end frac binom sqrt cdot [lc]dots times circ bmod log ln exp (arc)?(sin|cos|tan|cot)h?
    min max lim limits sum prod i*nt partial infty to geq leq neq in mid wedge vee neg cup cap setminus
    emptyset substack hat bar dot tilde overline prime [lr](floor|ceil|angle) ell`
      .split(/\s+/)
      .join("|")}))$`,
  );
  const isPlain = (tex) => [...tex.matchAll(/\\([a-zA-Z]+|[^])/g)].every(([, name]) => PLAIN_TEX.test(name));

  function add(parent, tag, properties = {}) {
    return parent.appendChild(Object.assign(document.createElement(tag), properties));
  }

  const cells = [...document.querySelectorAll("article div.cell_input")].map((input) => {
    const code = input.querySelector("pre");
    return { input, code, box: input.closest("div.cell"), original: code.textContent.trimEnd() };
  });
  const source = (cell) => cell.editor?.value ?? cell.original;

  async function show(place, { text, latex }) {
    if (latex && isPlain(latex) && window.MathJax?.typesetPromise) {
      const textContent = `\\[${latex.replace(/^\$+|\$+$/g, "")}\\]`;
      const formula = add(place, "div", { className: "output math", textContent });
      await MathJax.typesetPromise([formula]).catch(() => {});
      if (formula.querySelector("mjx-container") && !formula.querySelector("merror")) return;
      MathJax.typesetClear([formula]);
      formula.remove();
    }
    add(place, "pre", { textContent: text.trimEnd() });
  }

  function addEditor(parent, ariaLabel) {
    const editor = add(parent, "textarea", { spellcheck: false, ariaLabel });
    for (const aid of ["autocapitalize", "autocomplete", "autocorrect"]) editor.setAttribute(aid, "off");
    editor.setAttribute("aria-keyshortcuts", "Shift+Enter");
    editor.addEventListener("focus", python.prepare);
    return editor;
  }

  // Gives the box a bar of buttons, after its input, and a place for what the editor's code shows.
  function addControls(box, editor, earlier) {
    const bar = add(box, "div", { className: "vr-bar" });
    editor.parentElement.after(bar);
    const [run, stop] = ["Run", "Stop"].map((textContent) =>
      add(bar, "button", { type: "button", textContent, className: `vr-${textContent.toLowerCase()}` }),
    );
    const status = add(bar, "span", { role: "status" });
    const progress = add(bar, "progress", { ariaLabel: "Progress" });
    const result = add(box, "div", { className: "cell_output vr-result", ariaLive: "polite" });
    let running;

    function say(state, sentence) {
      box.dataset.state = state;
      if (status.textContent !== sentence) status.textContent = sentence;
      if (state !== "running" && document.activeElement === stop) run.focus();
      stop.hidden = progress.hidden = state !== "running";
    }

    function clear(showing) {
      window.MathJax?.typesetClear?.([result]);
      result.replaceChildren();
      box.classList.toggle("vr-ran", showing);
    }

    function onProgress(sentence, share) {
      say("running", sentence);
      share ? (progress.value = share) : progress.removeAttribute("value");
    }

    async function start() {
      if (running) return;
      const mine = (running = new AbortController());
      const sent = editor.value;
      const ended = await python.run(sent, { earlier: earlier.map(source), onProgress, signal: mine.signal });
      if (running !== mine) return;
      clear(true);
      for (const output of ended.outputs) if (running === mine) await show(result, output);
      if (running !== mine) return;
      running = null;
      if (ended.error && ended.status !== "stopped") add(result, "pre", { className: "vr-error", textContent: ended.error });
      const culprit = earlier[ended.cell]?.editor;
      if (culprit) add(result, "button", { type: "button", textContent: "Go to that cell", onclick: () => reveal(culprit) });
      const edits = earlier.some((other) => source(other) !== other.original) ? " Your edits to earlier cells apply." : "";
      say(ended.status, SAID[ended.status] + edits);
      if (editor.value !== sent) edited();
      document.dispatchEvent(new Event("vr-changed"));
    }

    function edited() {
      if (!running) say("edited", "Edited, and not yet run.");
    }

    function reset(sentence) {
      running = void running?.abort();
      clear(false);
      say("idle", sentence);
    }

    editor.addEventListener("input", edited);
    editor.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || !event.shiftKey) return;
      event.preventDefault();
      start();
    });
    Object.assign(run, { onclick: start, title: "Shift+Enter" });
    stop.onclick = () => running?.abort();
    box.classList.add("vr-editable");
    return { bar, run, reset };
  }

  function makeEditable(cell, number) {
    const { box, code } = cell;
    const editor = (cell.editor = addEditor(cell.input, `Code cell ${number}`));
    cell.input.firstElementChild.inert = true;
    const { bar, run, reset } = addControls(box, editor, cells.slice(0, cells.indexOf(cell)));
    run.after(add(bar, "button", { type: "button", textContent: "Reset", onclick: restore }));

    function fit() {
      editor.rows = editor.value.split("\n").length;
      box.classList.toggle("vr-edited", editor.value !== cell.original);
      // On a phone the lines wrap, so there are more of them than `rows` says.
      editor.style.height = "";
      const needed = Math.max(editor.scrollHeight, box.matches(".vr-edited") ? 0 : code.scrollHeight);
      if (needed > editor.clientHeight) editor.style.height = `${needed}px`;
    }

    function restore() {
      editor.value = cell.original;
      fit();
      reset("Edit it, then Run.");
    }

    editor.oninput = editor.onfocus = editor.onblur = fit;
    new ResizeObserver(() => requestAnimationFrame(fit)).observe(bar);
    editor.onscroll = () => (code.scrollLeft = editor.scrollLeft);
    restore();
  }

  function reveal(editor) {
    editor.closest(".toggle-hidden")?.querySelector(".toggle-button").click();
    editor.focus();
  }

  function explain({ box }, number) {
    const note = add(box, "details", { className: "vr-note", open: number === 1 });
    add(note, "summary", { textContent: "Why is there no Run button?" });
    note.append(python.whyNot);
  }

  const runnable = cells.filter(({ box }) => box.matches(".vr-runnable"));
  runnable.forEach((cell, i) => (python.available ? makeEditable : explain)(cell, i + 1));
  // A reader who passes a folded solution is not nearing its proof.
  python.prepareNear(runnable.map(({ box }) => box).filter((box) => !box.closest(".solution")));

  const numerical = document.querySelector("article .vr-numerical");
  if (numerical) {
    const note = add(numerical, "p", { className: "vr-note" });
    note.append("Numerical cells like this one need NumPy, which the page lacks. To change them, ");
    add(note, "a", { href: "running.html", textContent: "run the notebook" }).after(".");
  }

  return { cells, add, addEditor, addControls };
})();
