// Length and lower bound against time, which has a logarithmic scale.
import { byId, data, figure, multiples, say, svg, ticks } from "./shared.js";

// The frame in page.html.
const CHART = { left: 64, right: 340, top: 26, bottom: 198 };

export function drawChart() {
  const { history } = data;
  const [[start, first], [end, length, bound]] = [history[0], history[history.length - 1]];
  const values = history.flatMap(([, length, bound]) => [length, bound ?? length]);
  // A search that is over at once has one point, which needs room too.
  const room = (Math.max(...values) - Math.min(...values)) / 20 || Math.abs(length) / 20 || 1;
  const [low, high] = [Math.min(...values) - room, Math.max(...values) + room];
  const powerOf = (/** @type {number} */ seconds) => Math.log10(Math.max(seconds, 1e-5));
  const [early, late] = [Math.ceil(powerOf(start)) - 1, Math.ceil(powerOf(end))];
  const x = (/** @type {number} */ seconds) => CHART.left + ((CHART.right - CHART.left) * (powerOf(seconds) - early)) / (late - early);
  const y = (/** @type {number} */ value) => CHART.bottom - ((CHART.bottom - CHART.top) * (value - low)) / (high - low);
  for (const [id, column] of /** @type {const} */ ([["lengths", 1], ["bounds", 2]])) {
    const points = history.flatMap((row) => (row[column] === null ? [] : [[x(row[0]), y(row[column])]]));
    const steps = points.map(([px, py], index) => (index ? `H${px}V${py}` : `M${px} ${py}`));
    if (steps.length) byId(id, Element).setAttribute("d", `${steps.join("")}H${CHART.right}`);
  }
  const ofLength = (/** @type {number} */ value) => [
    svg("line", { x1: CHART.left, x2: CHART.right, y1: y(value), y2: y(value) }),
    svg("text", { x: CHART.left - 5, y: y(value) + 4, "text-anchor": "end" }, value.toLocaleString("en", { maximumSignificantDigits: 8 })),
  ];
  const ofTime = (/** @type {number} */ power) => [
    svg("line", { x1: x(10 ** power), x2: x(10 ** power), y1: CHART.top, y2: CHART.bottom }),
    svg("text", { x: x(10 ** power), y: CHART.bottom + 15, "text-anchor": "middle" }, power < 0 ? `${figure(10 ** (power + 3))} ms` : `${figure(10 ** power)} s`),
  ];
  const result = svg("circle", { cx: x(end), cy: y(length), r: 4, fill: "#2b8fd0" });
  say("ticks", ...ticks(low, high, 5).flatMap(ofLength), ...multiples(early, late, 1).flatMap(ofTime), result);
  say("length-range", first === length ? `length ${figure(length)}` : `length ${figure(first)} → ${figure(length)}`);
  say("last-bound", bound === null ? "" : `bound ${figure(bound)}`);
}
