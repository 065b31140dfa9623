// The worker in which Python runs. Its first message brings the packed files, and each later one a
// command. It inherits the page's Content-Security-Policy, so it can reach no network.

const EMPTY_ZIP = new Uint8Array(22).map((_, i) => [0x50, 0x4b, 5, 6][i] ?? 0);
const ADDRESS = "https://embedded.invalid/"; // Pyodide wants one, but needs nothing from it
const NO_WEBASSEMBLY = "this site or browser forbids WebAssembly, or is too old for it";

/** Undo `pack` in embedded_files.py. @param {string} text */
async function unpack(text) {
  const letters = atob(text);
  const zipped = new Uint8Array(letters.length);
  for (let i = 0; i < letters.length; i++) zipped[i] = letters.charCodeAt(i);
  const stream = new Response(zipped).body?.pipeThrough(new DecompressionStream("gzip"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  let end = bytes.indexOf(10) + 1;
  /** @type {[string, number][]} */
  const sizes = JSON.parse(new TextDecoder().decode(bytes.subarray(0, end)));
  return new Map(
    sizes.map(([name, size]) => {
      end += size;
      return [name, bytes.subarray(end - size, end)];
    }),
  );
}

/** @param {string} text the packed files */
async function startPyodide(text) {
  const files = await unpack(text);
  /** WebKit lets a worker with a data: address import no blob. @param {string} name */
  const importFile = (name) =>
    import(`data:text/javascript,${encodeURIComponent(new TextDecoder().decode(files.get(name)))}`);
  // Pyodide waits for ever where WebAssembly is refused, so it is compiled here, where that fails.
  const compile = async () => WebAssembly.compile(files.get("pyodide.asm.wasm") ?? EMPTY_ZIP);
  const module = await compile().catch(() => Promise.reject(NO_WEBASSEMBLY));
  WebAssembly.instantiateStreaming = async (_, imports) => ({
    module,
    instance: await WebAssembly.instantiate(module, imports),
  });
  globalThis.fetch = async (url) => {
    if (url.toString().startsWith(ADDRESS)) return new Response(EMPTY_ZIP);
    throw new TypeError("There is no network.");
  };
  const { loadPyodide } = await importFile("pyodide.mjs");
  return loadPyodide({
    indexURL: ADDRESS,
    env: { PYTHONPATH: "/lib/python3.14" }, // the standard library, unpacked
    createPyodideModule: (await importFile("pyodide.asm.mjs")).default,
    lockFileContents: { info: { abi_version: "2026_0" }, packages: {} },
    /** @param {any} fileSystem */
    fsInit(fileSystem) {
      for (const [path, content] of files) {
        if (!path.startsWith("/")) continue;
        fileSystem.mkdirTree(path.slice(0, path.lastIndexOf("/")));
        fileSystem.writeFile(path, content, { canOwn: true });
      }
    },
  });
}

self.onmessage = async ({ data: { files, code } }) => {
  try {
    const execute = (await startPyodide(files)).runPython(code);
    /** @param {string} reply */
    const send = (reply) => postMessage({ reply });
    self.onmessage = ({ data }) => execute(data, send); // a crash reaches the page's `onerror`
    postMessage({ ready: true });
  } catch (error) {
    postMessage({ failure: String(error) });
  }
};
