// window.vitalratesPython runs Python with SymPy and the prover. Loading a page fetches none of it.
//
// run(code, {earlier, data, onProgress, signal}) resolves, and never rejects, with
//   value    the last expression's value if it is a str, or else null
//   outputs  a list of {text} for what was printed, and {text, latex} for what was displayed
//   error    null, or plain text for the reader
//   status   "ran", "proved", "refuted", "undecided", "error" or "stopped"
//   cell     if the error arose in one of the `earlier` cells, its index
// Each run has a fresh namespace, into which go those statements of the `earlier` cells that it needs.
// If there is `data`, a string that is never read as code, it holds that too, and `say` for progress.
// onProgress gets a sentence and, during the download, the share that has come.
//
// prepare() starts Python for a run that is likely, unless the browser asks to save data.
// prepareNear(elements) does so once the reader has moved to within two screens of one of them.
"use strict";

window.vitalratesPython = (() => {
  const { src, dataset } = document.currentScript;
  const folder = (name) => new URL(`python/${name}/`, src).href;
  const whyNot = !dataset.runtime
    ? "This copy of the book was built without Pyodide, so Python cannot run in the page."
    : location.protocol === "file:"
      ? "Python cannot run in a page opened as a file. Serve the book with “make serve”, or with " +
        "“python -m http.server” in the site’s folder, and open http://localhost:8000."
      : !window.WebAssembly
        ? "This browser has WebAssembly switched off, so Python cannot run in the page."
        : "";
  const STOPPED = { status: "stopped", error: "Stopped." };
  const UNLOADED = { error: "Python could not be loaded. Check your connection, or reload the page." };
  let python;
  let queue = Promise.resolve();

  function run(code, { earlier = [], data = null, onProgress = () => {}, signal } = {}) {
    return new Promise((resolve) => {
      const end = (result) => resolve({ value: null, outputs: [], error: null, status: "error", ...result });
      if (whyNot) return end({ error: whyNot });
      if (signal?.aborted) return end(STOPPED);
      signal?.addEventListener("abort", () => end(STOPPED));
      onProgress(python ? "Waiting…" : "Fetching Python…");
      queue = queue
        .then(() => (signal?.aborted ? STOPPED : send({ code, earlier, data }, onProgress, signal)))
        .then(end, (error) => end({ error: String(error) }));
    });
  }

  // A browser starts a module only from a file that is served as JavaScript, and a blob always is.
  async function newWorker(hear) {
    const book = folder(dataset.book);
    const response = await fetch(`${book}worker.js`);
    if (!response.ok) throw new Error(`status ${response.status}`);
    const script = new Blob([await response.text()], { type: "text/javascript" });
    const worker = new Worker(URL.createObjectURL(script), { type: "module" });
    worker.onmessage = ({ data }) => hear(data);
    worker.onerror = ({ message }) => hear({ failed: String(message) });
    worker.postMessage({ book, runtime: folder(dataset.runtime), bytes: +dataset.bytes, z3: dataset.z3 && `${folder(dataset.z3)}z3.zip` });
    return worker;
  }

  // One that fails is forgotten, so that the next run tries again.
  function start() {
    const mine = {
      progress: ["Fetching Python…"],
      discard() {
        if (python === mine) python = undefined;
        mine.worker.then((worker) => worker?.terminate());
      },
    };
    function hear(message) {
      Object.assign(mine, message);
      if (message.failed) mine.discard();
      mine.listener?.(message);
    }
    mine.worker = newWorker(hear).catch((error) => hear({ failed: String(error) }));
    return mine;
  }

  function send(job, onProgress, signal) {
    const mine = (python ??= start());
    return new Promise((resolve) => {
      function end(result) {
        signal?.removeEventListener("abort", stop);
        mine.listener = null;
        resolve(result);
      }
      function stop() {
        mine.discard();
        end(STOPPED);
      }
      signal?.addEventListener("abort", stop);
      mine.listener = ({ progress, result, failed }) => {
        if (progress) onProgress(...progress);
        else if (result) end(result);
        else if (failed) end(mine.ready ? { error: `Python crashed, and will start afresh. ${failed}` } : UNLOADED);
      };
      if (!mine.ready) onProgress(...mine.progress);
      mine.worker.then((worker) => worker?.postMessage(job));
    });
  }

  function prepare() {
    const saving = navigator.connection?.saveData || matchMedia("(prefers-reduced-data: reduce)").matches;
    if (!whyNot && !saving) python ??= start();
  }

  // A page scrolls by itself when it is opened at an anchor or returned to. Then only input counts.
  const readerMoved = new Promise((moved) => {
    const [opening] = performance.getEntriesByType("navigation");
    const atTop = opening?.type === "navigate" && !opening.name.includes("#") && !location.hash;
    for (const sign of ["wheel", "keydown", "pointerdown", ...(atTop ? ["scroll"] : [])]) {
      addEventListener(sign, moved, { once: true, passive: true });
    }
  });

  async function prepareNear(elements) {
    await readerMoved;
    const watcher = new IntersectionObserver(
      (entries) => {
        if (!entries.some(({ isIntersecting }) => isIntersecting)) return;
        watcher.disconnect();
        prepare();
      },
      { rootMargin: "200% 0px" },
    );
    for (const element of elements) watcher.observe(element);
  }

  return { available: !whyNot, whyNot, run, prepare, prepareNear };
})();
