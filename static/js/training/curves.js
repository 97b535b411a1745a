// The two learning curves: an engine's measures over one run, and its held-out score from run to run.
import { lineChart } from "../charts/line.js";
import { h } from "../ui/dom.js";
import { metricName, sameEngine, taskName } from "./words.js";

const HEIGHT = 190;

const engineName = ({ task, engine }) => `${taskName(task)} ${engine}`;
const titled = (title, chart) => h("div", { class: "curve" }, h("h3", {}, title), chart);

/** Measures differ in scale, so it draws one: the loss, or else the score most often reported. Null if there is none. */
export function runCurve(curve) {
  const measured = (curve?.points ?? []).flatMap(({ progress, measures }) =>
    Object.entries(measures).map(([name, y]) => ({ name, x: progress * 100, y })),
  );
  const lines = [...Map.groupBy(measured, (each) => each.name)].filter(([name, own]) => name !== "epoch" && own.length > 1);
  lines.sort((a, b) => b[1].length - a[1].length);
  const [name, points] = lines.find(([each]) => each === "loss") ?? lines[0] ?? [];
  if (!points) return null;
  const title = `${engineName(curve)}: ${name} during training`;
  const axes = { xLabel: "Share of the training", yLabel: name, xRange: [0, 100], formatX: (x) => `${Math.round(x)}%` };
  return titled(title, lineChart({ title, ...axes, series: [{ name, points }], height: HEIGHT }));
}

/** Every run of `version`'s engine that had something held out. Null unless two had. */
export function curveAcrossRuns(version, versions) {
  const runs = versions.filter((each) => sameEngine(each, version) && each.report?.figures);
  if (runs.length < 2) return null;
  runs.sort((one, other) => one.learnt - other.learnt || one.number - other.number);
  const line = (name, side, withInterval) => ({
    name,
    points: runs.map(({ learnt, report }) => {
      const { value, low, high } = report.figures[side];
      return { x: learnt, y: value * 100, ...(withInterval && { low: low * 100, high: high * 100 }) };
    }),
  });
  const metric = metricName(runs[0].report.metric);
  const title = `${engineName(version)}: held-out ${metric} from run to run`;
  const series = [line("New version", "new", true), line("The one before it", "old", false)];
  const axes = { xLabel: "Corrections learnt", yLabel: metric, xRange: [0], formatY: (y) => String(+y.toFixed(1)) };
  return titled(title, lineChart({ title, ...axes, series, height: HEIGHT }));
}
