// Where the player stands, and the buttons, keys and address that move it.

class Player {
  constructor(script) {
    this.tape = new Tape(script);
    this.network = new NetworkView(this.tape);
    this.quiz = new Quiz(this.tape, (index) => this.goTo(index));
    this.timer = null;
    this.delay = 1200;
    byId("name").textContent = script.name;
    byId("method").textContent = script.method;
    byId("notice").textContent = script.notice;
    byId("notice").hidden = !script.notice;
    byId("scrub").max = this.tape.last;
    this.listen();
    this.readAddress();
  }

  goTo(index) {
    this.index = Math.max(0, Math.min(index, this.tape.last));
    this.quiz.reset(this.quizOn);
    this.draw();
  }

  forward() {
    const next = this.tape.stops[this.level].find((stop) => stop > this.index);
    const decision = this.quizOn ? this.quiz.decisionBetween(this.index, next) : undefined;
    if (next === undefined || decision !== undefined) this.pause();
    if (decision === undefined) return this.goTo(next ?? this.index);
    this.goTo(decision - 1);
    this.quiz.ask(decision);
  }

  back() {
    this.goTo(this.tape.stops[this.level].findLast((stop) => stop < this.index) ?? 0);
  }

  togglePlay() {
    if (this.timer) return this.pause();
    if (this.index === this.tape.last) this.goTo(0);
    const tick = () => {
      this.timer = setTimeout(tick, this.delay);
      byId("play").textContent = "Pause";
      this.forward();
    };
    tick();
  }

  pause() {
    clearTimeout(this.timer);
    this.timer = null;
    byId("play").textContent = "Play";
  }

  // The next step of each kind that can be jumped to, or −1.
  jumps() {
    const { steps } = this.tape;
    const next = (test) => steps.findIndex((step, index) => index > this.index && test(step));
    const item = this.selected.item;
    return {
      improvement: next((step) => step.kind === "Improved" && this.tape.script.texts[step.said[0]].startsWith("KV")),
      backtrack: next((step) => step.kind === "Backtracked"),
      decision: next((step) => step.kind === "KnapsackActivation" && item in (step.patch.packed ?? {})),
    };
  }

  jump(name) {
    const index = this.jumps()[name];
    if (index >= 0) this.goTo(index);
  }

  // A target is a node ("T3") or an edge ("T3-K"). A grid's bundled edges stand for the last item.
  select(target) {
    const n = this.tape.script.items.length;
    const known = /^(I|K|T\d*|I-T\d*|T\d*-K|K-T\d*|K-I)$/.test(target);
    const number = Number(/\d+/.exec(target)?.[0] ?? (this.selected?.item ?? 0) + 1);
    const valid = known && number >= 1 && number <= n;
    this.selected = valid
      ? { target: target.replace(/T\d*/, `T${number}`), item: number - 1 }
      : { target: "K", item: 0 };
  }

  selectNeighbour(direction) {
    const names = this.tape.script.items.map((_, item) => `T${item + 1}`);
    const edges = ["I-T", "T-K", "K-T"].map((edge) => edge.replace("T", names[this.selected.item]));
    const targets = ["I", ...names, "K", "K-I", ...edges];
    const place = targets.indexOf(this.selected.target) + direction;
    this.select(targets.at(place % targets.length));
    this.draw();
  }

  setLevel(level) {
    this.level = level;
    this.draw();
  }

  toggleQuiz() {
    this.quizOn = !this.quizOn;
    this.goTo(this.index);
  }

  draw() {
    const { tape } = this;
    const now = tape.at(this.index);
    document.body.dataset.level = this.level;
    drawChart(tape, now);
    drawWeights(now);
    drawCaption(tape, now, this.level);
    this.network.draw(now, this.selected);
    drawRanking(tape, now);
    drawKnapsack(tape, now);
    drawInspector(tape, now, this.selected);
    drawCode(now);
    byId("scrub").value = this.index;
    byId("decision").textContent = `move of T${this.selected.item + 1}`;
    byId("quiz-switch").setAttribute("aria-pressed", this.quizOn);
    for (const [name, index] of Object.entries(this.jumps())) byId(name).disabled = index < 0;
    for (const button of document.querySelectorAll("button[data-level]")) {
      button.setAttribute("aria-pressed", button.dataset.level === this.level);
    }
    this.writeAddress();
  }

  readAddress() {
    const address = new URLSearchParams(location.hash.slice(1));
    this.level = Object.hasOwn(this.tape.stops, address.get("level")) ? address.get("level") : "pass";
    this.quizOn = address.get("quiz") === "1";
    this.select(address.get("show") ?? "K");
    this.goTo(Number.parseInt(address.get("step"), 10) || 0);
  }

  writeAddress() {
    const quiz = this.quizOn ? "&quiz=1" : "";
    const address = `#step=${this.index}&level=${this.level}&show=${this.selected.target}${quiz}`;
    try {
      history.replaceState(null, "", address);
    } catch {
      // A frame in a notebook has no address of its own.
    }
  }

  listen() {
    const stride = Math.ceil(this.tape.last / 20);
    const paused = (action) => () => {
      this.pause();
      action();
    };
    // Each action with its button, if it has one, and its key.
    const actions = [
      ["start", "Home", paused(() => this.goTo(0))],
      ["back", "ArrowLeft", paused(() => this.back())],
      ["play", " ", () => this.togglePlay()],
      ["forward", "ArrowRight", paused(() => this.forward())],
      ["end", "End", paused(() => this.goTo(this.tape.last))],
      ["improvement", "i", paused(() => this.jump("improvement"))],
      ["backtrack", "b", paused(() => this.jump("backtrack"))],
      ["decision", "d", paused(() => this.jump("decision"))],
      ["quiz-switch", "q", () => this.toggleQuiz()],
      [null, "PageUp", paused(() => this.goTo(this.index - stride))],
      [null, "PageDown", paused(() => this.goTo(this.index + stride))],
      [null, "[", () => this.selectNeighbour(-1)],
      [null, "]", () => this.selectNeighbour(1)],
      [null, "+", () => (this.delay = Math.max(75, this.delay / 2))],
      [null, "-", () => (this.delay = Math.min(4800, this.delay * 2))],
      ...Object.keys(this.tape.stops).map((level) => [null, level[0], () => this.setLevel(level)]),
      ...[1, 2, 3, 4, 5].map((digit) => [null, String(digit), () => this.quiz.answer(digit - 1)]),
    ];
    for (const [id, , action] of actions) byId(id)?.addEventListener("click", action);
    document.addEventListener("keydown", (event) => {
      const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
      const found = actions.find(([, wanted]) => wanted === key);
      if (!found || event.metaKey || (event.ctrlKey !== event.altKey && !"[]".includes(key))) return;
      event.preventDefault();
      found[2]();
    });
    document.addEventListener("click", ({ target }) => {
      const clicked = target.closest("[data-target], [data-step], button[data-level]")?.dataset;
      if (clicked?.step) this.goTo(Number(clicked.step));
      if (clicked?.level) this.setLevel(clicked.level);
      if (clicked?.target) {
        this.select(clicked.target);
        this.draw();
      }
    });
    byId("scrub").addEventListener("input", paused(() => this.goTo(Number(byId("scrub").value))));
    window.addEventListener("hashchange", () => this.readAddress());
    window.addEventListener("resize", () => this.draw());
  }
}

function start(script) {
  window.player = new Player(script);
}

const stored = JSON.parse(byId("data").textContent);
if (typeof stored === "string") unpack(stored).then(start);
else start(stored);
