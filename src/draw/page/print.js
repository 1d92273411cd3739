// What is printed: a sheet for each route, whatever is zoomed or searched for on the screen.
import { figureColumns } from "./columns.js";
import { Painter, inOwnColours, viewOf } from "./paint.js";
import { data, figure, html, isolated, nameOf, nodeOf, say } from "./shared.js";

const PRINTED_ROWS = 2000;
const ON_PAPER = { paper: "#fff", ink: "#222", faint: "#d8d8d8" };
// A map's pixels, and the printer's for each.
const [MAP_WIDTH, MAP_HEIGHT, SHARPNESS] = [720, 380, 2];

/** A comparison has the map that is `shown`. @param {import("./shared.js").Tour | undefined} tour @param {import("./paint.js").Shown} shown */
export function fillSheets(tour, shown) {
  const heading = (/** @type {string} */ name) => html("h1", [isolated(document.title), name && ` · ${name}`]);
  const sheets = (tour?.routes ?? []).map((route) => {
    const map = mapOnPaper(shown.compares ? shown : inOwnColours([route]), data.hasRules ? route.line : undefined);
    const rest = route.stops.length > PRINTED_ROWS ? `and ${figure(route.stops.length - PRINTED_ROWS)} more` : "";
    return html("article", [heading(route.name), html("p", [(data.hasRules ? route.summary : tour?.caption) ?? ""]), map, tableOnPaper(route), rest]);
  });
  const notes = tour ? notesOf(tour) : [];
  say("sheets", ...sheets, ...(notes.length ? [html("article", [heading(""), ...notes])] : []));
}

/** The stops that a tour leaves out, and the rules that it breaks. @param {import("./shared.js").Tour} tour */
export function notesOf({ skipped, breaches }) {
  /** @type {[string, (string | Node)[][]][]} */
  const lists = [
    ["Broken rules", breaches.map((breach) => [breach])],
    ["Skipped stops", skipped.slice(0, PRINTED_ROWS).map(([node, , reason]) => [html("strong", [isolated(data.names[node])]), `: ${reason}`])],
  ];
  return lists.flatMap(([title, items]) => (items.length ? [html("h2", [title]), html("ul", items.map((item) => html("li", item)))] : []));
}

/** @param {import("./paint.js").Shown} shown @param {number[]} [spots] */
function mapOnPaper(shown, spots) {
  const canvas = Object.assign(html("canvas", []), { width: SHARPNESS * MAP_WIDTH, height: SHARPNESS * MAP_HEIGHT });
  const painter = new Painter(canvas, viewOf(MAP_WIDTH, MAP_HEIGHT, spots), ON_PAPER);
  painter.context.scale(SHARPNESS, SHARPNESS);
  painter.paint(shown);
  return canvas;
}

/** @param {import("./shared.js").Route} route */
function tableOnPaper(route) {
  const [figures, stops] = [figureColumns(route), route.stops.slice(0, PRINTED_ROWS)];
  const own = [...data.columns.keys()].filter((column) => stops.some((stop) => data.cells[nodeOf(stop)]?.[column]));
  /** @type {(tag: "th" | "td", number: string, name: string, figures: string[], own: string[]) => HTMLElement} */
  const row = (tag, number, name, figures, own) =>
    html("tr", [html(tag, [number]), html(tag, [isolated(name)], "text name"), ...figures.map((text) => html(tag, [text])), ...own.map((text) => html(tag, [isolated(text)], "text"))]);
  const head = row("th", "No.", "Stop", figures.map(({ title }) => title), own.map((column) => data.columns[column]));
  const rows = stops.map((stop) => row("td", String(stop.index + 1), nameOf(stop), figures.map(({ text }) => text(stop)), own.map((column) => data.cells[nodeOf(stop)][column])));
  return html("table", [html("thead", [head]), html("tbody", rows)]);
}
