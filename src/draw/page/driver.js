// The driver's view: one route, a stop at a time. The place is kept in the address, and in the browser's storage.
import { byId, clock, data, figure, html, isolated, nameOf, nodeOf, say, waitAt, withUnit } from "./shared.js";

/** @typedef {{route: number, places: number[], isOn: boolean}} Progress `places` has the stop that each route has come to. */

export class Driver {
  /** @param {(stop: import("./shared.js").Stop | undefined) => void} onMove Is told no stop when the view is left. */
  constructor(onMove) {
    this.routes = data.tours[0].routes;
    this.onMove = onMove;
    // Another plan in the same file starts anew.
    const hash = this.routes.reduce((hash, { nodes }) => nodes.reduce((sum, node) => (Math.imul(sum, 31) + node) | 0, hash), 1);
    this.plan = ([...data.names.slice(0, 1000).join()].reduce((sum, letter) => (Math.imul(sum, 31) + letter.charCodeAt(0)) | 0, hash) >>> 0).toString(36);
    this.progress = this.restored();

    const choice = byId("driver-route", HTMLSelectElement);
    choice.append(...this.routes.map((route) => new Option(route.name)));
    choice.hidden = this.routes.length < 2;
    choice.onchange = () => this.drive(choice.selectedIndex);
    byId("back", HTMLElement).onclick = () => this.step(-1);
    byId("next", HTMLElement).onclick = () => this.step(1);
    byId("overview", HTMLElement).onclick = () => this.update({ isOn: false });
  }

  /** @returns {Progress} */
  restored() {
    /** @type {Progress} */
    let progress = { route: 0, places: [], isOn: false };
    try {
      progress = { ...progress, ...JSON.parse(localStorage.getItem(`hamtour ${this.plan}`) ?? "{}") };
    } catch {
      // A page without storage has its address.
    }
    const [plan, route, place] = location.hash.slice(1).split("-");
    if (plan !== this.plan || !this.routes[Number(route) - 1]?.stops[Number(place) - 1]) return progress;
    return { route: Number(route) - 1, places: Object.assign(progress.places, { [Number(route) - 1]: Number(place) - 1 }), isOn: true };
  }

  /** Goes on with the route at this index, or else with the last. */
  drive(route = this.progress.route) {
    this.update({ route, isOn: true });
  }

  /** @param {number} step */
  step(step) {
    const { route, places } = this.progress;
    this.update({ places: Object.assign(places, { [route]: (places[route] ?? 0) + step }) });
  }

  /** @param {Partial<Progress>} change */
  update(change) {
    const { route, places, isOn } = Object.assign(this.progress, change);
    const { stops, nodes } = this.routes[route];
    // A round trip ends where it began.
    const last = stops.length - Number(data.open || data.hasRules || nodes.length < 2);
    const index = (places[route] = Math.min(Math.max(places[route] ?? 0, 0), last));
    const stop = stops[index] ?? { route: this.routes[route], index, total: 0 };
    try {
      history.replaceState(null, "", isOn ? `#${this.plan}-${route + 1}-${index + 1}` : "#");
      localStorage.setItem(`hamtour ${this.plan}`, JSON.stringify(this.progress));
    } catch {
      // Some viewers of files allow neither.
    }
    byId("driver-route", HTMLSelectElement).selectedIndex = route;
    byId("back", HTMLButtonElement).disabled = index === 0;
    byId("next", HTMLButtonElement).disabled = index === last;
    say("driver-count", `${figure(index + 1)} of ${figure(last + 1)}`);
    showStop(stop);
    this.onMove(isOn ? stop : undefined);
  }
}

/** @param {import("./shared.js").Stop} stop */
function showStop(stop) {
  const [{ route, index }, node, wait] = [stop, nodeOf(stop), waitAt(stop)];
  const [start, leave, next] = [route.start[index], route.leave[index], route.nodes[index + 1] ?? (index < route.legs.length ? route.nodes[0] : undefined)];
  const details = [
    index > 0 && route.legs.length > 0 && `${withUnit(route.legs[index - 1])} from the last stop`,
    wait && `wait until ${clock(start)}`,
    index > 0 && leave > start && `leave ${clock(leave)}`,
    index < route.onBoard.length && `${figure(route.onBoard[index])} on board after it`,
  ];
  say("driver-name", nameOf(stop));
  say("driver-time", !route.arrive.length ? "" : index ? `Arrive ${clock(route.arrive[index])}` : `Leave ${clock(leave)}`);
  say("driver-details", details.filter(Boolean).join(" · "), ...(next === undefined ? [] : [html("br", []), "Then: ", isolated(data.names[next])]));
  const entry = (/** @type {string} */ cell, /** @type {number} */ column) => (cell ? [html("dt", [isolated(data.columns[column])]), html("dd", [isolated(cell)])] : []);
  say("driver-cells", ...(data.cells[node] ?? []).flatMap(entry));
  byId("driver-stop", HTMLElement).scrollTop = 0;

  const link = byId("navigate", HTMLAnchorElement);
  link.hidden = !data.degrees[node];
  if (link.hidden) return;
  const [longitude, latitude] = data.degrees[node];
  const place = [latitude, ((longitude + 540) % 360) - 180].map((angle) => Number(angle.toFixed(6))).join();
  // Apple's devices have a scheme of their own in place of RFC 5870's.
  link.href = /iPhone|iPad|Macintosh/.test(navigator.userAgent) ? `maps://?daddr=${place}` : `geo:${place}?q=${place}`;
}
