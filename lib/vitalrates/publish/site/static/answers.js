// Fills each exercise's answer box. Numbers are looked up in zones that vitalrates.answers drew when
// the book was built. Formulas go to vitalrates.answers itself, under Pyodide.
"use strict";

(() => {
  // Reads a number as people type it, as _typed does in vitalrates/answers/_numbers.py.
  function typed(text) {
    text = text.toLowerCase().trim().replace(/\s+/g, " ").replace(/[−–]/g, "-");
    text = text.replace(/ ?[x×*·] ?10(\^|\*\*)/g, "e").replace(/ ?([-+%/]) ?/g, "$1");
    const found = text.match(/^([-+]?)([\d.,' ]+)(e[-+]?\d+)?(?:\/(\d+)|(%))?$/);
    if (!found) return NaN;
    let [, sign, digits, power = "", divisor, percent] = found;
    if (/^[1-9]\d{0,2}([, ']\d{3})+(\.\d*)?$/.test(digits)) digits = digits.replace(/[, ']/g, "");
    else if (/^[1-9]\d{0,2}([. ']\d{3})+,\d+$/.test(digits)) digits = digits.replace(/[. ']/g, "");
    return Number(sign + digits.replaceAll(",", ".") + power) / Number(divisor ?? (percent ? 100 : 1));
  }

  function verdict(text, zones) {
    if (!text.trim()) return "not answered";
    const value = typed(text);
    if (!Number.isFinite(value)) return "this should be a number alone, such as 1324.2 or 1.3e3";
    return zones.find(([centre, radius]) => Math.abs(value - centre) < radius)?.[2] ?? "look at this again";
  }

  function judgeNumbers({ parts, zones }, texts) {
    const opened = JSON.parse(atob([...zones].reverse().join("")));
    const verdicts = texts.map((text, i) => verdict(text, opened[i]));
    const wrong = verdicts.map((said) => said !== "right");
    const each = verdicts.map((said, i) => `${parts[i].label}: ${said}.`);
    return { wrong, message: wrong.includes(true) ? `Not yet. ${each.join(" ")}` : "Right." };
  }

  async function judgeFormulas({ python }, texts, options) {
    // A list of strings in JSON is also one in Python, so the reader's text stays data.
    const code = `from vitalrates.answers import *\n${python}.judge(${JSON.stringify(texts)}).message`;
    const { value, error } = await vitalratesPython.run(code, options);
    return { wrong: value ? texts.map(() => value !== "Right.") : [], message: value ?? error };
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
    const key = question.python ?? question.zones;
    if (question.python && !vitalratesPython.available) {
      return add(box, "p", { textContent: `A formula is checked by Python. ${vitalratesPython.whyNot}` });
    }
    const form = add(box, "form");
    form.setAttribute("aria-label", `Your answer to ${box.closest(".exercise").querySelector(".caption-number").textContent.trim()}`);
    const inputs = question.parts.map((part) => {
      const label = add(form, "label", { textContent: `${part.label} ` });
      add(label, "small", { textContent: part.form });
      return add(label, "input", { type: "text", autocomplete: "off", autocapitalize: "off", spellcheck: false, maxLength: 300 });
    });
    if (question.python) {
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
      if (!question.python) return settle(judgeNumbers(question, texts()));
      // Stopping Python would throw away its download, so a stale verdict is only ignored.
      running?.abort();
      const { signal } = (running = new AbortController());
      const onProgress = (message) => signal.aborted || status.textContent === message || show({ message });
      const result = await judgeFormulas(question, texts(), { onProgress });
      if (!signal.aborted) settle(result);
    });

    const before = stored(question.id);
    inputs.forEach((input, i) => (input.value = before.texts?.[i] ?? ""));
    // A verdict on an earlier edition's question may no longer hold.
    show((before.key === key && before.result) || {});
  }

  document.querySelectorAll(".vr-answer").forEach(fill);
})();
