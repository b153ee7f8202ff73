// @ts-check
// All that comes from a script goes into the page as textContent, and so stays text.

/** @typedef {{node: string, label: string, kind: "slider" | "button", least: number, most: number, value: number}} Control */
/** @typedef {{seconds: number, values: (number | null)[]}} Sample */
/** @typedef {{name: string, hasScreen: boolean}} RigNode */
/** @typedef {{seconds: number, speed: number, nodes: RigNode[], controls: Control[], names: string[], samples: Sample[], output: string}} State */

const colours = ["#64b5f6", "#ffb74d", "#81c784", "#e57373", "#ba68c8", "#fff176"];
const refreshMilliseconds = 100;

/** @type {(id: string) => HTMLElement} */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
const speed = /** @type {HTMLSelectElement} */ (byId("speed"));

/** @type {Map<string, {section: HTMLElement, screen: HTMLImageElement, isLoading?: boolean}>} */
const nodes = new Map();
let controlsShown = 0;
let isPaused = false;
/** @type {Promise<unknown>} */
let lastAction = Promise.resolve();

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function make(tag, properties) {
  return Object.assign(document.createElement(tag), properties);
}

/** Actions go one after another, so that a release cannot overtake its press. @type {(path: string, x: number) => void} */
function post(path, x) {
  lastAction = lastAction.then(() => fetch(path, { method: "POST", body: String(x) })).catch(() => {});
}

/** @param {RigNode} node */
function showNode({ name, hasScreen }) {
  let shown = nodes.get(name);
  if (!shown) {
    shown = { section: make("section", {}), screen: make("img", { alt: `The screen of ${name}`, hidden: true }) };
    const cycle = make("button", { textContent: "Power cycle", onclick: () => post(`power-cycle/${encodeURIComponent(name)}`, 0) });
    shown.section.append(make("h2", { textContent: name }), shown.screen, cycle);
    byId("nodes").append(shown.section);
    nodes.set(name, shown);
  }
  if (hasScreen && !shown.isLoading) {
    // The next picture takes the place of the last only when it is whole, or the page would flicker.
    const [node, next] = [shown, make("img", { alt: shown.screen.alt, src: `screen/${encodeURIComponent(name)}?${Date.now()}` })];
    node.isLoading = true;
    next.onerror = () => { node.isLoading = false; };
    next.onload = () => {
      node.screen.replaceWith(next);
      Object.assign(node, { screen: next, isLoading: false });
    };
  }
}

/** @type {(control: Control, path: string) => HTMLElement} */
function controlOf({ kind, label, least, most, value }, path) {
  if (kind === "button") {
    const [press, release] = [() => post(path, 1), () => post(path, 0)];
    /** @type {(act: () => void) => (event: KeyboardEvent) => void} */
    const onSpace = (act) => (event) => { if (event.key === " ") act(); };
    return make("button", {
      textContent: label, onpointerdown: press, onpointerup: release, onpointerleave: release,
      onkeydown: onSpace(press), onkeyup: onSpace(release),
    });
  }
  const slider = make("input", { type: "range", min: String(least), max: String(most), step: "0.01", value: String(value) });
  const reading = make("output", { textContent: value.toFixed(2) });
  slider.oninput = () => {
    reading.textContent = slider.valueAsNumber.toFixed(2);
    post(path, slider.valueAsNumber);
  };
  const row = make("label", { textContent: label });
  row.append(slider, reading);
  return row;
}

/** Each curve has a scale of its own, which the legend gives. @param {State} state */
function drawChart({ names, samples }) {
  byId("watched").hidden = names.length === 0;
  const canvas = /** @type {HTMLCanvasElement} */ (byId("chart"));
  const pen = canvas.getContext("2d");
  if (!pen || samples.length < 2) return;
  const [start, end] = [samples[0].seconds, samples[samples.length - 1].seconds];
  pen.clearRect(0, 0, canvas.width, canvas.height);
  pen.lineWidth = 2;
  byId("legend").replaceChildren(...names.map((name, i) => {
    const points = samples.flatMap(({ seconds, values }) => (values[i] === null ? [] : [[seconds, values[i]]]));
    const values = points.map(([, x]) => x);
    const [least, most] = [Math.min(0, ...values), Math.max(0, ...values)];
    pen.strokeStyle = colours[i % colours.length];
    pen.beginPath();
    for (const [seconds, x] of points) {
      pen.lineTo(((seconds - start) / (end - start)) * canvas.width, 4 + ((most - x) / (most - least || 1)) * (canvas.height - 8));
    }
    pen.stroke();
    const now = values.at(-1)?.toFixed(2) ?? "none";
    const entry = make("span", { textContent: `${name} ${now} (${least.toFixed(1)} to ${most.toFixed(1)})` });
    entry.style.color = colours[i % colours.length];
    return entry;
  }));
}

/** @param {State} state */
function show(state) {
  isPaused = state.speed === 0;
  byId("clock").textContent = `${state.seconds.toFixed(1)} s`;
  byId("pause").textContent = isPaused ? "Resume" : "Pause";
  state.nodes.forEach(showNode);
  for (; controlsShown < state.controls.length; controlsShown++) {
    const control = state.controls[controlsShown];
    nodes.get(control.node)?.section.lastElementChild?.before(controlOf(control, `control/${controlsShown}`));
  }
  drawChart(state);
  const output = byId("output");
  if (output.textContent !== state.output) {
    output.textContent = state.output;
    output.scrollTop = output.scrollHeight;
  }
}

async function refresh() {
  try {
    show(await (await fetch("state")).json());
    setTimeout(refresh, refreshMilliseconds);
  } catch {
    byId("problem").textContent = "lbm has stopped.";
  }
}

byId("pause").onclick = () => post("speed", isPaused ? Number(speed.value) : 0);
speed.onchange = () => post("speed", Number(speed.value));
refresh();
