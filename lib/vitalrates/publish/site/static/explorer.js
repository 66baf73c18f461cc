// Brings each explorer to life. Every number was computed by Python when the book was built:
// this script only picks the frame that the sliders point at and hands it to Vega.
"use strict";

(() => {
  function add(parent, tag, properties = {}) {
    return parent.appendChild(Object.assign(document.createElement(tag), properties));
  }

  function addSlider(parent, slider, id) {
    const row = add(parent, "div", { className: "vr-slider" });
    add(row, "label", { htmlFor: id, textContent: slider.label });
    const shown = add(row, "span", { className: "vr-value", ariaHidden: "true" });
    const input = add(row, "input", { id, type: "range", min: 0, max: slider.texts.length - 1 });
    input.value = slider.start;
    const describe = () => {
      shown.textContent = slider.texts[input.value];
      input.setAttribute("aria-valuetext", shown.textContent);
    };
    input.addEventListener("input", describe);
    describe();
    return () => +input.value;
  }

  function addButtons(parent, slider, name) {
    const group = add(parent, "div", { className: "vr-choice", role: "radiogroup", ariaLabel: slider.label });
    add(group, "span", { textContent: slider.label, ariaHidden: "true" });
    const row = add(group, "div");
    const inputs = slider.texts.map((text, i) => {
      const label = add(row, "label");
      const input = add(label, "input", { type: "radio", name, checked: i === slider.start });
      label.append(text);
      return input;
    });
    return () => inputs.findIndex((input) => input.checked);
  }

  // A class does the work, because a phone's browser may refuse to give an element the screen.
  function addFullScreen(parent, figure) {
    const button = add(parent, "button", { type: "button", className: "vr-enlarge" });
    const isFull = () => figure.classList.contains("vr-full");
    const magnify = () => figure.style.setProperty("--vr-zoom", Math.max(1, Math.min(innerWidth / 800, innerHeight / 560)));
    function set(full) {
      figure.classList.toggle("vr-full", full);
      button.textContent = full ? "Leave full screen" : "Full screen";
      if (full) figure.requestFullscreen?.().catch(() => {});
      else if (document.fullscreenElement === figure) document.exitFullscreen();
    }
    button.onclick = () => set(!isFull());
    figure.onfullscreenchange = () => document.fullscreenElement || set(false);
    addEventListener("keydown", (event) => event.key === "Escape" && isFull() && set(false));
    addEventListener("resize", magnify);
    magnify();
    set(false);
    return isFull;
  }

  function addLegend(parent, marks) {
    const legend = add(parent, "div", { className: "vr-legend" });
    for (const mark of marks.filter((mark) => mark.label)) {
      const item = add(legend, "span");
      const key = add(item, "span", { className: `vr-key vr-${mark.kind}` });
      key.classList.toggle("vr-dashed", mark.dashed);
      key.style.color = mark.colour;
      item.append(mark.label);
    }
  }

  function addReadout(parent, names) {
    const list = add(parent, "dl", { className: "vr-readout", ariaLive: "polite" });
    return names.map((name) => {
      const pair = add(list, "div");
      add(pair, "dt", { textContent: name });
      return add(pair, "dd");
    });
  }

  function rows(kind, xs, ys) {
    const all = xs.map((x, order) => ({ x, y: ys[order], order }));
    if (kind === "line") return all;
    return all.filter(({ x, y }) => (x !== null || kind === "hline") && (y !== null || kind === "vline"));
  }

  async function start(script, number) {
    const data = JSON.parse(script.textContent);
    const figure = script.closest("figure");
    const panel = document.createElement("div");
    panel.className = "vr-live";
    script.after(panel);

    const controls = add(panel, "div", { className: "vr-sliders" });
    const positions = data.sliders.map((s, i) => (s.buttons ? addButtons : addSlider)(controls, s, `vr-${number}-${i}`));
    addLegend(panel, data.marks);
    const chart = add(panel, "div", { className: "vr-chart", role: "img", ariaLabel: data.alt });
    const values = addReadout(panel, data.readout);
    const isFull = addFullScreen(figure.querySelector("figcaption"), figure);

    const spec = { ...data.chart, width: chart.clientWidth || 600 };
    // Log errors only: Vega warns about a mark with nothing to show, which is a normal state here.
    const options = { mode: "vega-lite", renderer: "svg", actions: false, tooltip: false, logLevel: 1 };
    const { view } = await vegaEmbed(add(chart, "div", { ariaHidden: "true" }), spec, options);

    let shown = [];
    function draw() {
      const index = positions.reduce((sum, at, i) => sum * data.sliders[i].texts.length + at(), 0);
      const [arrays, readout] = data.frames[index];
      data.marks.forEach((mark, i) => {
        const [x, y] = [arrays[2 * i], arrays[2 * i + 1]];
        if (x === shown[2 * i] && y === shown[2 * i + 1]) return;
        view.data(`mark${i}`, rows(mark.kind, data.arrays[x], data.arrays[y]));
      });
      // The axes need room only once, for the first data that they label.
      if (!shown.length) view.resize();
      shown = arrays;
      readout.forEach((text, i) => (values[i].textContent = text));
      return view.runAsync();
    }

    // Vega takes one update at a time.
    figure.drawn = draw();
    const queue = (step) => (figure.drawn = figure.drawn.then(step));
    controls.addEventListener("input", () => queue(draw));
    new ResizeObserver(() => {
      const height = isFull() ? chart.clientHeight : spec.height;
      if (chart.clientWidth) queue(() => view.width(chart.clientWidth).height(height).resize().runAsync());
    }).observe(chart);
    await figure.drawn;
    figure.view = view;
    figure.classList.add("vr-ready");
  }

  document.querySelectorAll("script.vr-frames").forEach(start);
})();
