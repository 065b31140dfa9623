// The notebook widget's front end: it shows the lab in an iframe, and relays its messages to Python.

/**
 * @typedef {object} Model
 * @property {(name: string) => any} get
 * @property {(message: object) => void} send
 * @property {(event: string, listener: (message: any) => void) => void} on
 * @property {(event: string, listener: (message: any) => void) => void} off
 */

const LEAST_HEIGHT = 400; // px

/** The default height shrinks to fit a low window; one that the user chose stays. @param {Model} model */
function heightOf(model) {
  // Some notebooks put each output in a frame as high as its content, so that tells nothing.
  const room = window.parent === window ? innerHeight - 140 : outerHeight - 270;
  const height = model.get("height");
  return model.get("fits_window") ? Math.min(height, Math.max(room, LEAST_HEIGHT)) : height;
}

/** @param {{model: Model, el: HTMLElement}} widget */
function render({ model, el }) {
  const frame = document.createElement("iframe");
  // The lab can reach neither the notebook's page nor its server.
  frame.setAttribute("sandbox", "allow-scripts allow-downloads");
  frame.allow = "clipboard-write *";
  frame.title = "augnet lab";
  frame.style.cssText = `display:block;width:100%;height:${heightOf(model)}px;border:0`;
  frame.srcdoc = model.get("_page");
  let page = "";

  /** @param {MessageEvent} event */
  const fromFrame = ({ source, data }) => {
    if (source !== frame.contentWindow) return;
    // A frame loads again when its cell is moved, and is then a new page.
    if (data.command?.do === "recall") page = Math.random().toString(36).slice(2);
    model.send({ page, ...data });
  };
  /** @param {{page: string}} message */
  const fromPython = (message) => {
    if (message.page === page) frame.contentWindow?.postMessage(message, "*");
  };
  window.addEventListener("message", fromFrame);
  model.on("msg:custom", fromPython);
  el.append(frame);
  return () => {
    window.removeEventListener("message", fromFrame);
    model.off("msg:custom", fromPython);
  };
}

export default { render };
