// window.vitalratesPython runs Python with SymPy and the prover. Nothing is fetched until the first run.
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
  let worker;
  let queue = Promise.resolve();

  function run(code, { earlier = [], data = null, onProgress = () => {}, signal } = {}) {
    return new Promise((resolve) => {
      const end = (result) => resolve({ value: null, outputs: [], error: null, status: "error", ...result });
      if (whyNot) return end({ error: whyNot });
      if (signal?.aborted) return end(STOPPED);
      signal?.addEventListener("abort", () => end(STOPPED));
      onProgress(worker ? "Waiting…" : "Fetching Python…");
      queue = queue
        .then(() => (signal?.aborted ? STOPPED : send({ code, earlier, data }, onProgress, signal)))
        .then(end, (error) => end({ error: String(error) }));
    });
  }

  function send(job, onProgress, signal) {
    return new Promise((resolve) => {
      function end(result, discard = true) {
        signal?.removeEventListener("abort", stop);
        worker.onmessage = worker.onerror = null;
        if (discard) worker = void worker.terminate();
        resolve(result);
      }
      const stop = () => end(STOPPED);
      const unloaded = () => end({ error: "Python could not be loaded. Check your connection, or reload the page." });
      worker ??= new Worker(`${folder(dataset.book)}worker.mjs`, { type: "module" });
      signal?.addEventListener("abort", stop);
      worker.onerror = unloaded;
      worker.onmessage = ({ data }) => {
        if (data.progress) onProgress(...data.progress);
        else if (data.result) end(data.result, false);
        else if (data.started) end({ error: `Python crashed, and will start afresh. ${data.failed}` });
        else unloaded();
      };
      worker.postMessage({ ...job, runtime: folder(dataset.runtime), bytes: +dataset.bytes, z3: dataset.z3 && `${folder(dataset.z3)}z3.zip` });
    });
  }

  return { available: !whyNot, whyNot, run };
})();
