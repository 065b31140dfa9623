// Quiz mode: stop before a decision, ask for it, and check the answer against the recording.

const MOST_OPTIONS = 4;
const CONTROL_OPTIONS = [
  { value: 1, text: "OFKI = 1", hint: "another pass" },
  { value: 2, text: "OFKI = 2", hint: "the epoch is over" },
  { value: 0, text: "OFKI = 0", hint: "the search is over" },
];

class Quiz {
  constructor(tape, onAnswer) {
    this.tape = tape;
    this.onAnswer = onAnswer;
    this.decisions = tape.indicesOf(({ kind }) => /^Knapsack(Activation|Output)$/.test(kind));
    this.right = 0;
    this.asked = 0;
    this.question = null;
  }

  // The first decision on the way from one step to a later one.
  decisionBetween(from, to) {
    return this.decisions.find((index) => from < index && index <= to);
  }

  ask(index) {
    const after = this.tape.at(index);
    const aboutItem = after.kind === "KnapsackActivation";
    const options = aboutItem ? this.itemOptions(after) : CONTROL_OPTIONS;
    this.question = { after, aboutItem, options };
    const button = ({ text, hint }, place) => {
      const element = html("button", {}, html("kbd", {}, place + 1), ` ${text}`, html("small", {}, hint));
      element.addEventListener("click", () => this.answer(place));
      return element;
    };
    const prompt = aboutItem ? "Which item does K move next?" : "What will OFKI be?";
    this.show(html("b", {}, prompt), html("div", { class: "options" }, ...options.map(button)));
  }

  // The winner among its closest rivals, in the items' own order so that none stands out.
  itemOptions(after) {
    const out = after.packed.flatMap((packed, item) => (packed || after.fixed[item] ? [] : [item]));
    const rivals = after.competing ? after.ranking : out;
    const winner = after.moved === null ? [] : [after.moved];
    const items = [...new Set([...winner, ...rivals])].slice(0, MOST_OPTIONS).sort((a, b) => a - b);
    const hint = (item) => {
      if (!after.G[item]) return `c = ${this.tape.script.values[item]}`;
      // A sum too long to work out in one's head comes with its result, which leaves the fit to judge.
      const { numbers } = this.tape.utility(after, item, "?");
      return numbers.length < 130 ? numbers : `G${item + 1} = ${after.G[item]}`;
    };
    const options = items.map((item) => ({ value: item, text: shortened(this.tape.itemName(item), 40), hint: hint(item) }));
    return [...options, { value: null, text: "None", hint: "no item moves" }];
  }

  answer(place) {
    const { after, aboutItem, options } = this.question ?? {};
    if (!options?.[place]) return;
    const given = options[place].value;
    const truth = aboutItem ? after.moved : after.ofki;
    this.asked += 1;
    this.right += given === truth;
    this.onAnswer(after.index);
    const correct = options.find(({ value }) => value === truth).text;
    const verdict = given === truth ? `✓ Right: ${correct}.` : `✕ No, it is ${correct}.`;
    const parts = [html("b", {}, verdict), ` ${this.right} of ${this.asked} so far. The reason is above.`];
    if (aboutItem && given !== truth && given !== null) parts.push(stepElement(this.tape.why(after, given)));
    this.show(...parts);
  }

  show(...parts) {
    byId("quiz").replaceChildren(...parts);
  }

  reset(isOn) {
    this.question = null;
    byId("quiz").hidden = !isOn;
    this.show("Quiz mode: step on, and you will be asked before each decision of K.");
  }
}
