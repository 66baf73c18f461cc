// Runs Python for python.js, off the page's own thread.
let run;

async function start({ runtime, bytes, z3 }) {
  const plainFetch = fetch;
  let fetched = 0;
  async function count(reader) {
    for (let part; !(part = await reader.read()).done; ) {
      const share = (fetched += part.value.length) / bytes;
      postMessage({ progress: share < 1 ? ["Fetching Python (over 20 MB, once)…", share] : ["Starting Python…"] });
    }
  }
  // Pyodide reports no progress, and waits for ever for a file that does not come.
  self.fetch = async (...request) => {
    try {
      const response = await plainFetch(...request);
      if (!response.ok) throw new Error(`status ${response.status}`);
      count(response.clone().body.getReader()).catch(fail);
      return response;
    } catch (error) {
      fail(error);
      throw error;
    }
  };
  const { loadPyodide } = await import(`${runtime}pyodide.mjs`);
  const [pyodide, library] = await Promise.all([
    loadPyodide({ indexURL: runtime }),
    fetch("library.zip").then((response) => response.arrayBuffer()),
  ]);
  self.fetch = plainFetch;
  pyodide.setStdin({ error: true });
  pyodide.unpackArchive(library, "zip");
  pyodide.runPython("import vitalrates.checks");
  pyodide.pyimport("vitalrates.publish.page_python.worker.fetch_z3").offer_z3(() => z3 && fetchNow(z3));
  return pyodide.pyimport("vitalrates.publish.page_python.worker.run_cell").answer;
}

const say = (sentence) => postMessage({ progress: [sentence] });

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

function fail(error) {
  postMessage({ failed: String(error), started: Boolean(run) });
}

onmessage = async ({ data }) => {
  try {
    run ??= await start(data);
    say("Running…");
    postMessage({ result: JSON.parse(run(JSON.stringify([data.code, data.earlier, data.data]), say)) });
  } catch (error) {
    fail(error);
  }
};
