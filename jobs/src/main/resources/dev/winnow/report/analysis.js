/* exported Analysis */

/** What the sections of calibrations, evaluations and sensitivities share. */
const Analysis = (() => {
  const { colours } = Figure;

  /** Okabe and Ito's colours, for chains, streams and methods. */
  const series = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];

  const rows = (analysis, table) => (analysis.tables[table] ? Page.rows(analysis.tables[table]) : []);

  /** Heads a section with the analysis chosen, its figures and its cautions; returns it, if any. */
  function open(view) {
    const { analyses, outdated } = view.data;
    if (outdated.length) {
      Page.note(view.body, `The study or its inputs have changed since these ran: ${outdated.join("; ")}. ` +
        "Or their tables are damaged. Run them again to see them here.");
    }
    if (analyses.length === 0) return null;
    const titles = analyses.map((one) => one.title);
    const chosen = analyses[titles.indexOf(Page.choice(view, Page.controls(view.body), "Analysis", titles))];
    const brief = chosen.brief.map(([label, value]) => `${label}: ${value}`).join(" · ");
    view.body.append("p").attr("class", "brief").text(analyses.length > 1 ? brief : `${chosen.title}. ${brief}`);
    if (chosen.cautions.length) {
      const list = view.body.append("dl");
      list.append("dt").attr("class", "doubtful").text("Take care");
      list.append("dd").text(chosen.cautions.join(" "));
    }
    if (chosen.cut) Page.note(view.body, "To stay small, this file holds only some outputs. winnow export gives all.");
    return chosen;
  }

  /** Returns a parameter's axis over some of its values, with a little room. */
  function axis(name, values) {
    const one = Page.parameters.get(name);
    const whole = Figure.parameterScale(one);
    const cells = Figure.isDiscrete(one) ? values.flatMap((value) => [value - 0.5, value + 0.5]) : values;
    const [low, high] = d3.extent(cells, whole);
    const room = 0.04 * (high - low) || 0.01;
    const ends = [Math.max(0, low - room), Math.min(1, high + room)].map(whole.invert);
    const scale = whole.copy().domain(ends);
    return { scale, label: Page.label("parameters", name), ...Figure.parameterMarks(one, scale) };
  }

  const DATE = /^\d{4}-\d\d(-\d\d)?$/;

  function overTime(panel, [title, own], width, height) {
    const points = own.map((row) => ({
      at: Date.parse(row.part) / 1000, observed: row.target, low: row.p05, median: row.median, high: row.p95,
    })).filter((point) => point.median !== null);
    const along = Envelope.along("time", points.map((point) => point.at));
    Envelope.draw(panel, width, height, { title, label: Page.units("metrics", own[0].metric), axis: along, points });
  }

  /** Each output on a line of its own, measured from its target in its own errors. */
  function misfits(view, name, outputs) {
    const scaled = (row, value) => (value - row.target) / row.error;
    const reach = Math.max(3.5, d3.max(outputs, (row) => d3.max([row.p05, row.p95], (v) => Math.abs(scaled(row, v)))));
    const [width, height] = [Math.min(view.width, 760), 52 + 18 * outputs.length];
    const left = Math.min(width / 2.4, 14 + 6.8 * d3.max(outputs, (row) => Page.name(row).length));
    const svg = Figure.add(view.body, name, width, height,
      "The median and middle 90% of each output over the sample. The band is two errors about its target.");
    const x = d3.scaleLinear([-reach, reach], [left, width - 16]);
    Figure.box(svg, x(-2), 4, x(2), height - 42, colours.target, 0.25);
    Figure.line(svg, x(0), 4, x(0), height - 42, colours.miss);
    svg.append("g").attr("transform", `translate(0,${height - 42})`).call(Figure.axis(d3.axisBottom, x, 6, {}));
    Figure.text(svg, "(model − target) / error", (left + width) / 2, height - 10, "middle");
    outputs.forEach((row, i) => {
      const [y, mark] = [16 + 18 * i, svg.append("g")];
      Figure.text(mark, Page.name(row), left - 8, y + 4, "end", left - 10);
      Figure.line(mark, x(scaled(row, row.p05)), y, x(scaled(row, row.p95)), y, colours.model, 3);
      mark.append("circle").attr("cx", x(scaled(row, row.median))).attr("cy", y).attr("r", 3.5);
      const shown = (value) => Page.precise(value, row.error);
      Page.tip(mark, () => `${Page.name(row)}\ntarget ${shown(row.target)}\nmedian ${shown(row.median)}\n` +
        `90%: ${shown(row.p05)} to ${shown(row.p95)}`);
    });
  }

  /** Draws the predictive bands: along time where a metric has dates, and otherwise output by output. */
  function bands(view, name, all) {
    const groups = d3.groups(all, (row) => Page.name({ metric: row.metric, site: row.site }));
    const isSeries = ([, own]) => own.length > 2 && own.every((row) => DATE.test(row.part));
    const timed = groups.filter(isSeries);
    if (timed.length) {
      const own = { ...view, state: view.state[name] = view.state[name] || {} };
      Figure.panels(view, {
        name: `${name}-series`,
        items: Page.some(own, Page.controls(view.body), timed, 6, ([title]) => title),
        least: 460,
        height: 240,
        key: [{ label: "observed", colour: colours.miss, mark: "dot" },
          { label: "median", colour: colours.model, mark: "line" },
          { label: "middle 90%", colour: colours.model, opacity: 0.35 }],
        caption: "The model over the sample, against the observations. The band leaves out their errors.",
      }, overTime);
    }
    const lone = groups.filter((group) => !isSeries(group)).flatMap(([, own]) => own)
      .filter((row) => row.error > 0 && row.median !== null);
    if (lone.length === 0) return;
    const ordered = lone.length > 24 ? d3.sort(lone, (row) => -Math.abs(row.z)) : lone;
    const shown = Page.some(view, Page.controls(view.body), ordered, 24, Page.name);
    if (shown.length) misfits(view, name, shown);
  }

  return { series, rows, open, axis, bands };
})();
