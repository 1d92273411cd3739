// The map: zoom and pan by mouse, fingers and keys.
import { Painter, inOwnColours, viewOf } from "./paint.js";
import { byId, data, spotOf } from "./shared.js";

// Pixels: how far a pointer may move and still click, how near it must be to a stop, an arrow key's step, and the room
// that keeps a picked stop and its label clear of the status line and the buttons.
const CLICK_SLACK = 5;
const PICK_RADIUS = 20;
const KEY_STEP = 80;
const [ROOM_ABOVE, ROOM_BELOW] = [80, 55];
// Above this many spots, the last picture is moved about, and painted anew only after this many milliseconds of rest.
const LIVE_SPOTS = 10000;
const REST = 120;

export class RouteMap {
  /** @param {(stop: import("./shared.js").Stop) => void} onPick */
  constructor(onPick) {
    this.canvas = byId("map", HTMLCanvasElement);
    this.picture = document.createElement("canvas");
    this.view = viewOf(this.canvas.clientWidth, this.canvas.clientHeight);
    /** The view that the picture has. */
    this.painted = this.view;
    this.shown = inOwnColours([]);
    /** @type {import("./shared.js").Stop | undefined} */
    this.picked = undefined;
    /** @type {import("./shared.js").Stop | undefined} The stop whose leg stands out. */
    this.marked = undefined;
    this.timer = 0;
    this.frame = 0;
    this.onPick = onPick;
    this.listenToPointers();
    this.listenToKeys();
    new ResizeObserver(() => this.resize()).observe(this.canvas);
    matchMedia("(prefers-color-scheme: dark)").onchange = () => this.repaint();
  }

  /** The scale at which all is in view. */
  wholeScale() {
    return viewOf(this.view.width, this.view.height).scale;
  }

  /** Shows these spots, or else all. @param {number[]} [spots] */
  fit(spots) {
    this.view = viewOf(this.canvas.clientWidth, this.canvas.clientHeight, spots);
    this.repaint();
  }

  /** The middle and the zoom stay. */
  resize() {
    const [{ x, y, scale, width, height }, zoom] = [this.view, this.view.scale / this.wholeScale()];
    if (!this.canvas.clientWidth) return;
    this.view = viewOf(this.canvas.clientWidth, this.canvas.clientHeight);
    this.centre((width / 2 - x) / scale, (height / 2 - y) / scale, zoom * this.view.scale);
    this.repaint();
  }

  /** Marks a stop. If it was picked elsewhere, it comes into view among its neighbours.
   * @param {import("./shared.js").Stop | undefined} stop @param {boolean} reveal */
  pick(stop, reveal) {
    this.picked = this.marked = stop;
    if (stop) {
      const [spot, painter, { view }] = [spotOf(stop), this.painter(this.canvas), this];
      const scale = Math.max(view.scale, reveal ? this.wholeScale() * Math.sqrt(data.names.length / 60) : 0);
      const inward = (/** @type {number} */ at, /** @type {number} */ least, /** @type {number} */ most) => Math.min(Math.max(at, least), most) - at;
      if (scale > view.scale || !painter.sees(spot)) this.centre(data.places[2 * spot], data.places[2 * spot + 1], scale);
      else this.view = { ...view, y: view.y + inward(painter.y(spot), ROOM_ABOVE, view.height - ROOM_BELOW) };
    }
    this.repaint();
  }

  /** @param {number} x @param {number} y @param {number} scale */
  centre(x, y, scale) {
    this.view = { ...this.view, x: this.view.width / 2 - x * scale, y: this.view.height / 2 - y * scale, scale };
  }

  /** Zooms about a pixel, and then pans. @param {number} factor */
  move(factor, dx = 0, dy = 0, x = this.view.width / 2, y = this.view.height / 2) {
    const { view } = this;
    const scale = Math.min(Math.max(view.scale * factor, this.wholeScale() / 2), Math.max(20, this.wholeScale()));
    const ratio = scale / view.scale;
    this.view = { ...view, scale, x: x + (view.x - x) * ratio + dx, y: y + (view.y - y) * ratio + dy };
    const isLive = data.places.length <= 2 * LIVE_SPOTS;
    cancelAnimationFrame(this.frame);
    clearTimeout(this.timer);
    this.frame = requestAnimationFrame(() => (isLive ? this.repaint() : this.show()));
    if (!isLive) this.timer = window.setTimeout(() => this.repaint(), REST);
  }

  /** @param {HTMLCanvasElement} canvas */
  painter(canvas) {
    const [paper, ink, faint] = ["--paper", "--ink", "--faint"].map((name) => getComputedStyle(this.canvas).getPropertyValue(name));
    return new Painter(canvas, this.view, { paper, ink, faint });
  }

  /** @param {HTMLCanvasElement} canvas */
  blank(canvas) {
    [canvas.width, canvas.height] = [this.view.width, this.view.height].map((side) => Math.max(1, side * devicePixelRatio));
    const painter = this.painter(canvas);
    painter.context.scale(devicePixelRatio, devicePixelRatio);
    return painter;
  }

  repaint() {
    this.blank(this.picture).paint(this.shown, this.picked, this.marked);
    this.painted = this.view;
    this.show();
  }

  show() {
    const { view, painted } = this;
    const ratio = view.scale / painted.scale;
    const [left, top] = [view.x - painted.x * ratio, view.y - painted.y * ratio];
    this.blank(this.canvas).context.drawImage(this.picture, left, top, painted.width * ratio, painted.height * ratio);
    this.canvas.dataset.zoom = (view.scale / this.wholeScale()).toFixed(2);
  }

  /** @param {number} x @param {number} y */
  click(x, y) {
    const painter = this.painter(this.canvas);
    let [nearest, least] = [this.picked, PICK_RADIUS];
    for (const stop of this.shown.stops) {
      const distance = Math.hypot(painter.x(spotOf(stop)) - x, painter.y(spotOf(stop)) - y);
      if (distance < least) [nearest, least] = [stop, distance];
    }
    if (nearest && least < PICK_RADIUS) this.onPick(nearest);
  }

  listenToPointers() {
    const { canvas } = this;
    /** @type {Map<number, [number, number]>} */
    const pointers = new Map();
    let travelled = 0;
    canvas.onpointerdown = ({ pointerId, offsetX, offsetY }) => {
      travelled = pointers.size ? Infinity : 0;
      pointers.set(pointerId, [offsetX, offsetY]);
      canvas.setPointerCapture(pointerId);
    };
    canvas.onpointermove = ({ pointerId, offsetX: x, offsetY: y }) => {
      const before = pointers.get(pointerId);
      if (!before) return;
      pointers.set(pointerId, [x, y]);
      travelled += Math.hypot(x - before[0], y - before[1]);
      const other = [...pointers].find(([id]) => id !== pointerId)?.[1];
      if (!other) return this.move(1, x - before[0], y - before[1]);
      const [was, is] = [before, [x, y]].map(([px, py]) => Math.max(1, Math.hypot(px - other[0], py - other[1])));
      this.move(is / was, 0, 0, ...other);
    };
    canvas.onpointerup = ({ pointerId, offsetX, offsetY }) => {
      if (pointers.delete(pointerId) && travelled < CLICK_SLACK) this.click(offsetX, offsetY);
    };
    canvas.onpointercancel = ({ pointerId }) => pointers.delete(pointerId);
    /** @param {WheelEvent} event */
    const wheel = (event) => {
      event.preventDefault();
      this.move(2 ** (-event.deltaY / (event.deltaMode ? 8 : 300)), 0, 0, event.offsetX, event.offsetY);
    };
    canvas.addEventListener("wheel", wheel, { passive: false });
  }

  listenToKeys() {
    /** @type {Record<string, () => void>} */
    const actions = {
      "+": () => this.move(2),
      "=": () => this.move(2),
      "-": () => this.move(0.5),
      0: () => this.fit(),
      ArrowLeft: () => this.move(1, KEY_STEP, 0),
      ArrowRight: () => this.move(1, -KEY_STEP, 0),
      ArrowUp: () => this.move(1, 0, KEY_STEP),
      ArrowDown: () => this.move(1, 0, -KEY_STEP),
    };
    this.canvas.addEventListener("keydown", (event) => {
      if (!(event.key in actions) || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      actions[event.key]();
    });
    byId("zoom-in", HTMLElement).onclick = actions["+"];
    byId("zoom-out", HTMLElement).onclick = actions["-"];
    byId("zoom-all", HTMLElement).onclick = actions[0];
  }
}
