// The routes side by side against time or, without a clock, against length: driving, waits, stops and load.
import { byId, clock, data, figure, html, multiples, nameOf, svg, ticks, waitAt } from "./shared.js";

const MAX_TIMELINE_STOPS = 5000;
const TIME_STEPS = [1, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440].map((minutes) => 60 * minutes);
// Pixels: a route's stops, its load below them, and the room of a tick.
const [STOP_HEIGHT, LOAD_HEIGHT, TICK_ROOM] = [14, 16, 60];

export class Timeline {
  /** @param {(stop: import("./shared.js").Stop) => void} onPick */
  constructor(onPick) {
    this.section = byId("timeline", HTMLElement);
    /** @type {Map<import("./shared.js").Stop, SVGElement>} */
    this.blocks = new Map();
    this.onPick = onPick;
  }

  /** @param {import("./shared.js").Route[]} routes */
  show(routes) {
    let count = 0;
    const drawn = routes.filter((route) => (count += route.stops.length) <= MAX_TIMELINE_STOPS);
    const hasClock = routes.some((route) => route.arrive.length);
    const low = routes[0]?.arrive[0] ?? 0;
    const high = Math.max(low + 1e-9, ...drawn.map(({ stops }) => spanOf(stops[stops.length - 1])[2]));
    const most = Math.max(Math.floor(Math.min(innerWidth, 700) / TICK_ROOM), 3);
    const step = hasClock && data.hasTimesOfDay && TIME_STEPS.find((step) => (high - low) / step <= most);
    const marks = step ? multiples(low, high, step) : ticks(low, high, most);
    const share = (/** @type {number} */ span) => `${(100 * span) / (high - low)}%`;
    const label = (/** @type {number} */ mark) => svg("text", { x: share(mark - low), y: 16, "text-anchor": "middle" }, hasClock ? clock(mark) : figure(mark));
    /** @type {(kind: string, from: number, to: number, y: number, height: number, ...content: Node[]) => SVGElement} */
    const bar = (kind, from, to, y, height, ...content) =>
      svg("rect", { class: kind, x: share(from - low), width: share(Math.max(to - from, (high - low) / 1000)), y, height }, ...content);

    this.blocks.clear();
    const ofRoute = (/** @type {import("./shared.js").Route} */ route) => {
      const height = STOP_HEIGHT + 6 + (route.onBoard.length ? LOAD_HEIGHT : 0);
      const lane = svg("svg", { height }, ...marks.map((mark) => svg("line", { x1: share(mark - low), x2: share(mark - low), y1: 0, y2: height })));
      route.stops.forEach((stop, index) => {
        const [[arrive, start, leave], next] = [spanOf(stop), route.stops[index + 1]];
        const load = (LOAD_HEIGHT * route.onBoard[index]) / (data.capacity || 1);
        const wait = waitAt(stop);
        const hint = [hasClock && clock(arrive), wait && `waits ${clock(wait)}`, index < route.onBoard.length && `load ${figure(route.onBoard[index])}`];
        const block = bar("service", start, leave, 1, STOP_HEIGHT, svg("title", {}, [`\u2068${nameOf(stop)}\u2069`, ...hint].filter(Boolean).join(", ")));
        if (next) lane.append(bar("drive", leave, spanOf(next)[0], STOP_HEIGHT / 2, 2));
        if (next && load > 0) lane.append(bar("load", start, spanOf(next)[1], height - 2 - Math.min(load, LOAD_HEIGHT), Math.min(load, LOAD_HEIGHT)));
        if (wait) lane.append(bar("wait", arrive, start, 3, STOP_HEIGHT - 4));
        block.onclick = () => this.onPick(stop);
        this.blocks.set(stop, lane.appendChild(block));
      });
      lane.style.setProperty("--colour", route.colour);
      return [html("p", [html("strong", [route.name]), ` · ${route.summary}`]), lane];
    };
    const key = ["block: a stop", hasClock && "dashed: waiting", data.capacity !== null && "shade: load", drawn.length < routes.length && "the other routes are too many to show"];
    const axis = svg("svg", { class: "axis", height: 22 }, ...marks.map(label));
    this.section.replaceChildren(axis, ...drawn.flatMap(ofRoute), html("p", [key.filter(Boolean).join(" · ")], "key"));
  }

  /** @param {import("./shared.js").Stop} picked */
  pick(picked) {
    for (const [stop, block] of this.blocks) block.ariaCurrent = String(stop === picked);
  }
}

/** When a stop is reached, when its service starts, and when it is left. @param {import("./shared.js").Stop} stop */
function spanOf({ route, index, total }) {
  const arrive = route.arrive[index] ?? total - (route.legs[index] ?? 0);
  return [arrive, route.start[index] ?? arrive, route.leave[index] ?? arrive];
}
