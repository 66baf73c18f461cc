// Runs Python for python.js, off the page's own thread. Its first message says where the files are,
// and each later one is a job.
//
// Nothing here rests on the server's types or compression. runtime.py describes the files.
let started;

const say = (...progress) => postMessage({ progress });
const gunzipped = (blob) => new Response(blob.stream().pipeThrough(new DecompressionStream("gzip"))).blob();
const imported = (blob) => import(URL.createObjectURL(new Blob([blob], { type: "text/javascript" })));

function downloader(bytes) {
  let fetched = 0;
  function transform(part, stream) {
    const share = (fetched += part.length) / bytes;
    share < 1 ? say(`Fetching Python (${Math.round(bytes / 1e6)} MB, once)…`, share) : say("Starting Python…");
    stream.enqueue(part);
  }
  return async (address) => {
    const response = await fetch(address);
    if (!response.ok) throw new Error(`status ${response.status}`);
    return new Response(response.body.pipeThrough(new TransformStream({ transform }))).blob();
  };
}

async function bareInterpreter(runtime, download) {
  const names = ["pyodide-loader", "pyodide-module", "pyodide-lock", "pyodide-wasm", "python-start"];
  const [loader, module, lock, wasm, library] = await Promise.all(
    names.map((name) => download(`${runtime}${name}.bin`).then(gunzipped)),
  );
  // Pyodide has no option by which to hand it its WebAssembly.
  const plainFetch = fetch;
  self.fetch = async (address, ...options) =>
    String(address).endsWith(".wasm")
      ? new Response(wasm, { headers: { "Content-Type": "application/wasm" } })
      : plainFetch(address, ...options);
  return (await imported(loader)).loadPyodide({
    indexURL: runtime,
    packageBaseUrl: runtime,
    createPyodideModule: (await imported(module)).default,
    lockFileContents: await lock.text(),
    stdLibURL: URL.createObjectURL(library),
  });
}

async function start({ runtime, book, bytes, z3 }) {
  const download = downloader(bytes);
  const [pyodide, rest, library] = await Promise.all([
    bareInterpreter(runtime, download),
    ...[`${runtime}python-rest.bin`, `${book}library.zip`].map(async (file) => (await download(file)).arrayBuffer()),
  ]);
  pyodide.setStdin({ error: true });
  pyodide.FS.writeFile("/tmp/rest.zst", new Uint8Array(rest));
  pyodide.runPython(`
    import os, shutil, sys
    from compression import zstd
    with zstd.open("/tmp/rest.zst") as packed, open("/lib/rest.zip", "wb") as unpacked:
        shutil.copyfileobj(packed, unpacked, 2**22)
    os.remove("/tmp/rest.zst")
    sys.path.append("/lib/rest.zip")
  `);
  pyodide.unpackArchive(library, "zip");
  pyodide.runPython("import vitalrates.checks");
  pyodide.pyimport("vitalrates.publish.page_python.worker.fetch_z3").offer_z3(() => z3 && fetchNow(z3));
  const { answer } = pyodide.pyimport("vitalrates.publish.page_python.worker.run_cell");
  postMessage({ ready: true });
  return answer;
}

// An import cannot wait for a promise, and a worker may block.
function fetchNow(address) {
  say("Fetching Z3, the second prover (over 3 MB, once)…");
  const request = new XMLHttpRequest();
  request.open("GET", address, false);
  request.responseType = "arraybuffer";
  try {
    request.send();
  } catch {}
  say("Running…");
  return request.status === 200 ? request.response : undefined;
}

onmessage = async ({ data }) => {
  try {
    if (!started) return await (started = start(data));
    const run = await started;
    say("Running…");
    postMessage({ result: JSON.parse(run(JSON.stringify([data.code, data.earlier, data.data]), say)) });
  } catch (error) {
    postMessage({ failed: String(error) });
  }
};
