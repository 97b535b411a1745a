// A line chart. It needs css/charts.css.
import { figure, plain, scale, shape, ticks, whisker, withInterval } from "./frame.js";

const MARKERS = [
  "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0",
  "m-3.5-3.5h7v7h-7z",
  "m0-4.5l4.5 8h-9z",
  "m0-5l5 5-5 5-5-5z",
];
const MOST_MARKERS = 40;

const look = (index) => `series series-${index % MARKERS.length}`;
const marker = (index, x, y) => shape("path", { class: "marker", d: `M${x} ${y}${MARKERS[index % MARKERS.length]}` });
const key = (index) =>
  shape("g", { class: look(index) }, shape("path", { class: "stroke", d: "M0 6h26" }), marker(index, 13, 6));

function roundEnds(values, given = []) {
  const all = [...values, ...given].filter(Number.isFinite);
  return all.length ? ticks(Math.min(...all), Math.max(...all)) : ticks(0, 1);
}

/**
 * `series` is a list of `{name, points}`, and a point is `{x, y}`, with `low` and `high` if it has an interval.
 * The axes fit the points, and also any values in `xRange` and `yRange`. Series differ in dashes and markers too.
 */
export function lineChart({ series, xRange, yRange, formatX = plain, formatY = plain, ...options }) {
  const lines = series.map((each) => ({ ...each, points: each.points.filter(({ y }) => Number.isFinite(y)) }));
  const points = lines.flatMap((each) => each.points);
  const xTicks = roundEnds(
    points.map(({ x }) => x),
    xRange,
  );
  const yTicks = roundEnds(
    points.flatMap(({ y, low, high }) => [y, low, high]),
    yRange,
  );

  function draw({ left, right, bottom, y }) {
    const x = scale(xTicks, left + 8, right - 8);
    const dot = (name, index, point) => {
      const words = `${name}, ${formatX(point.x)}: ${withInterval(point.y, point, formatY)}`;
      const parts = [whisker(x(point.x), y, point), marker(index, x(point.x), y(point.y))];
      return shape("g", { role: "img" }, shape("title", {}, words), parts);
    };
    const line = ({ name, points: own }, index) =>
      shape(
        "g",
        { class: look(index) },
        shape("polyline", { class: "stroke", points: own.map((point) => `${x(point.x)},${y(point.y)}`).join(" ") }),
        (own.length > MOST_MARKERS ? own.slice(-1) : own).map((point) => dot(name, index, point)),
      );
    const labels = xTicks.map((tick) => shape("text", { x: x(tick), y: bottom + 16 }, formatX(tick)));
    return [shape("g", { "aria-hidden": "true" }, labels), lines.map(line)];
  }

  return figure({ ...options, series, key, yTicks, formatY, draw });
}
