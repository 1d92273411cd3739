// The page's data, and what all its parts need. Nodes are the problem's; spots are what has a place on the map.

/**
 * @typedef {object} Route One of a plan, or a whole tour without rules.
 * @property {string} summary
 * @property {string} colour
 * @property {number[]} nodes In visiting order.
 * @property {number[]} line The spots that it passes. A round trip ends at its first.
 * @property {number[]} arrivals The index in the line of each stop; empty if they just count.
 * @property {(number | null)[]} legs From each stop to the next; empty without weights.
 * @property {number[]} arrive At each stop, and back at the first. The times are empty without a clock.
 * @property {number[]} start
 * @property {number[]} leave
 * @property {number[]} onBoard After each stop; empty without a capacity.
 * @property {string} name Empty without rules. The page adds it, and the stops.
 * @property {Stop[]} stops Under rules, a return is one too.
 */

/**
 * @typedef {object} Stop
 * @property {Route} route
 * @property {number} index
 * @property {number} total The length after its leg.
 */

/**
 * @typedef {object} Tour
 * @property {string} name
 * @property {string} length
 * @property {string} caption
 * @property {string} colour
 * @property {Route[]} routes
 * @property {[number, number, string][]} skipped The node, the spot and the reason.
 * @property {string[]} breaches
 */

/**
 * @typedef {object} Data
 * @property {string} title
 * @property {string | null} unit
 * @property {boolean} open
 * @property {boolean} directed
 * @property {boolean} hasRules
 * @property {boolean} hasTimesOfDay
 * @property {number | null} capacity
 * @property {[number, number]} size
 * @property {number | null} kilometres In a unit of the places.
 * @property {number[]} places Two numbers a spot.
 * @property {number} firstAtEdge The spots from this on lie at the edges of a map of the globe, with no line between them.
 * @property {number[]} streets Two spots each.
 * @property {string[]} names
 * @property {string[]} columns The user's own.
 * @property {string[][]} cells Of each node; empty if there are too many.
 * @property {[number, number][]} degrees Its longitude and latitude, likewise.
 * @property {Tour[]} tours
 * @property {[number, number, number | null][]} history Seconds, length and bound.
 */

/**
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function byId(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`the page has no ${id}`);
  return element;
}

/** @param {string} id @param {...(string | Node)} content */
export function say(id, ...content) {
  byId(id, Element).replaceChildren(...content);
}

/**
 * Strings in the content stay text.
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {(string | Node)[]} content
 */
export function html(tag, content, className = "") {
  const element = document.createElement(tag);
  element.append(...content);
  if (className) element.className = className;
  return element;
}

/** @param {string} tag @param {Record<string, string | number>} attributes @param {...(string | Node)} content */
export function svg(tag, attributes, ...content) {
  const element = /** @type {SVGElement} */ (document.createElementNS(byId("course", Element).namespaceURI, tag));
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...content);
  return element;
}

/** The user's text, which does not turn what stands beside it if it runs from right to left. @param {string} text */
export function isolated(text) {
  return html("bdi", [text]);
}

/** @type {Data} */
export const data = JSON.parse(byId("data", Element).textContent ?? "");

for (const { routes } of data.tours) {
  routes.forEach((route, rank) => {
    const length = route.nodes.length + Number(data.hasRules && !data.open && route.nodes.length > 1);
    let total = 0;
    route.name = data.hasRules ? `Route ${rank + 1}` : "";
    route.stops = Array.from({ length }, (_, index) => ({ route, index, total: (total += route.legs[index] ?? 0) }));
  });
}

const FIGURES = new Intl.NumberFormat("en", { maximumSignificantDigits: 5 });
const WHOLES = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });

/** @param {number | null | undefined} value */
export function figure(value) {
  return typeof value === "number" ? (Math.abs(value) < 1e4 ? FIGURES : WHOLES).format(value) : "";
}

/** Shows numbers like these with equally many decimals, so that they line up. @param {(number | null)[]} values */
export function alignedFigures(values) {
  const sizes = values.slice(0, 1000).map((value) => Math.abs(value ?? 0)).filter(Boolean).sort((a, b) => a - b);
  let decimals = Math.min(Math.max(2 - Math.floor(Math.log10(sizes[sizes.length >> 1] ?? 1)), 0), 12);
  while (decimals && sizes.every((size) => Number(size.toFixed(decimals - 1)) === size)) decimals--;
  const format = new Intl.NumberFormat("en", { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
  return (/** @type {number | null | undefined} */ value) => (typeof value === "number" ? format.format(value) : "");
}

/** Hours and minutes, or a number in the problem's own unit. @param {number | undefined} time */
export function clock(time) {
  if (time === undefined || !data.hasTimesOfDay) return figure(time);
  const minutes = Math.round(time / 60);
  return `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, "0")}`;
}

/** The weight of a leg with its unit. Seconds are hard to read. @param {number | null | undefined} weight */
export function withUnit(weight) {
  return data.unit === "s" && weight && weight >= 90 ? `${figure(Math.round(weight / 60))} min` : `${figure(weight)} ${data.unit ?? ""}`.trim();
}

/** The multiples in a range of 1, 2 or 5 times a power of ten: about `count`. @param {number} low @param {number} high @param {number} count */
export function ticks(low, high, count) {
  const least = (high - low) / count;
  const step = [1, 2, 5, 10].map((digit) => digit * 10 ** Math.floor(Math.log10(least))).find((step) => step >= least);
  return step ? multiples(low, high, step) : [low];
}

/** @param {number} low @param {number} high @param {number} step */
export function multiples(low, high, step) {
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) => (first + index) * step);
}

/** The index in the line of the stop at `index`. @param {Route} route @param {number} index */
export function arrival(route, index) {
  return route.arrivals[index] ?? index;
}

/** The spots from a stop to the next. @param {Stop} stop */
export function legOf({ route, index }) {
  return route.line.slice(arrival(route, index), Math.max(arrival(route, index + 1), arrival(route, index)) + 1);
}

/** @param {Stop} stop */
export function spotOf({ route, index }) {
  return route.line[arrival(route, index)];
}

/** @param {Stop} stop */
export function nodeOf({ route, index }) {
  return route.nodes[index % route.nodes.length];
}

/** @param {Stop} stop */
export function nameOf(stop) {
  return data.names[nodeOf(stop)];
}

/** How long a vehicle waits at a stop, unless that is too short to show. @param {Stop} stop */
export function waitAt({ route, index }) {
  const wait = route.start[index] - route.arrive[index];
  return wait > (data.hasTimesOfDay ? 30 : 0) ? wait : undefined;
}
