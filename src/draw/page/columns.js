// The figures that a table of stops has, on the screen and on paper.
import { alignedFigures, clock, data, waitAt } from "./shared.js";

/**
 * @typedef {object} Column
 * @property {string} title
 * @property {(stop: import("./shared.js").Stop) => string} text
 * @property {string} [className] `minor` if a narrow screen does without it.
 */

/** Those that apply to this route, and to others like it. @param {import("./shared.js").Route} route */
export function figureColumns({ legs, arrive, start, onBoard }) {
  const [weight, load, unit] = [alignedFigures(legs), alignedFigures(onBoard), data.unit ? `, ${data.unit}` : ""];
  const time = data.hasTimesOfDay ? clock : alignedFigures(start);
  /** @type {[boolean, Column][]} */
  const columns = [
    [arrive.length > 0, { title: "Arrive", text: ({ route, index }) => time(route.arrive[index]) }],
    [arrive.length > 0, { title: "Wait", text: (stop) => time(waitAt(stop)) }],
    [arrive.length > 0, { title: "Leave", text: ({ route, index }) => time(route.leave[index]), className: "minor" }],
    [onBoard.length > 0, { title: "Load", text: ({ route, index }) => load(route.onBoard[index]) }],
    [legs.length > 0 && !arrive.length, { title: `Next leg${unit}`, text: ({ route, index }) => weight(route.legs[index]) }],
    [legs.length > 0 && !arrive.length, { title: `Total${unit}`, text: ({ total }) => weight(total), className: "minor" }],
  ];
  return columns.filter(([applies]) => applies).map(([, column]) => column);
}
