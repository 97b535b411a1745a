// What the charts share: the figure, its legend, its axes, and drawing again at each new width.
import { h } from "../ui/dom.js";

const MARGIN = { top: 18, right: 14, bottom: 44, left: 50 };

/** Make an SVG element. Strings become text, never markup. */
export function shape(tag, attributes = {}, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) if (value != null) element.setAttribute(name, value);
  element.append(...children.flat(Infinity).filter(Boolean));
  return element;
}

export const plain = (number) => number.toLocaleString("en", { maximumSignificantDigits: 6 });

/** About `count` round numbers that enclose `low` to `high`. */
export function ticks(low, high, count = 4) {
  if (low === high) return ticks(low - (Math.abs(low) / 10 || 0), high + (Math.abs(high) / 10 || 1), count);
  const rough = (high - low) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 2.5, 5, 10].find((factor) => factor * power >= rough * 0.999);
  const [first, last] = [Math.floor(low / step + 1e-9), Math.ceil(high / step - 1e-9)];
  return Array.from({ length: last - first + 1 }, (_, index) => Number(((first + index) * step).toPrecision(12)));
}

/** The function that takes the first of `marks` to `from`, and the last to `to`. */
export const scale = (marks, from, to) => (value) =>
  from + ((value - marks[0]) / (marks.at(-1) - marks[0])) * (to - from);

/** A line from `low` to `high` with a cap at each end. */
export const whisker = (x, y, { low, high }) =>
  low != null && shape("path", { class: "whisker", d: `M${x - 3} ${y(low)}h6m-3 0V${y(high)}m-3 0h6` });

export const withInterval = (value, { low, high }, format) =>
  low == null ? format(value) : `${format(value)} (${format(low)} to ${format(high)})`;

function axes({ left, right, top, bottom, y }, { yTicks, formatY, xLabel, yLabel }) {
  return shape(
    "g",
    { "aria-hidden": "true" },
    yTicks.map((tick) => [
      shape("path", { class: "grid", d: `M${left} ${y(tick)}H${right}` }),
      shape("text", { class: "y-tick", x: left - 6, y: y(tick) + 4 }, formatY(tick)),
    ]),
    shape("text", { x: (left + right) / 2, y: bottom + MARGIN.bottom - 3 }, xLabel),
    shape("text", { transform: `translate(11 ${(top + bottom) / 2}) rotate(-90)` }, yLabel),
  );
}

/**
 * A <figure> that calls `draw(area)` for its marks. `area` has the plot's edges and the scale `y`.
 * `key(index)` draws a series' sample for the legend, which shows only for two or more.
 */
export function figure({ title, series, key, height = 220, draw, ...options }) {
  const svg = shape("svg", { height, role: "group", "aria-label": title });
  const entry = ({ name }, index) =>
    h("li", {}, shape("svg", { width: 26, height: 12, "aria-hidden": "true" }, key(index)), name);
  const element = h("figure", { class: "chart" }, svg, series.length > 1 && h("ul", {}, series.map(entry)));
  let drawnWidth = null;

  function render(width) {
    if (!width || width === drawnWidth) return;
    drawnWidth = width;
    const area = { left: MARGIN.left, right: width - MARGIN.right, top: MARGIN.top, bottom: height - MARGIN.bottom };
    area.y = scale(options.yTicks, area.bottom, area.top);
    svg.replaceChildren(axes(area, options), shape("g", {}, draw(area)));
  }

  render(480);
  new ResizeObserver(([{ contentRect }]) => render(Math.floor(contentRect.width))).observe(element);
  return element;
}
