// A running estimate against the replicates so far, with an optional band.
import { compact, figure } from "./dom.js";

function shape(tag, attributes, text = "") {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, value));
  made.textContent = text;
  return made;
}

function ticks(least, most) {
  const power = 10 ** Math.floor(Math.log10((most - least) / 4));
  const step = [1, 2, 5, 10].map((factor) => factor * power).find((size) => (most - least) / size <= 4);
  const first = Math.ceil(least / step);
  return { step, values: Array.from({ length: Math.floor(most / step) - first + 1 }, (_, at) => (first + at) * step) };
}

/** Each point is { x, y, reach }; the band spans y ± reach. */
export function plot(svg, points, total) {
  const { width, height } = svg.getBoundingClientRect();
  if (points.length === 0 || width === 0) return svg.replaceChildren();

  let least = Math.min(...points.map((point) => point.y - point.reach));
  let most = Math.max(...points.map((point) => point.y + point.reach));
  const margin = Math.max((most - least) * 0.15, Math.abs(most) * 1e-4) || 1;
  [least, most] = [least - margin, most + margin];

  const rows = ticks(least, most);
  const labels = rows.values.map((value) => figure(value, rows.step, 1));
  const left = 10 + 6.6 * Math.max(...labels.map((label) => label.length));
  const x = (value) => left + ((width - left - 16) * value) / total;
  const y = (value) => 6 + ((height - 28) * (most - value)) / (most - least);
  const path = (list, side) => list.map((point) => `${x(point.x)},${y(point.y + side * point.reach)}`).join(" ");
  svg.replaceChildren(
    ...rows.values.flatMap((value, at) => [
      shape("line", { class: "grid", x1: left, x2: x(total), y1: y(value), y2: y(value) }),
      shape("text", { x: left - 6, y: y(value) + 4, "text-anchor": "end" }, labels[at]),
    ]),
    ...ticks(0, total).values.map((value) => shape("text", { x: x(value), y: height - 5, "text-anchor": "middle" }, compact(value))),
    shape("polygon", { class: "band", points: `${path(points, 1)} ${path(points.toReversed(), -1)}` }),
    shape("polyline", { class: "trace", points: path(points, 0) }),
    shape("circle", { cx: x(points.at(-1).x), cy: y(points.at(-1).y), r: 3 }),
  );
}
