// The page "Check a derivation". Its text may come from a stranger's link, so it is only ever data.
//
// A link is #text=TEXT&end, encoded as a form is. Without "&end" it has been cut short on its way.
// A link to one of the book's own texts is #NAME, which is also an anchor on the page.
// A text is kept in the browser as JSON, {text, time}, under "vitalrates-derivation:" and an id.
"use strict";

(() => {
  const python = window.vitalratesPython;
  const box = document.querySelector(".vr-prover");
  const shipped = new Map(Object.entries(JSON.parse(box.dataset.shipped)));
  const verdicts = box.querySelector(".vr-verdicts");
  const KEPT = "vitalrates-derivation:";
  const CODE = "from vitalrates.publish.page_python.worker.check_derivation import checked\nchecked(data, say)";

  function add(parent, tag, properties = {}) {
    return parent.appendChild(Object.assign(document.createElement(tag), properties));
  }
  const button = (parent, textContent, onclick) => add(parent, "button", { type: "button", textContent, onclick });

  const form = document.createElement("div");
  verdicts.before(form);
  const top = add(form, "div", { className: "vr-bar" });
  const menu = add(add(top, "label", { textContent: "Show " }), "select");
  const chooser = add(top, "input", { type: "file", hidden: true, onchange: openFile });
  button(top, "Open a file", () => chooser.click());
  const editor = add(form, "textarea", { spellcheck: false, ariaLabel: "Your derivation" });
  for (const aid of ["autocapitalize", "autocomplete", "autocorrect"]) editor.setAttribute(aid, "off");
  editor.setAttribute("aria-keyshortcuts", "Shift+Enter");
  const bar = add(form, "div", { className: "vr-bar" });
  const run = Object.assign(button(bar, "Check", check), { className: "vr-run", title: "Shift+Enter" });
  const stop = Object.assign(button(bar, "Stop", () => running?.abort()), { className: "vr-stop" });
  const saveReport = button(bar, "Save the report", () => save("derivation.html", checked.report));
  button(bar, "Save the text", () => save("derivation.txt", editor.value));
  button(bar, "Make a link", makeLink);
  const link = add(form, "input", { readOnly: true, hidden: true, ariaLabel: "A link that holds this text" });
  const state = add(form, "div", { className: "vr-bar" });
  const status = add(state, "span", { role: "status" });
  const progress = add(state, "progress", { ariaLabel: "Progress" });
  // The key of the reader's own text, once it has one; the last result; and the check under way.
  let key, checked, running;

  function say(name, sentence) {
    box.dataset.state = name;
    if (status.textContent !== sentence) status.textContent = sentence;
    if (!running && document.activeElement === stop) run.focus();
    stop.hidden = progress.hidden = !running;
    saveReport.disabled = checked?.text !== editor.value || !checked.report;
    box.classList.toggle("vr-stale", checked?.text !== editor.value);
  }

  // A browser may refuse storage altogether. The page then works, and forgets.
  function kept() {
    try {
      const keys = Object.keys(localStorage).filter((name) => name.startsWith(KEPT));
      return keys.map((key) => ({ ...JSON.parse(localStorage[key]), key })).sort((a, b) => b.time - a.time);
    } catch {
      return [];
    }
  }

  // Whatever is opened gets a key of its own when it is edited, so no earlier text is written over.
  let lastKept;
  function keep() {
    try {
      const elsewhere = key && JSON.parse(localStorage.getItem(key))?.text !== lastKept;
      if (!key || elsewhere) key = `${KEPT}${Date.now()}-${Math.random().toString(36).slice(2, 8)}`;
      lastKept = editor.value;
      if (editor.value.trim()) localStorage.setItem(key, JSON.stringify({ text: editor.value, time: Date.now() }));
      else key = void localStorage.removeItem(key);
      return true;
    } catch {
      return false;
    }
  }

  function fillMenu(chosen) {
    menu.replaceChildren();
    add(menu, "option", { value: "", textContent: "A new text" });
    const group = (label, items) => {
      const parent = items.length && add(menu, "optgroup", { label });
      for (const [value, textContent] of items) add(parent, "option", { value, textContent });
    };
    group("Yours, kept in this browser", kept().map(({ key, text, time }) => {
      const when = new Date(time).toLocaleString([], { dateStyle: "short", timeStyle: "short" });
      return [key, `${when}: ${text.trim().split("\n")[0].replace(/^#\s*/, "").slice(0, 40)}`];
    }));
    group("From the book", [...shipped].map(([name, { title }]) => [name, title]));
    menu.value = chosen ?? "";
  }

  function fit() {
    editor.style.height = "";
    editor.style.height = `${editor.scrollHeight + 4}px`;
  }

  function show(text, sentence, { own, name } = {}) {
    running = void running?.abort();
    [editor.value, key, lastKept, link.hidden] = [text, own, text, true];
    if (checked?.text !== editor.value) {
      checked = undefined;
      verdicts.replaceChildren();
    }
    fillMenu(own ?? name);
    fit();
    say("idle", python.available ? sentence : python.whyNot);
  }

  const READY = "Change any line, then press Check.";
  const forgetAddress = () => location.hash && history.replaceState(null, "", location.pathname);

  function openAddress() {
    const asked = new URLSearchParams(location.hash.slice(1));
    const name = location.hash.slice(1);
    if (shipped.has(name)) show(shipped.get(name).text, READY, { name });
    else if (!asked.has("text")) return false;
    else if (asked.has("end")) show(asked.get("text"), "This text came from a link. Read it, then press Check.");
    else show(asked.get("text"), "This link has been cut short, so the end of its text is missing.");
    // The browser is about to scroll to the anchor of that name.
    const reveal = () => requestAnimationFrame(() => box.scrollIntoView({ behavior: "instant" }));
    document.readyState === "complete" ? reveal() : addEventListener("load", reveal);
    return true;
  }

  async function openFile() {
    const [file] = chooser.files;
    if (!file) return;
    const bytes = new Uint8Array(await file.slice(0, 1e6).arrayBuffer());
    chooser.value = "";
    if (file.size > 1e6) return say("error", "That file is too large to be a derivation.");
    const zeros = (start) => bytes.filter((byte, i) => i % 2 === start && !byte).length > bytes.length / 4;
    const encoding = bytes[0] === 0xff || zeros(1) ? "utf-16le" : bytes[0] === 0xfe || zeros(0) ? "utf-16be" : "utf-8";
    let text;
    try {
      text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
    } catch {
      text = new TextDecoder("windows-1252").decode(bytes);
    }
    show(text, READY);
    edited();
  }

  function edited() {
    const safe = keep();
    forgetAddress();
    fillMenu(key);
    fit();
    link.hidden = true;
    if (running) return;
    const sentence = !python.available ? python.whyNot : checked?.text === editor.value ? "" : "Edited, and not yet checked.";
    say("edited", sentence + (safe ? "" : " This browser will not keep the text, so save it."));
  }

  async function check() {
    if (running) return;
    const mine = (running = new AbortController());
    const text = editor.value;
    function onProgress(sentence, share) {
      if (running !== mine) return;
      say("running", sentence);
      share ? (progress.value = share) : progress.removeAttribute("value");
    }
    const ended = await python.run(CODE, { data: text, onProgress, signal: mine.signal });
    if (running !== mine) return;
    running = undefined;
    if (ended.value === null) return say(ended.status, ended.error);
    checked = { ...JSON.parse(ended.value), text };
    // The library made this HTML, and has escaped every word of the reader's in it.
    verdicts.innerHTML = checked.table ?? "";
    if (editor.value !== text) return say("edited", "Edited, and not yet checked.");
    if (checked.mistake) {
      if (checked.line) select(checked.line, checked.column);
      return say("error", checked.mistake.replace(/^./, (first) => first.toUpperCase()).replace(/\.?$/, "."));
    }
    const lacking = ended.outputs.some(({ text }) => text.includes("Z3 could not be loaded"));
    say(checked.proved ? "proved" : "refuted", checked.summary + (lacking ? " Z3 could not be fetched, so less was decided." : ""));
  }

  function select(line, column = 1) {
    const lines = editor.value.split("\n");
    const before = lines.slice(0, line - 1).reduce((length, text) => length + text.length + 1, 0);
    const start = before + [...(lines[line - 1] ?? "")].slice(0, column - 1).join("").length;
    editor.focus();
    editor.setSelectionRange(start, before + (lines[line - 1] ?? "").length);
  }

  function save(download, text) {
    const href = URL.createObjectURL(new Blob([text]));
    Object.assign(document.createElement("a"), { href, download }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }

  async function makeLink() {
    link.value = `${location.href.split(/[#?]/)[0]}#${new URLSearchParams({ text: editor.value })}&end`;
    link.hidden = false;
    link.select();
    const copied = await navigator.clipboard?.writeText(link.value).then(() => true, () => false);
    if (!running) say("idle", `The link holds the whole text. ${copied ? "It has been copied." : "Copy it from the box."}`);
  }

  editor.oninput = edited;
  editor.onkeydown = (event) => {
    if (event.key !== "Enter" || !event.shiftKey) return;
    event.preventDefault();
    check();
  };
  menu.onchange = () => {
    const own = kept().find(({ key }) => key === menu.value);
    forgetAddress();
    if (own) show(own.text, READY, { own: own.key });
    else show(shipped.get(menu.value)?.text ?? "", READY, { name: menu.value });
  };
  verdicts.ondblclick = ({ target }) => target.closest("[data-line]") && select(+target.closest("[data-line]").dataset.line);
  for (const example of document.querySelectorAll("article .vr-example")) {
    button(example, "Try it", () => {
      forgetAddress();
      show(example.querySelector("pre").textContent, READY);
      box.scrollIntoView();
      if (python.available) check();
    });
  }
  addEventListener("hashchange", openAddress);
  for (const name of shipped.keys()) {
    // A second click on the same link changes no address.
    for (const link of document.querySelectorAll(`article a[href="#${name}"]`)) link.onclick = forgetAddress;
  }
  new ResizeObserver(() => requestAnimationFrame(fit)).observe(bar);

  // The page was built with the verdicts on the first of the book's texts.
  const [[name, first]] = shipped;
  checked = { text: first.text };
  run.disabled = !python.available;
  python.prepareNear([box]);
  const [latest] = kept();
  if (!openAddress()) latest ? show(latest.text, READY, { own: latest.key }) : show(first.text, READY, { name });
})();
