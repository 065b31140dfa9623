// The worker in which Python runs. Its first message brings the packed files, and each later one a
// command. It inherits the page's Content-Security-Policy, so it can reach no network.

const EMPTY_ZIP = new Uint8Array(22).map((_, i) => [0x50, 0x4b, 5, 6][i] ?? 0);
const ADDRESS = "https://embedded.invalid/"; // Pyodide wants one; `fetch` below answers for it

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
  /** @param {string} name */
  const importFile = (name) =>
    import(URL.createObjectURL(new Blob([files.get(name) ?? ""], { type: "text/javascript" })));
  const headers = { "content-type": "application/wasm" };
  globalThis.fetch = async (url) => {
    if (url.toString() === `${ADDRESS}python_stdlib.zip`) return new Response(EMPTY_ZIP);
    if (url.toString() !== `${ADDRESS}pyodide.asm.wasm`)
      throw new TypeError("There is no network.");
    return new Response(files.get("pyodide.asm.wasm"), { headers });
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
    self.onmessage = ({ data }) => {
      try {
        execute(data, send);
      } catch (error) {
        postMessage({ failure: String(error) });
      }
    };
    postMessage({ ready: true });
  } catch (error) {
    postMessage({ failure: String(error) });
  }
};
