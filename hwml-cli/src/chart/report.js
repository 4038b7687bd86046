// Zoom and read-out. The whole run is already drawn in the page; a closer view replaces that
// drawing with one made from the samples, until the zoom is reset.
"use strict";

const plots = document.getElementById("plots");
const reset = document.getElementById("reset");
const [left, right, gap] = plots.dataset.box.split(" ").map(Number);
const [rangeId, rangeColor, faultId, faultColor] = plots.dataset.marks.split(" ");
const end = Number(plots.dataset.end);

// The samples are doubles: the times, then each series.
const bytes = Uint8Array.from(atob(document.getElementById("samples").textContent), (c) => c.charCodeAt(0));
const doubles = new Float64Array(bytes.buffer);
const count = doubles.length / (Number(plots.dataset.series) + 1);
const times = doubles.subarray(0, count);
const samples = (id) => doubles.subarray((Number(id) + 1) * count, (Number(id) + 2) * count);

let view = [0, end];
const xOf = (time) => left + ((time - view[0]) / (view[1] - view[0])) * (right - left);
const timeOf = (x) => view[0] + ((x - left) / (right - left)) * (view[1] - view[0]);
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const spell = (value, digits) => String(Number(value.toPrecision(digits)));

function add(parent, name, attributes = {}, text = "") {
  const element = document.createElementNS(parent.namespaceURI, name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.textContent = text;
  return parent.appendChild(element);
}

const panels = [...plots.querySelectorAll(".panel")].map((element) => {
  const svg = element.querySelector("svg");
  const height = svg.viewBox.baseVal.height;
  return {
    svg,
    height,
    form: element.classList[1],
    whole: svg.firstElementChild,
    closer: add(svg, "g", { class: "closer", "font-size": 11.5, fill: "#57606a" }),
    selection: add(svg, "rect", { height, fill: "#1f6fc5", opacity: 0.15 }),
    cursor: add(svg, "line", { x1: -9, x2: -9, y2: element.matches(".axis") ? 0 : height, stroke: "#57606a" }),
    rows: [...svg.querySelectorAll("[data-state]")].map((label) => ({
      position: Number(label.dataset.state),
      name: label.querySelector("title").textContent,
      hiddenVisits: JSON.parse(label.dataset.visits),
      y: Number(label.getAttribute("y")),
    })),
    series: [...element.querySelectorAll("[data-id]")].map((entry) => ({
      entry,
      values: samples(entry.dataset.id),
      color: entry.dataset.color,
      shown: true,
    })),
  };
});

/** The last sample at or before `time`, or else the first. */
function indexAt(time) {
  let [low, high] = [0, count - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (times[middle] <= time) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** At most `most` round numbers from `low` to `high`. */
function roundNumbers(low, high, most) {
  const least = (high - low) / (most - 1);
  const step = [1, 2, 5, 10].map((digit) => digit * 10 ** Math.floor(Math.log10(least))).find((step) => step >= least);
  const first = Math.ceil(low / step);
  return Array.from({ length: most }, (_, index) => (first + index) * step).filter((value) => value <= high);
}

/** The spans of the view, in pixels, where `values` is true, or else where `holds` says so. */
function trueSpans(values, first, last, holds = (value) => value > 0) {
  const spans = [];
  for (let index = first; index <= last; index++) {
    const [start, stop] = [xOf(times[index]), xOf(times[index + 1] ?? end)];
    if (!holds(values[index]) || start > right) continue;
    const [from, to] = [clamp(start, left, right - 1.5), clamp(stop, left, right)];
    const previous = spans.at(-1);
    if (previous && from <= previous[1]) previous[1] = Math.max(previous[1], to);
    else spans.push([from, Math.max(to, from + 1.5)]);
  }
  return spans;
}

function drawLines({ closer, height, series }, first, last) {
  const shown = series.filter((one) => one.shown);
  let [low, high] = [Infinity, -Infinity];
  for (const { values } of shown) {
    for (const value of values.subarray(first, last + 1)) {
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  [low, high] = low > high ? [0, 0] : [low, high].map((value) => clamp(value, -1e300, 1e300));
  const size = Math.max(Math.abs(low), Math.abs(high));
  const room = high - low > size * 1e-9 ? (high - low) * 0.06 : size * 0.1 || 1;
  [low, high] = [low - room, high + room];
  const yOf = (value) => height - gap - ((clamp(value, low, high) - low) / (high - low)) * (height - 2 * gap);

  for (const value of roundNumbers(low, high, 7)) {
    add(closer, "line", { x1: left, x2: right, y1: yOf(value), y2: yOf(value), stroke: "#e6e9ed" });
    add(closer, "text", { x: left - 8, y: yOf(value) + 4, "text-anchor": "end" }, spell(value, 12));
  }
  for (const [id, fill] of [[rangeId, rangeColor], [faultId, faultColor]]) {
    for (const [x, to] of trueSpans(samples(id), first, last)) {
      add(closer, "rect", { x, y: gap, width: to - x, height: height - 2 * gap, fill, opacity: to - x < 4 ? 0.55 : 0.14 });
    }
  }
  const width = right - left;
  const clipped = add(closer, "svg", { x: left, width, height, viewBox: `${left} 0 ${width} ${height}` });
  for (const { values, color } of shown) {
    let d = "";
    for (let index = first; index <= last; index++) {
      if (Number.isNaN(values[index])) continue;
      const point = `${xOf(times[index]).toFixed(1)} ${yOf(values[index]).toFixed(1)}`;
      d += index === first || Number.isNaN(values[index - 1]) ? `M${point}h0` : `L${point}`;
    }
    add(clipped, "path", { d, fill: "none", stroke: color, "stroke-width": 1.5, "stroke-linejoin": "round", "stroke-linecap": "round" });
  }
}

function drawStates({ closer, rows, series: [{ values, color }] }, first, last) {
  for (const { position, hiddenVisits, y } of rows) {
    const bars = (spans, opacity) => {
      const d = spans.map(([from, to]) => `M${from.toFixed(1)} ${y}H${to.toFixed(1)}`).join("");
      add(closer, "path", { d, stroke: color, "stroke-width": 12, opacity });
    };
    bars([[left, right]], 0.1);
    bars(trueSpans(values, first, last, (value) => value === position), 1);
    const inView = hiddenVisits.filter(([start, stop]) => stop >= view[0] && start <= view[1]);
    bars(inView.map(([start, stop]) => [clamp(xOf(start), left, right - 1.5), clamp(xOf(stop), Math.max(left, xOf(start)) + 1.5, right)]), 1);
  }
}

function draw() {
  const isWhole = view[0] <= 0 && view[1] >= end;
  const [first, last] = [indexAt(view[0]), Math.min(indexAt(view[1]) + 1, count - 1)];
  reset.disabled = isWhole;
  for (const panel of panels) {
    const { closer, form, height, series } = panel;
    const isAsDrawn = isWhole && series.every((one) => one.shown);
    panel.whole.style.display = isAsDrawn ? "" : "none";
    closer.replaceChildren();
    if (isAsDrawn) continue;
    const inset = form === "lines" ? gap : 0;
    for (const time of roundNumbers(...view, 11)) {
      const x = xOf(time);
      if (form === "axis") add(closer, "text", { x, y: 18, "text-anchor": "middle" }, spell(time, 12));
      else add(closer, "line", { x1: x, x2: x, y1: inset, y2: height - inset, stroke: "#e6e9ed" });
    }
    if (form === "lines") drawLines(panel, first, last);
    if (form === "states") drawStates(panel, first, last);
    if (form === "lane") {
      const bar = ([x, to], opacity) =>
        add(closer, "rect", { x, y: 0.2 * height, width: to - x, height: 0.6 * height, fill: series[0].color, opacity });
      bar([left, right], 0.1);
      for (const span of trueSpans(series[0].values, first, last)) bar(span, 1);
    }
  }
}

/** Shows `length` seconds from `start`, as far as the run allows. */
function show(start, length) {
  const shown = clamp(length, Math.min(end, (2 * end) / count), end);
  const from = clamp(start - (shown - length) / 2, 0, end - shown);
  view = [from, from + shown];
  draw();
}

function readOut(time) {
  if (count === 0) return;
  let index = indexAt(time);
  if (times[index + 1] - time < time - times[index]) index++;
  document.getElementById("time").textContent = spell(times[index], 10);
  for (const { cursor, form, rows, series } of panels) {
    const x = clamp(xOf(times[index]), left, right);
    cursor.setAttribute("x1", x);
    cursor.setAttribute("x2", x);
    for (const { entry, values } of series) {
      const value = values[index];
      const name = rows.find((row) => row.position === value)?.name;
      const text = form === "lane" ? value > 0 : (name ?? (Number.isInteger(value) ? value : spell(value, 6)));
      entry.querySelector("output").textContent = Number.isNaN(value) ? "–" : text;
    }
  }
}

function select(from, to) {
  for (const { selection } of panels) {
    selection.setAttribute("x", Math.min(from, to));
    selection.setAttribute("width", Math.abs(to - from));
  }
}

for (const { svg, form, series } of panels) {
  const xAt = (event) => {
    const box = svg.getBoundingClientRect();
    return clamp(((event.clientX - box.left) / box.width) * svg.viewBox.baseVal.width, left, right);
  };
  let drag = null;
  svg.onpointerdown = (event) => {
    if (event.button !== 0) return;
    drag = { x: xAt(event), time: timeOf(xAt(event)), pans: event.shiftKey };
    svg.setPointerCapture(event.pointerId);
  };
  svg.onpointermove = (event) => {
    const x = xAt(event);
    if (drag?.pans) show(view[0] + drag.time - timeOf(x), view[1] - view[0]);
    else if (drag) select(drag.x, x);
    readOut(timeOf(x));
  };
  svg.onpointerup = (event) => {
    const time = timeOf(xAt(event));
    if (drag && !drag.pans && Math.abs(xAt(event) - drag.x) > 3) show(Math.min(drag.time, time), Math.abs(time - drag.time));
    readOut(timeOf(xAt(event)));
  };
  svg.onlostpointercapture = () => {
    drag = null;
    select(0, 0);
  };
  svg.ondblclick = () => show(0, end);
  const zoomByWheel = (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const [time, factor] = [timeOf(xAt(event)), Math.exp(clamp(event.deltaY, -50, 50) / 150)];
    show(time - (time - view[0]) * factor, (view[1] - view[0]) * factor);
    readOut(time);
  };
  svg.addEventListener("wheel", zoomByWheel, { passive: false });
  for (const one of form === "lines" ? series : []) {
    one.entry.onclick = () => {
      one.shown = !one.shown;
      one.entry.setAttribute("aria-pressed", one.shown);
      draw();
    };
  }
}

reset.onclick = () => show(0, end);
for (const event of document.querySelectorAll("#events [data-time]")) {
  event.onclick = () => {
    const [time, length] = [Number(event.dataset.time), Math.min(end, (200 * end) / count)];
    show(time - length / 2, length);
    readOut(time);
    plots.scrollIntoView();
  };
}
