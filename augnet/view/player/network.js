// Figure 1. It is built once; each step only changes classes and labels.

const MOST_NODES = 12; // beyond this the items become a grid
const NETWORK_WIDTH = 520;

class NetworkView {
  constructor(tape) {
    this.tape = tape;
    this.n = tape.script.items.length;
    this.isGrid = this.n > MOST_NODES;
    this.root = byId("network");
    this.layers = { edges: svg("g"), nodes: svg("g"), labels: svg("g") };
    this.root.append(...Object.values(this.layers));
    const height = this.isGrid ? 400 : Math.max(150, Math.min(58 * this.n, 40 * this.n + 110));
    this.initial = [26, height / 2];
    this.knapsack = [NETWORK_WIDTH - 26, height / 2];
    this.root.setAttribute("viewBox", `0 0 ${NETWORK_WIDTH} ${height + 30}`);
    byId("width-key").hidden = this.isGrid;

    const floor = height + 16;
    const underInitial = [this.initial[0], height / 2 + 24];
    const route = [this.knapsack, [this.knapsack[0], floor], [this.initial[0], floor], underInitial];
    this.control = this.edge("K-I", route, [NETWORK_WIDTH * 0.7, floor - 10, "middle"]);
    this.items = [];
    this.wires = [];
    if (this.isGrid) this.buildGrid(height);
    else this.buildColumn(height);
    this.hubs = { I: this.node("I", this.initial, 22), K: this.node("K", this.knapsack, 22) };
  }

  buildColumn(height) {
    const pitch = height / this.n;
    const x = 232;
    for (let item = 0; item < this.n; item++) {
      const y = (item + 0.56) * pitch;
      const name = `T${item + 1}`;
      const wake = [this.initial, [96, y], [x - 19, y]];
      const offer = [[x + 17, y - 3], [426, y - 3], this.knapsack];
      const feedback = [this.knapsack, [426, y + 8], [x + 17, y + 8]];
      this.wires.push({
        wake: this.edge(`I-${name}`, wake, [x - 26, y - 11, "end"]),
        feedback: this.edge(`K-${name}`, feedback),
        offer: this.edge(`${name}-K`, offer, [x + 26, y - 14, "start"], 1),
      });
      this.items.push(this.node(name, [x, y], 17));
    }
  }

  buildGrid(height) {
    const [left, width] = [112, 296];
    const columns = 5 * Math.max(1, Math.round(Math.sqrt((this.n * width) / height) / 5));
    const pitch = Math.min(width / columns, (height - 4) / Math.ceil(this.n / columns));
    const top = (height - pitch * Math.ceil(this.n / columns)) / 2;
    for (let item = 0; item < this.n; item++) {
      const x = left + ((item % columns) + 0.5) * pitch;
      const y = top + (Math.floor(item / columns) + 0.5) * pitch;
      this.items.push(this.cell(item, [x, y], pitch));
    }
    const [y, right] = [height / 2, left + columns * pitch + 2];
    this.wires.push({
      wake: this.edge("I-T", [this.initial, [left - 2, y]], [left - 4, y - 36, "end"]),
      offer: this.edge("T-K", [[right, y - 8], [472, y - 8]], [right + 2, y - 36, "start"]),
      feedback: this.edge("K-T", [[480, y + 8], [right, y + 8]], [right + 2, y + 36, "start"]),
    });
  }

  node(name, [x, y], radius) {
    const group = svg(
      "g",
      { "data-target": name, transform: `translate(${x} ${y})` },
      svg("circle", { class: "halo", r: radius + 4 }),
      svg("circle", { class: "body", r: radius }),
      svg("text", { class: "scaled" }, name),
    );
    return this.layers.nodes.appendChild(group);
  }

  cell(item, [x, y], pitch) {
    const square = (name, side) =>
      svg("rect", { class: name, x: -side / 2, y: -side / 2, width: side, height: side });
    const r = pitch * 0.39;
    const group = svg(
      "g",
      { "data-target": `T${item + 1}`, transform: `translate(${x} ${y})` },
      svg("title", {}, this.tape.itemName(item)),
      square("halo", pitch * 1.08),
      square("body", 2 * r),
      svg("path", { class: "cross", d: `M${-r} ${r}L${r} ${-r}M${-r} ${-r}L${r} ${r}` }),
    );
    const style = `font-size: ${Math.min(14, pitch * 0.36)}px`;
    if (pitch > 26) group.append(svg("text", { class: "scaled", style }, item + 1));
    return this.layers.nodes.appendChild(group);
  }

  // The arrowhead sits on the point `tip` of the route.
  edge(target, route, labelAt, tip = route.length - 1) {
    const points = route.join(" ");
    const [[x0, y0], [x, y]] = [route[tip - 1], route[tip]];
    const turn = `translate(${x} ${y}) rotate(${(Math.atan2(y - y0, x - x0) * 180) / Math.PI})`;
    const wire = svg("polyline", { class: "wire", points });
    const group = svg(
      "g",
      { "data-target": target },
      wire,
      svg("path", { class: "head", d: "M2 0L-10 -5.5L-10 5.5Z", transform: turn }),
      svg("polyline", { class: "grip", points }),
    );
    this.layers.edges.append(group);
    const label = svg("text", labelAt && { x: labelAt[0], y: labelAt[1], "text-anchor": labelAt[2] });
    this.layers.labels.append(label);
    return { target, group, wire, label };
  }

  draw(now, selected) {
    const during = (...kinds) => kinds.includes(now.kind);
    const show = (edge, text, live, more = {}) => {
      const chosen = [edge.target, edge.target.replace(/T$|T(?=-)/, `T${selected.item + 1}`)];
      const marks = { live, selected: chosen.includes(selected.target), ...more };
      edge.group.setAttribute("class", classes("edge", marks));
      edge.label.textContent = text;
      edge.label.setAttribute("class", classes("backed", { strong: live, bad: more.misfit }));
    };
    const signal = during("InitialInput") ? `IFI = ${now.ifi}` : `OFKI = ${now.ofki}`;
    const controlling = during("KnapsackOutput", "InitialInput");
    show(this.control, controlling ? signal : "OFKI", controlling);

    this.wires.forEach(({ wake, offer, feedback }, index) => {
      const item = this.isGrid ? selected.item : index;
      const i = this.isGrid ? "" : item + 1;
      const waking = during("InitialOutput", "ItemInput");
      const woken = `${during("ItemInput") ? `IFT${i}` : "OFI"} = ${now.ofi[item]}`;
      const name = this.isGrid ? "OFI" : shortened(this.tape.script.items[item], 12);
      show(wake, waking ? woken : name === `T${i}` ? "" : name, waking && now.ofi[item] !== "0");

      const offering = during("ItemOutput", "KnapsackInput");
      const told = this.isGrid ? now.ofkt.findIndex((value) => value !== "0") : item;
      const fedBack = during("KnapsackOutput") && told >= 0 && now.ofkt[told] !== "0";
      const order = `OFKT${told + 1} = ${now.ofkt[told]}`;
      show(feedback, this.isGrid ? (fedBack ? order : "OFKT") : "", fedBack, { feedback: true });
      if (this.isGrid) return show(offer, during("KnapsackInput") ? "IFK" : "OFTK", offering);

      const misfit = during("KnapsackActivation") && now.misfit[item];
      let text = `ω = ${now.weight[item]}` + (misfit ? "  ✕" : "");
      if (during("ItemOutput")) text = `OFTK${i} = ${now.oftk[item]}`;
      if (during("KnapsackInput")) text = `IFK${i} = ${now.ifk[item]}`;
      const live = offering && now.oftk[item] !== "0";
      show(offer, fedBack ? order : text, live, { carrying: now.theta[item] !== "0", misfit });
      // Steep near ω = 1, where learning does its work.
      offer.wire.style.strokeWidth = 2 * 3 ** Math.tanh(4 * Math.log(Number(now.weight[item])));
    });

    this.items.forEach((node, item) => {
      const marks = {
        cell: this.isGrid,
        active: now.theta[item] !== "0",
        packed: now.packed?.[item],
        fixed: now.fixed?.[item],
        misfit: now.misfit?.[item],
        moved: now.moved === item && now.rankedIn === now.t,
        selected: selected.target === `T${item + 1}`,
      };
      const name = classes("node", marks);
      if (node.getAttribute("class") !== name) node.setAttribute("class", name);
    });
    for (const [name, kind] of [["I", "InitialActivation"], ["K", "KnapsackActivation"]]) {
      const marks = { live: during(kind), selected: selected.target === name };
      this.hubs[name].setAttribute("class", classes("node hub", marks));
    }
    byId("fixed-key").hidden = !now.fixed?.includes(1);
  }
}
