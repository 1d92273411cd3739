// One picture of the map. All measures are CSS pixels.
import { data, figure, legOf, nameOf, spotOf } from "./shared.js";

/** @typedef {{x: number, y: number, scale: number, width: number, height: number}} View A place p is at p * scale + (x, y). */
/** @typedef {{spots: number[], stride: number, colour: string, weight: number}} Layer Lines from each `stride`th spot to the next. */
/** @typedef {{paper: string, ink: string, faint: string}} Theme */

/**
 * @typedef {object} Shown
 * @property {Layer[]} layers
 * @property {import("./shared.js").Stop[]} stops
 * @property {[number, number, string][]} skipped
 * @property {boolean} compares
 */

// With more stops in view, there are no dots; and no labels or arrows.
const MAX_DOTS = 3000;
const MAX_LABELS = 250;
const LABEL_LENGTH = 24;
const [START, END, PICKED] = ["#00875a", "#d6392c", "#f0b429"];

export class Painter {
  /** @param {HTMLCanvasElement} canvas @param {View} view @param {Theme} theme */
  constructor(canvas, view, theme) {
    this.context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    this.view = view;
    this.theme = theme;
  }

  /** @param {number} spot */
  x(spot) {
    return data.places[2 * spot] * this.view.scale + this.view.x;
  }

  /** @param {number} spot */
  y(spot) {
    return data.places[2 * spot + 1] * this.view.scale + this.view.y;
  }

  /** @param {number} spot */
  sees(spot) {
    return Math.min(this.x(spot), this.y(spot), this.view.width - this.x(spot), this.view.height - this.y(spot)) >= 0;
  }

  /** `marked` is the stop whose leg stands out. @param {Shown} shown @param {import("./shared.js").Stop} [picked] */
  paint({ layers, stops, skipped, compares }, picked, marked = picked) {
    const seen = stops.filter((stop) => this.sees(spotOf(stop)));
    // A canvas draws lines of one device pixel many times faster than wider ones.
    const hair = 1 / devicePixelRatio;
    this.lines({ spots: data.streets, stride: 2, colour: this.theme.faint, weight: hair });
    if (marked) this.lines({ spots: legOf(marked), stride: 1, colour: PICKED, weight: 9 });
    for (const layer of layers) this.lines({ ...layer, weight: seen.length > MAX_DOTS && layer.weight <= 2 ? hair : layer.weight });
    const [radius, few] = seen.length > MAX_LABELS ? [2, []] : [3.5, seen];
    few.forEach((stop) => this.arrow(stop, compares ? this.theme.ink : stop.route.colour));
    if (seen.length <= MAX_DOTS) seen.forEach((stop) => this.dot(spotOf(stop), radius, this.theme.ink));
    for (const [, spot] of skipped) {
      this.dot(spot, 5, END);
      this.dot(spot, 3, this.theme.paper);
    }
    const isEnd = (/** @type {import("./shared.js").Stop} */ { route, index }) => data.open && index === route.nodes.length - 1;
    const ends = seen.filter((stop) => stop.index === 0 || isEnd(stop));
    if (picked) this.dot(spotOf(picked), 11, PICKED);
    ends.forEach((stop) => this.dot(spotOf(stop), 7, stop.index ? END : START));

    /** @type {Map<number, string>} */
    const labels = new Map();
    for (const stop of [picked ?? [], ends, few].flat()) {
      const role = stop.index === 0 ? " (start)" : isEnd(stop) ? " (end)" : "";
      if (!labels.has(spotOf(stop))) labels.set(spotOf(stop), `${stop.index + 1} · ${shortened(nameOf(stop))}${role}`);
    }
    for (const [node, spot] of skipped.slice(0, MAX_LABELS - few.length)) labels.set(spot, `${shortened(data.names[node])} (skipped)`);
    this.labels(labels, picked && spotOf(picked));
    if (data.kilometres) this.scaleBar(data.kilometres / this.view.scale);
  }

  /** @param {Layer} layer */
  lines({ spots, stride, colour, weight }) {
    const { context, view } = this;
    Object.assign(context, { strokeStyle: colour, lineWidth: weight, lineJoin: "round", lineCap: weight > 1 ? "round" : "butt" });
    context.beginPath();
    let pen = -1;
    for (let index = 0; index + 1 < spots.length; index += stride) {
      const [a, b] = [spots[index], spots[index + 1]];
      const ax = this.x(a), ay = this.y(a), bx = this.x(b), by = this.y(b);
      if (Math.min(a, b) >= data.firstAtEdge) continue;
      if (Math.max(ax, bx) < 0 || Math.max(ay, by) < 0 || Math.min(ax, bx) > view.width || Math.min(ay, by) > view.height) continue;
      if (pen !== a) context.moveTo(ax, ay);
      context.lineTo(bx, by);
      pen = b;
    }
    context.stroke();
  }

  /** @param {number} spot @param {number} radius @param {string} colour */
  dot(spot, radius, colour) {
    this.context.fillStyle = colour;
    this.context.beginPath();
    this.context.arc(this.x(spot), this.y(spot), radius, 0, 2 * Math.PI);
    this.context.fill();
  }

  /** On the longest step of a stop's leg. @param {import("./shared.js").Stop} stop @param {string} colour */
  arrow(stop, colour) {
    const [spots, { context }] = [legOf(stop), this];
    let [from, dx, dy] = [0, 0, 0];
    spots.slice(1).forEach((b, index) => {
      const [a, x, y] = [spots[index], this.x(b) - this.x(spots[index]), this.y(b) - this.y(spots[index])];
      if (Math.min(a, b) < data.firstAtEdge && Math.hypot(x, y) > Math.hypot(dx, dy)) [from, dx, dy] = [a, x, y];
    });
    if (Math.hypot(dx, dy) < 20) return;
    context.save();
    context.translate(this.x(from) + 0.42 * dx, this.y(from) + 0.42 * dy);
    context.rotate(Math.atan2(dy, dx));
    context.fillStyle = colour;
    context.fill(new Path2D("M6 0L-6 5L-3 0L-6-5Z"));
    context.restore();
  }

  /** Each goes to the first corner of its spot that is free, if one is. The picked always has its own, above it.
   * @param {Map<number, string>} labels @param {number} [picked] */
  labels(labels, picked) {
    const { context, view, theme } = this;
    const buttons = new DOMRect(view.width - 135, view.height - 42, 135, 42);
    const taken = [buttons, ...[...labels.keys()].map((spot) => new DOMRect(this.x(spot) - 4, this.y(spot) - 4, 8, 8))];
    /** @param {DOMRect} area */
    const isFree = ({ left, right, top, bottom }) =>
      left >= 0 && top >= 0 && right <= view.width && taken.every((other) => other.left >= right || other.right <= left || other.top >= bottom || other.bottom <= top);
    const waiting = [...labels];
    for (const [spot, text] of waiting) {
      Object.assign(context, { font: `${spot === picked ? "600 14" : "12"}px system-ui, sans-serif`, strokeStyle: theme.paper, lineWidth: 3 });
      const [x, y, { width }] = [this.x(spot), this.y(spot), context.measureText(text)];
      const corners = [y - 21, y + 6].flatMap((top) => [x + 6, x - 6 - width].map((left) => new DOMRect(left, top, width, 15)));
      const area = spot === picked ? new DOMRect(Math.max(Math.min(x - width / 2, view.width - width - 6), 6), y - 33, width, 18) : corners.find(isFree);
      // Where a name finds no room, its number may.
      if (!area && /^\d+ /.test(text)) waiting.push([spot, text.split(" ")[0]]);
      if (!area || !this.sees(spot)) continue;
      taken.push(area);
      context.fillStyle = PICKED;
      if (spot === picked) context.fillRect(area.left - 4, area.top - 1, width + 8, 21);
      else context.strokeText(text, area.left, area.bottom - 3);
      context.fillStyle = spot === picked ? "#222" : theme.ink;
      context.fillText(text, area.left, area.bottom - 3);
    }
  }

  /** @param {number} kilometres In a pixel. */
  scaleBar(kilometres) {
    const shown = 10 ** Math.floor(Math.log10(160 * kilometres));
    const bottom = this.view.height - 8;
    Object.assign(this.context, { font: "12px system-ui, sans-serif", fillStyle: this.theme.ink });
    this.context.fillRect(12, bottom - 4, shown / kilometres, 2);
    this.context.fillText(shown < 1 ? `${figure(1000 * shown)} m` : `${figure(shown)} km`, 18 + shown / kilometres, bottom);
  }
}

/** Between isolates, so that a name from right to left does not turn its number. @param {string} name */
function shortened(name) {
  const letters = [...name.replaceAll("\u2069", "")];
  return `\u2068${letters.slice(0, LABEL_LENGTH).join("")}${letters.length > LABEL_LENGTH ? "…" : ""}\u2069`;
}

/** The view of this size that has all these spots, or else all there are. @param {number} width @param {number} height @param {number[]} [spots] */
export function viewOf(width, height, spots) {
  const [low, high] = spots ? [[Infinity, Infinity], [-Infinity, -Infinity]] : [[0, 0], [...data.size]];
  for (const spot of spots ?? []) {
    for (const axis of [0, 1]) {
      low[axis] = Math.min(low[axis], data.places[2 * spot + axis]);
      high[axis] = Math.max(high[axis], data.places[2 * spot + axis]);
    }
  }
  const [least, margin] = [Math.max(...data.size, 1) / Math.max(20, Math.sqrt(data.names.length)), Math.min(56, width / 7, height / 6)];
  const scale = Math.min(...[width, height].map((side, axis) => Math.max(side - 2 * margin, 10) / Math.max(high[axis] - low[axis], least)));
  return { x: (width - (low[0] + high[0]) * scale) / 2, y: (height - (low[1] + high[1]) * scale) / 2, scale, width, height };
}

/** These routes, each in its colour. @param {import("./shared.js").Route[]} routes @param {Shown["skipped"]} skipped @returns {Shown} */
export function inOwnColours(routes, skipped = []) {
  const layers = routes.map(({ line, colour }) => ({ spots: line, stride: 1, colour, weight: data.hasRules ? 2.5 : 2 }));
  return { layers, stops: routes.flatMap((route) => route.stops), skipped, compares: false };
}
