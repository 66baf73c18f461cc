// Fills each exercise's answer box. Numbers are looked up in zones that vitalrates.answers drew when
// the book was built. Formulas and expressions go to vitalrates.answers itself, under Pyodide.
"use strict";

(() => {
  // These three read a number by the steps of vitalrates/answers/_typed_numbers.py.
  function plain(text) {
    text = text.trim().replace(/ ?[x×*·] ?10(\^|\*\*)/g, "e").replace(/ ?([-+]) ?/g, "$1");
    const found = text.match(/^([-+]?)([\d.,' ]+)(e[-+]?\d+)?$/);
    if (!found) return NaN;
    let [, sign, digits, power = ""] = found;
    if (/^[1-9]\d{0,2}([, ']\d{3})+(\.\d*)?$/.test(digits)) digits = digits.replace(/[, ']/g, "");
    else if (/^[1-9]\d{0,2}([. ']\d{3})+,\d+$/.test(digits)) digits = digits.replace(/[. ']/g, "");
    return Number(sign + digits.replaceAll(",", ".") + power);
  }

  function withoutUnit(text, sizes) {
    for (const [unit, size] of sizes) {
      const found = text.match(new RegExp(`^(.*?[\\d.)}]) ?${unit}$`));
      if (found) return [found[1], size];
    }
    return [text, 1];
  }

  // Gives nothing for an expression, which only Python can work out.
  function verdict(text, { sizes, refusal, zones }) {
    const unreadable = "this should be a number, such as 1324.2, 1.3e3 or exp(-0.5)";
    text = text.toLowerCase().trim().replace(/\s+/g, " ").replace(/[−–]/g, "-");
    if (!text) return "not answered";
    text = text.replace(/^[^=≈]*[=≈] ?/, "").replace(/([\d)]) x (?=[\d(.])/g, "$1*");
    const [amount, size] = withoutUnit(text, sizes);
    const [, above, below = "1"] = amount.match(/^([^/]*)(?:\/(.*))?$/);
    const [top, bottom] = [plain(above), plain(below)];
    if (!Number.isNaN(top) && !Number.isNaN(bottom) && !/[x×*·]/.test(below)) {
      const value = (size * top) / bottom;
      if (!Number.isFinite(value)) return unreadable;
      return zones.find(([centre, radius]) => Math.abs(value - centre) < radius)?.[2] ?? "look at this again";
    }
    if (/^[-+]?[\d.,' ]*\d(?:e[-+]?\d+)? ?\/? ?(?!(?:e|pi)\b|[ex] ?[-+]?\d)[a-z%][^(]*$/.test(amount)) return refusal;
    if (!/^(?=.*\d)(?:√|.+[^\w.,' ])/.test(amount)) return unreadable;
  }

  function feedback({ parts }, verdicts) {
    const wrong = verdicts.map((said) => said !== "right");
    const each = verdicts.map((said, i) => `${parts[i].label}: ${said}.`);
    return { wrong, message: wrong.includes(true) ? `Not yet. ${each.join(" ")}` : "Right." };
  }

  // Gives nothing if any part needs Python.
  function judgeHere(question, texts) {
    if (!question.numbers) return;
    const numbers = JSON.parse(atob([...question.numbers].reverse().join("")));
    const verdicts = texts.map((text, i) => verdict(text, numbers[i]));
    if (verdicts.every(Boolean)) return feedback(question, verdicts);
  }

  async function judgeInPython(question, texts, onProgress) {
    if (!vitalratesPython.available) {
      return { message: `Work it out, and type the number. ${vitalratesPython.whyNot}` };
    }
    const code = `import json\nfrom vitalrates.answers import *\njson.dumps(${question.python}.verdicts(json.loads(data)))`;
    const { value, error } = await vitalratesPython.run(code, { data: JSON.stringify(texts), onProgress });
    return value ? feedback(question, JSON.parse(value)) : { message: error };
  }

  // A browser may refuse storage altogether. The box then works, and forgets.
  function stored(id, entry) {
    try {
      if (entry) localStorage.setItem(`vitalrates-answer:${id}`, JSON.stringify(entry));
      return JSON.parse(localStorage.getItem(`vitalrates-answer:${id}`)) ?? {};
    } catch {
      return {};
    }
  }

  function add(parent, tag, properties = {}) {
    return parent.appendChild(Object.assign(document.createElement(tag), properties));
  }

  function fill(box) {
    const question = JSON.parse(box.dataset.question);
    const key = question.python;
    if (!question.numbers && !vitalratesPython.available) {
      return add(box, "p", { textContent: `A formula is checked by Python. ${vitalratesPython.whyNot}` });
    }
    const form = add(box, "form");
    form.setAttribute("aria-label", `Your answer to ${box.closest(".exercise").querySelector(".caption-number").textContent.trim()}`);
    const inputs = question.parts.map((part) => {
      const label = add(form, "label", { textContent: `${part.label} ` });
      add(label, "small", { textContent: part.form });
      return add(label, "input", { type: "text", autocomplete: "off", autocapitalize: "off", spellcheck: false, maxLength: 300 });
    });
    if (!question.numbers) {
      form.className = "vr-formula";
      add(form, "small", { textContent: "Write it as in 2*x^2/sqrt(1 - y), with exp and ln. The first check fetches Python." });
    }
    const row = add(form, "div");
    add(row, "button", { textContent: "Check" });
    const status = add(row, "p");
    status.setAttribute("role", "status");

    const texts = () => inputs.map((input) => input.value);
    function show({ message = "", wrong = [] }) {
      status.textContent = message;
      box.dataset.state = !wrong.length ? "" : wrong.includes(true) ? "wrong" : "right";
      inputs.forEach((input, i) => input.setAttribute("aria-invalid", wrong[i] === true));
    }
    let running;
    function settle(result) {
      running?.abort();
      show(result);
      stored(question.id, { key, texts: texts(), result: result.wrong?.length ? result : {} });
    }
    form.addEventListener("input", () => settle({}));
    form.addEventListener("submit", async (event) => {
      event.preventDefault();
      if (!texts().join("").trim()) return show({ message: "Type your answer first." });
      const atOnce = judgeHere(question, texts());
      if (atOnce) return settle(atOnce);
      // Stopping Python would throw away its download, so a stale verdict is only ignored.
      running?.abort();
      const { signal } = (running = new AbortController());
      const onProgress = (message) => signal.aborted || status.textContent === message || show({ message });
      const result = await judgeInPython(question, texts(), onProgress);
      if (!signal.aborted) settle(result);
    });

    const before = stored(question.id);
    inputs.forEach((input, i) => (input.value = before.texts?.[i] ?? ""));
    // A verdict on an earlier edition's question may no longer hold, so numbers are judged afresh.
    if (before.result?.message) show(judgeHere(question, texts()) ?? (before.key === key ? before.result : {}));
  }

  document.querySelectorAll(".vr-answer").forEach(fill);
})();
