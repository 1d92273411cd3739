// Ties the parts together: what is shown, and what is picked.
import { drawChart } from "./chart.js";
import { differences } from "./differences.js";
import { Driver } from "./driver.js";
import { StopList } from "./list.js";
import { RouteMap } from "./map.js";
import { inOwnColours } from "./paint.js";
import { fillSheets, notesOf } from "./print.js";
import { byId, clock, data, figure, html, isolated, legOf, nameOf, say, spotOf, waitAt, withUnit } from "./shared.js";
import { Timeline } from "./timeline.js";

/** The tours that are switched on. All but the map tell of the first. */
let shownTours = data.tours;
/** @type {import("./shared.js").Route[]} Those of its routes that are chosen. With none, all are shown. */
let chosenRoutes = [];
/** @type {import("./shared.js").Stop[]} Its stops whose legs some other tour lacks. */
let differing = [];

const tabs = [...byId("tabs", HTMLElement).querySelectorAll("button")];
const routeMap = new RouteMap((stop) => driver.progress.isOn || pickStop(stop, false));
const stopList = new StopList((stop) => pickStop(stop, true));
const timeline = new Timeline((stop) => pickStop(stop, true));
const driver = new Driver(followDriver);

/** @param {import("./shared.js").Stop} stop @param {boolean} reveal */
function pickStop(stop, reveal) {
  const [{ route, index }, wait] = [stop, waitAt(stop)];
  routeMap.pick(stop, reveal);
  stopList.pick(stop);
  timeline.pick(stop);
  const time = route.arrive.length ? ` at ${clock(route.arrive[index])}${wait ? `, waits ${clock(wait)}` : ""}` : "";
  const next = index < route.legs.length ? [`; ${withUnit(route.legs[index])} to `, isolated(nameOf({ ...stop, index: index + 1 }))] : [];
  say("picked", `${route.name ? `${route.name}, stop` : "Stop"} ${index + 1}: `, isolated(nameOf(stop)), time, ...next);
}

/** @param {string} name */
function openTab(name) {
  document.body.dataset.tab = name;
  tabs.forEach((tab) => (tab.ariaPressed = String(tab.value === name)));
}

function showTours() {
  const tour = shownTours.at(0);
  const [routes, skipped] = [tour?.routes.filter((route) => !chosenRoutes.length || chosenRoutes.includes(route)) ?? [], tour?.skipped ?? []];
  const compared = shownTours.length > 1 ? differences(shownTours) : undefined;
  const shown = inOwnColours(routes, chosenRoutes.length ? [] : skipped);
  if (tour && data.tours.length > 1 && !data.hasRules) shown.layers[0].colour = tour.colour;
  differing = compared?.differing ?? [];
  const differs = new Set(differing);
  routeMap.shown = compared ? { ...shown, layers: compared.layers, compares: true } : shown;
  routeMap.pick(undefined, false);
  stopList.show(shown.stops, (stop) => (compared ? differs.has(stop) && tour?.colour : data.hasRules && stop.route.colour) || "");
  if (data.hasRules) timeline.show(routes);
  say("caption", ...(tour?.name ? [isolated(tour.name), ": "] : []), tour?.caption ?? "No tour is shown");
  say("picked", "");
  say("next-difference", `Next of ${figure(differing.length)} differences`);
  byId("next-difference", HTMLElement).hidden = !differing.length;
  showRouteButtons(compared ? [] : (tour?.routes ?? []));

  const notes = tabs[2];
  say("notes", ...(tour ? notesOf(tour) : []));
  notes.textContent = tour?.breaches.length ? `Broken (${figure(tour.breaches.length)})` : `Skipped (${figure(skipped.length)})`;
  notes.hidden = !skipped.length && !tour?.breaches.length;
  if (notes.hidden && document.body.dataset.tab === "notes") openTab("stops");
}

/** A route's button shows it alone, and then adds it or takes it away. @param {import("./shared.js").Route[]} routes */
function showRouteButtons(routes) {
  const group = byId("routes", HTMLElement);
  const [focused, scrolled] = [[...group.children].indexOf(document.activeElement ?? group), byId("choices", HTMLElement).scrollLeft];
  const button = (/** @type {import("./shared.js").Route | undefined} */ route) => {
    const made = html("button", [route?.name ?? "All routes"]);
    const isChosen = route !== undefined && chosenRoutes.includes(route);
    made.ariaPressed = String(isChosen || !chosenRoutes.length);
    made.style.setProperty("--colour", route?.colour ?? "");
    made.onclick = () => {
      chosenRoutes = !route ? [] : isChosen ? chosenRoutes.filter((other) => other !== route) : [...chosenRoutes, route];
      showTours();
      routeMap.fit(chosenRoutes.length ? chosenRoutes.flatMap(({ line }) => line) : undefined);
    };
    return made;
  };
  const buttons = [undefined, ...routes].map(button);
  group.hidden = routes.length < 2;
  group.replaceChildren(...buttons);
  buttons[focused]?.focus({ preventScroll: true });
  byId("choices", HTMLElement).scrollLeft = scrolled;
}

function addTourSwitches() {
  const group = byId("tours", HTMLElement);
  const switches = data.tours.map(({ name, length, colour }) => {
    const box = Object.assign(html("input", []), { type: "checkbox", checked: true });
    group.appendChild(html("label", [box, " ", isolated(name), length && ` · ${length}`])).style.setProperty("--colour", colour);
    return box;
  });
  group.hidden = false;
  group.onchange = () => {
    [shownTours, chosenRoutes] = [data.tours.filter((_, index) => switches[index].checked), []];
    showTours();
  };
}

/** The map has the way to the driver's stop. @param {import("./shared.js").Stop | undefined} stop */
function followDriver(stop) {
  openTab(stop ? "driver" : "stops");
  if (!stop) {
    showTours();
    return routeMap.fit();
  }
  const before = stop.route.stops[stop.index - 1];
  Object.assign(routeMap, { shown: inOwnColours([stop.route]), picked: stop, marked: before ?? stop });
  routeMap.fit([spotOf(stop), ...legOf(before ?? stop)]);
}

/** Picks the stop after the picked one, or before it. @param {import("./shared.js").Stop[]} stops @param {number} step */
function pickNext(stops, step) {
  const rank = routeMap.picked ? stops.indexOf(routeMap.picked) : -1;
  if (stops.length) pickStop(stops[(Math.max(rank + step, -1) + stops.length) % stops.length], true);
}

routeMap.canvas.addEventListener("keydown", ({ key, ctrlKey, metaKey }) => {
  const step = { n: 1, p: -1 }[key.toLowerCase()];
  if (step && !ctrlKey && !metaKey) return driver.progress.isOn ? driver.step(step) : pickNext(routeMap.shown.stops, step);
});
byId("next-difference", HTMLElement).onclick = () => pickNext(differing, 1);
byId("drive", HTMLElement).onclick = () => {
  const route = driver.routes.indexOf(routeMap.picked?.route ?? chosenRoutes[0]);
  driver.drive(route < 0 ? undefined : route);
};
byId("print", HTMLElement).onclick = () => print();
addEventListener("beforeprint", () => fillSheets(shownTours.at(0), routeMap.shown));
addEventListener("afterprint", () => say("sheets"));

document.title = data.title || "Route";
say("title", document.title);
tabs.forEach((tab) => (tab.onclick = () => openTab(tab.value)));
tabs[1].hidden = byId("timeline", HTMLElement).hidden = !data.hasRules;
tabs[3].hidden = !data.history.length;
byId("drive", HTMLElement).hidden = data.tours.length > 1;
if (data.tours.length > 1) addTourSwitches();
if (data.history.length) drawChart();
followDriver(undefined);
if (driver.progress.isOn) driver.drive();
