// Mends two faults that a reader meets on switching MathJax's accessibility tools on.
// They are MathJax 3.2.2's, so check both when its version changes.
"use strict";

(() => {
  // Its speech rules are data, which a page opened as a file may not fetch. The site has them as
  // scripts, zipped, since a dozen languages would otherwise be 4 MB.
  let folder;
  const custom = (locale) =>
    new Promise((resolve, onerror) => {
      const script = document.createElement("script");
      const onload = () => {
        const zipped = new Blob([Uint8Array.from(atob(script.rules), (letter) => letter.charCodeAt())]);
        resolve(new Response(zipped.stream().pipeThrough(new DecompressionStream("gzip"))).text());
      };
      document.head.append(Object.assign(script, { src: `${folder}/${locale}.js`, onload, onerror }));
    });
  // MathJax sets this to name the folder, and would then put its own loader in it.
  Object.defineProperty(window, "SREfeature", { get: () => ({ custom }), set: ({ json }) => (folder = json) });

  // Its menu redraws without waiting for those rules, which leaves every formula blank.
  addEventListener("load", async () => {
    if (!window.MathJax?.startup) return;
    await MathJax.startup.promise;
    const { menu } = MathJax.startup.document;
    const rerender = menu.rerender.bind(menu);
    menu.rerender = (start) => MathJax._.mathjax.mathjax.handleRetriesFor(() => rerender(start));
  });
})();
