// The list of stops, a page at a time, and the search in it.
import { figureColumns } from "./columns.js";
import { byId, data, figure, html, isolated, nameOf, nodeOf, say } from "./shared.js";

const PAGE_ROWS = 200;
/** Letters that Unicode does not take apart into a plain one and a mark. @type {Record<string, string>} */
const PLAIN = { ł: "l", ø: "o", đ: "d", ð: "d", ħ: "h", ı: "i", ŧ: "t", ß: "ss", æ: "ae", œ: "oe", þ: "th", ς: "σ", "’": "'" };

/** Without case or accents. @param {string} text */
function folded(text) {
  return text.normalize("NFKD").toLowerCase().replace(/\p{M}/gu, "").replace(/\P{ASCII}/gu, (letter) => PLAIN[letter] ?? letter);
}

export class StopList {
  /** @param {(stop: import("./shared.js").Stop) => void} onPick */
  constructor(onPick) {
    this.search = byId("search", HTMLInputElement);
    this.rows = byId("rows", HTMLElement);
    this.list = byId("list", HTMLElement);
    /** @type {import("./shared.js").Stop[]} */
    this.stops = [];
    /** Those that the search lets through. */
    this.matches = this.stops;
    /** @type {import("./shared.js").Stop | undefined} */
    this.picked = undefined;
    /** @type {(stop: import("./shared.js").Stop) => string} The colour beside a row. */
    this.colourOf = () => "";
    /** @type {string[] | undefined} */
    this.foldedNames = undefined;
    this.columns = figureColumns(data.tours[0].routes[0]);
    this.first = 0;

    const titles = this.columns.map(({ title, className }) => html("th", [title], className));
    say("head", html("tr", [html("th", ["No."]), html("th", ["Stop"], "text name"), ...titles]));
    this.search.oninput = () => this.filter();
    this.search.onkeydown = ({ key }) => {
      if (key === "Enter" && this.matches.length) onPick(this.matches[(this.rank() + 1) % this.matches.length]);
    };
    this.rows.onclick = ({ target }) => {
      const row = target instanceof Element && target.closest("tr");
      if (row) onPick(this.matches[this.first + row.sectionRowIndex]);
    };
    this.rows.onkeydown = (event) => {
      const row = /** @type {HTMLTableRowElement} */ (/** @type {Element} */ (event.target).closest("tr"));
      const screenful = Math.max(Math.floor(this.list.clientHeight / row.offsetHeight) - 1, 1);
      const step = { ArrowDown: 1, ArrowUp: -1, PageDown: screenful, PageUp: -screenful, End: Infinity, Home: -Infinity }[event.key];
      if (!step) return;
      event.preventDefault();
      onPick(this.matches[Math.min(Math.max(this.first + row.sectionRowIndex + step, 0), this.matches.length - 1)]);
    };
    byId("earlier", HTMLElement).onclick = () => this.render(this.first - PAGE_ROWS);
    byId("later", HTMLElement).onclick = () => this.render(this.first + PAGE_ROWS);
  }

  /** @param {import("./shared.js").Stop[]} stops @param {StopList["colourOf"]} colourOf */
  show(stops, colourOf) {
    Object.assign(this, { stops, colourOf, picked: undefined });
    this.filter();
  }

  /** Where the picked stop is among the matches. */
  rank() {
    return this.picked ? this.matches.indexOf(this.picked) : -1;
  }

  /** A row that is in view stays where it is. @param {import("./shared.js").Stop} stop */
  pick(stop) {
    const hadFocus = this.rows.contains(document.activeElement);
    this.picked = stop;
    if (this.rank() < 0) {
      this.search.value = "";
      this.filter();
    }
    const rank = this.rank();
    this.render(rank - (rank % PAGE_ROWS));
    const row = this.rows.children[rank % PAGE_ROWS];
    const [own, outer] = [row.getBoundingClientRect(), this.list.getBoundingClientRect()];
    this.list.scrollTop += Math.min(own.top - outer.top - byId("head", HTMLElement).offsetHeight, Math.max(own.bottom - outer.bottom, 0));
    if (hadFocus) row.querySelector("button")?.focus({ preventScroll: true });
  }

  filter() {
    const query = folded(this.search.value.trim());
    const names = query ? (this.foldedNames ??= data.names.map(folded)) : undefined;
    // A name that is the query itself comes first.
    const isExact = (/** @type {import("./shared.js").Stop} */ stop) => Number(names?.[nodeOf(stop)] === query);
    this.matches = names ? this.stops.filter((stop) => names[nodeOf(stop)].includes(query)).sort((a, b) => isExact(b) - isExact(a)) : this.stops;
    this.render(0);
  }

  /** @param {number} first */
  render(first) {
    const [shown, scrolled] = [this.matches.slice(first, first + PAGE_ROWS), first === this.first ? this.list.scrollTop : 0];
    const tabStop = shown.find((stop) => stop === this.picked) ?? shown[0];
    this.rows.replaceChildren(...shown.map((stop) => this.row(stop, stop === tabStop)));
    this.list.scrollTop = scrolled;
    this.first = first;
    byId("earlier", HTMLButtonElement).disabled = first === 0;
    byId("later", HTMLButtonElement).disabled = first + PAGE_ROWS >= this.matches.length;
    byId("pages", HTMLElement).hidden = shown.length > 0 && this.matches.length <= PAGE_ROWS;
    say("range", shown.length ? `${figure(first + 1)} to ${figure(first + shown.length)} of ${figure(this.matches.length)}` : "No stops");
  }

  /** Tab stops at one row; the other keys reach the rest. @param {import("./shared.js").Stop} stop @param {boolean} isTabStop */
  row(stop, isTabStop) {
    const button = html("button", [isolated(nameOf(stop))]);
    const figures = this.columns.map(({ text, className }) => html("td", [text(stop)], className));
    const row = html("tr", [html("td", [String(stop.index + 1)]), html("td", [button], "text name"), ...figures]);
    button.tabIndex = isTabStop ? 0 : -1;
    row.ariaCurrent = String(stop === this.picked);
    row.style.setProperty("--colour", this.colourOf(stop));
    return row;
  }
}
