(() => {
  const { colours } = Figure;

  /** Returns each method's name and its marginals by parameter; history matching comes first. */
  function methods() {
    const found = [...Page.data.sections.posterior.analyses].reverse().map((analysis) => ({
      name: analysis.label,
      figures: analysis.figures,
      doubts: analysis.cautions.length,
      ranges: d3.index(Analysis.rows(analysis, "marginals").filter((row) => row.of === "posterior"),
        (row) => row.parameter),
    }));
    const left = Page.waves.length ? Page.rows(Page.data.sections.waves).filter((row) => row.wave === Page.wave) : [];
    const ranges =
      d3.rollup(left, ([row]) => ({ p05: row.q05, median: row.q50, p95: row.q95 }), (row) => row.parameter);
    const runs = d3.sum(Page.waves.slice(0, Page.wave), (wave) => wave.members - wave.carried);
    const matching = { name: `NROY after wave ${Page.wave}`, figures: { runs }, doubts: null, ranges };
    return left.some((row) => row.q50 !== null) ? [matching, ...found] : found;
  }

  function compare(all, panel, name, width, height) {
    const own = all.map((method) => method.ranges.get(name));
    const x = Analysis.axis(name, own.flatMap((range) => [range.p05, range.p95]));
    const y = d3.scaleLinear().domain([all.length - 0.4, -0.6]);
    Figure.axes(panel, width, height, { title: name, x, y: { scale: y, label: "", values: [] } });
    own.forEach((range, i) => {
      const [mark, colour] = [panel.append("g"), Analysis.series[i % Analysis.series.length]];
      Figure.line(mark, x.scale(range.p05), y(i), x.scale(range.p95), y(i), colour, 4);
      mark.append("circle").attr("cx", x.scale(range.median)).attr("cy", y(i)).attr("r", 3.5)
        .attr("fill", "#fff").attr("stroke", colours.ink);
      const shown = (value) => Page.precise(value, range.p95 - range.p05);
      Page.tip(mark, () => `${all[i].name}\n${shown(range.median)} (${shown(range.p05)} to ${shown(range.p95)})`);
    });
  }

  Page.section({
    id: "methods",
    title: "The methods side by side",
    short: "Methods",
    applies: () => methods().length > 1,
    draw(view) {
      const all = methods();
      Figure.panels(view, {
        name: "methods",
        items: [...Page.parameters.keys()].filter((name) => Page.parameters.get(name).choices.length === 0),
        height: 76 + 15 * all.length,
        key: all.map((method, i) => ({ label: method.name, colour: Analysis.series[i % Analysis.series.length] })),
        caption: "Each method's median and middle 90%, from the top down in the order of the key.",
      }, (...drawn) => compare(all, ...drawn));
      const figure = (key) => (method) => (key in method.figures ? method.figures[key] : null);
      Table.add(view.body, "methods", all, [
        ["Method", "name"],
        ["Runs of the model", figure("runs"), Table.whole],
        ["Effective size", figure("ess"), (size) => Table.whole(size && Math.round(size))],
        ["Log evidence", figure("log_evidence"), Table.number],
        ["Least cost", figure("cost"), Table.number],
        ["In NROY", figure("in_nroy"), Page.share],
        ["Cautions", "doubts", Table.whole],
      ]);
    },
  });
})();
