// Where tours differ.
import { data, legOf, nodeOf } from "./shared.js";

/**
 * The lines of tours: grey where all agree, and else each in its colour. The first are the widest, so that a leg of two
 * shows both. Also the stops of the first whose legs not all have.
 * @param {import("./shared.js").Tour[]} tours
 */
export function differences(tours) {
  const legs = tours.map(({ routes }) => routes.flatMap((route) => route.stops.slice(0, route.nodes.length - Number(data.open))));
  const keyOf = (/** @type {import("./shared.js").Stop} */ stop) => {
    const [a, b] = [nodeOf(stop), nodeOf({ ...stop, index: stop.index + 1 })];
    return data.directed || a < b ? a * data.names.length + b : b * data.names.length + a;
  };
  const keys = legs.map((stops) => new Set(stops.map(keyOf)));
  const isShared = (/** @type {import("./shared.js").Stop} */ stop) => keys.every((own) => own.has(keyOf(stop)));
  const own = legs.map((stops) => stops.filter((stop) => !isShared(stop)));
  /** @type {(stops: import("./shared.js").Stop[], colour: string, weight: number) => import("./paint.js").Layer} */
  const layer = (stops, colour, weight) => {
    const spots = stops.flatMap((stop) => legOf(stop).flatMap((spot, index, leg) => (index ? [leg[index - 1], spot] : [])));
    return { spots, stride: 2, colour, weight };
  };
  const coloured = tours.map(({ colour }, rank) => layer(own[rank], colour, 2.5 + 3 * (tours.length - 1 - rank)));
  return { layers: [layer(legs[0].filter(isShared), "#999", 1.5), ...coloured], differing: own[0] };
}
