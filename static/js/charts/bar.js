// A bar chart of one or two series, from 0. It needs css/charts.css.
import { figure, plain, shape, ticks, whisker, withInterval } from "./frame.js";

const WIDEST_BAR = 44;
const NARROWEST_LABELLED_BAR = 24;

const look = (index) => `series series-${index}`;
const key = (index) =>
  shape("g", { class: look(index) }, shape("rect", { class: "column", x: 1, y: 1, width: 24, height: 10 }));

/**
 * `groups` is a list of `{label, note}`, and `series` a list of `{name, bars}` with a bar or null for each group.
 * A bar is `{value}`, with `low` and `high` if it has an interval and `href` if it is a link.
 * The second series is hollow, so the two differ in more than colour.
 */
export function barChart({ groups, series, max = 0, format = plain, ...options }) {
  const tops = series.flatMap(({ bars }) => bars.map((bar) => bar?.high ?? bar?.value ?? 0));
  const yTicks = ticks(0, Math.max(max, ...tops));

  function draw({ left, right, bottom, y }) {
    const room = (right - left) / groups.length;
    const width = Math.min(WIDEST_BAR, (room * 0.8) / series.length);

    function column(bar, index, middle, name) {
      const words = `${name}: ${withInterval(bar.value, bar, format)}`;
      const box = { x: middle - width / 2 + 1.5, y: y(bar.value), width: Math.max(width - 3, 1) };
      const above = { class: "value", x: middle, y: y(Math.max(bar.value, bar.high ?? 0)) - 5 };
      return shape(
        bar.href ? "a" : "g",
        { class: look(index), href: bar.href, role: bar.href ? null : "img", "aria-label": words },
        shape("title", {}, words),
        shape("rect", { class: "column", ...box, height: bottom - box.y, rx: 2 }),
        whisker(middle, y, bar),
        width >= NARROWEST_LABELLED_BAR && shape("text", above, format(bar.value)),
      );
    }

    return groups.map(({ label, note }, place) => {
      const centre = left + room * (place + 0.5);
      const columns = series.map(({ name, bars }, index) => {
        const middle = centre + width * (index - (series.length - 1) / 2);
        return bars[place] && column(bars[place], index, middle, [name, label, note].filter(Boolean).join(", "));
      });
      const notes = note && shape("text", { class: "note", x: centre, y: bottom + 27 }, note);
      return [columns, shape("g", { "aria-hidden": "true" }, shape("text", { x: centre, y: bottom + 14 }, label), notes)];
    });
  }

  return figure({ ...options, series, key, yTicks, formatY: plain, draw });
}
