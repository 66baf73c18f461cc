// Makes wide equations and tables readable on a narrow screen, and follows addresses that have moved.
"use strict";

(() => {
  const SMALLEST = 0.68;
  const all = (selector) => [...document.querySelectorAll(`article :is(${selector})`)];
  const overflows = (element) => element.scrollWidth > element.clientWidth + 1;

  // A clipped equation can look whole, so shrink it to fit if it stays legible.
  function fitEquations() {
    const equations = all("div.math");
    equations.forEach((equation) => (equation.style.fontSize = ""));
    const scales = equations.map((equation) => {
      const box = [equation, ...equation.querySelectorAll("mjx-container")].find(overflows);
      return box ? (box.clientWidth - 12) / box.scrollWidth : 1;
    });
    scales.forEach((scale, i) => {
      if (scale < 1) equations[i].style.fontSize = `${Math.max(scale, SMALLEST)}em`;
    });
  }

  // What still scrolls gets a dotted edge, and a way in from the keyboard.
  function markScrollers() {
    const elements = all("pre, div.math, mjx-container, .output, .pst-scrollable-table-container");
    const scrolling = elements.map((e) => overflows(e) && getComputedStyle(e).overflowX !== "visible");
    elements.forEach((element, i) => {
      element.classList.toggle("vr-scrolls", scrolling[i]);
      if (scrolling[i]) element.tabIndex = 0;
    });
  }

  function adapt() {
    fitEquations();
    markScrollers();
  }

  const follow = () => {
    const link = document.getElementById(location.hash.slice(1))?.querySelector(":scope.vr-moved > a");
    if (link) location.replace(link.href);
  };
  addEventListener("hashchange", follow);
  follow();

  addEventListener("load", async () => {
    await window.MathJax?.startup?.promise;
    adapt();
    // Opening a fold changes the room inside it, as turning a phone does.
    const boxes = all("section, div.math");
    const widths = () => boxes.map((box) => box.offsetWidth).join();
    let known = widths();
    const observer = new ResizeObserver(() => known !== (known = widths()) && requestAnimationFrame(adapt));
    boxes.forEach((box) => observer.observe(box));
    document.addEventListener("toggle", markScrollers, true);
    document.addEventListener("vr-changed", adapt);
  });
})();
