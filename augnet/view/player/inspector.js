// The selected node or edge: its latest functions, with the numbers in them.

function drawInspector(tape, now, { target, item }) {
  const ofItem = (field) => now[field]?.[item];
  const sections = {
    I: [["Input", now["I input"]], ["Activation", now["I activation"]], ["Output", now["I output"]]],
    K: [["Input", now["K input"]], ["Activation", now["K activation"]], ["Output", now["K output"]]],
    T: [["Input", ofItem("ItemInput")], ["Activation", ofItem("ItemActivation")], ["Output", ofItem("ItemOutput")]],
    "I-T": [["Sent", now["I output"]], ["Received", ofItem("ItemInput")]],
    "T-K": [["Sent", ofItem("ItemOutput")], ["Received", ofItem("edge")]],
    "K-T": [["Sent", ofItem("feedback")], ["Last acted on", ofItem("ItemActivation")]],
    "K-I": [["Sent", now["K output"]], ["Last received", now["I input"]]],
  }[target.replace(/\d+/, "")];
  const steps = sections
    .filter(([, said]) => said)
    .map(([heading, said]) => stepElement(tape.words(said), heading));
  if (/^T\d+$/.test(target) && now.why) steps.push(stepElement(tape.why(now, item), now.rankedIn ? `Why, in pass ${now.rankedIn}` : "Why"));
  if (!steps.length) steps.push(html("p", { class: "quiet" }, "Nothing has run here yet."));
  byId("inspector").replaceChildren(...steps);
  const title = target.includes("-") ? `Edge ${target.replace("-", " → ")}` : `Node ${target}`;
  byId("inspector-title").textContent = /^T\d+$/.test(target) ? `Node ${tape.itemName(item)}` : title;
}
