(() => {
  const { colours } = Figure;
  const { rows, series } = Analysis;
  const MOST_PAIRED = 6;

  /** Returns the share of its prior's middle 90% that a parameter's posterior spans, on its own scale. */
  function kept([name, [prior, own]]) {
    const one = Page.parameters.get(name);
    const [scale, half] = [Figure.parameterScale(one), one.integer ? 0.5 : 0];
    const span = (row) => scale(row.p95 + half) - scale(row.p05 - half);
    return span(own) / span(prior);
  }

  /** Draws each choice's share of the prior and of the posterior, side by side. */
  function choices(panel, [name, shares], width, height) {
    const x = Analysis.axis(name, shares.map((row) => Page.position(name, row.choice)));
    const y = d3.scaleLinear().domain([0, Math.min(1, 1.2 * d3.max(shares, (row) => row.share))]);
    Figure.axes(panel, width, height, { title: name, x, y: { scale: y, label: "share", format: Page.share } });
    for (const row of shares) {
      const [at, side] = [Page.position(name, row.choice), row.of === "prior" ? -0.35 : 0.35];
      const colour = row.of === "prior" ? colours.faint : colours.model;
      Page.tip(Figure.box(panel, x.scale(at), y(0), x.scale(at + side), y(row.share), colour).attr("class", "choice"),
        () => `${row.choice}, ${row.of}: ${Page.share(row.share)}`);
    }
  }

  function marginal(analysis, whole, panel, [name, [prior, own]], width, height) {
    const parameter = Page.parameters.get(name);
    const unit = Figure.parameterScale(parameter);
    const bins = rows(analysis, "histograms").filter((bin) => bin.parameter === name);
    const sampled = bins.filter((bin) => bin.of === "posterior");
    const shown = whole ? [parameter.min, parameter.max] : sampled.flatMap((bin) => [bin.from, bin.to]);
    const x = Analysis.axis(name, shown);
    const density = (bin) => bin.share / Math.max(1e-12, unit(bin.to) - unit(bin.from));
    const y = d3.scaleLinear().domain([0, 1.2 * d3.max(bins, density)]);
    Figure.axes(panel, width, height, { title: name, x, y: { scale: y, label: "density; uniform is 1" } });
    x.scale.clamp(true);
    const [from, to] = x.scale.domain();
    for (const bin of bins.filter((one) => one.to > from && one.from < to && one.share > 0)) {
      const colour = bin.of === "prior" ? colours.faint : colours.model;
      Figure.box(panel, x.scale(bin.from), y(0), x.scale(bin.to), y(density(bin)), colour, 0.7)
        .attr("shape-rendering", "crispEdges");
    }
    const [mark, top] = [panel.append("g").attr("class", "interval").datum(own), y.range()[1] + 6];
    Figure.line(mark, x.scale(own.p05), top, x.scale(own.p95), top, colours.ink, 2);
    mark.append("circle").attr("cx", x.scale(own.median)).attr("cy", top).attr("r", 3.5);
    if (parameter.default_value !== null && parameter.default_value >= from && parameter.default_value <= to) {
      const at = x.scale(parameter.default_value);
      Figure.line(panel, at, y(0), at, top, colours.target, 2);
    }
    const words = (row) => [row.median, row.p05, row.p95].map((value) => Page.precise(value, row.sd));
    Page.tip(panel, () => [prior, own].map((row) => `${row.of}: ${words(row)[0]} (${words(row).slice(1).join(" to ")})`)
      .join("\n"));
  }

  function pairs(view, analysis, names) {
    const sample = rows(analysis, "posterior");
    const size = Math.min(190, (view.width - 70) / (names.length - 1));
    const [width, height] = [70, 56].map((margin) => margin + size * (names.length - 1));
    const svg = Figure.add(view.body, "pairs", width, height, "The sample, for each pair of parameters" +
      (names.length < Page.parameters.size ? " among the most constrained." : "."));
    const axes = names.map((name) => Analysis.axis(name, sample.map((point) => point[name])));
    d3.cross(d3.range(names.length), d3.range(names.length)).filter(([i, j]) => i < j).forEach(([i, j]) => {
      const [left, top] = [64 + i * size, 4 + (j - 1) * size];
      const x = axes[i].scale.copy().range([left, left + size - 8]);
      const y = axes[j].scale.copy().range([top + size - 8, top]);
      const frame = Figure.box(svg, left, top, left + size - 8, top + size - 8, "#fff").attr("stroke", colours.faint);
      Page.tip(frame, () => `${names[i]} across, ${names[j]} up`);
      svg.append("path").attr("stroke", colours.model).attr("stroke-opacity", 0.55).attr("stroke-width", 2)
        .attr("stroke-linecap", "round").attr("pointer-events", "none")
        .attr("d", sample.map((one) => `M${x(one[names[i]]).toFixed(1)},${y(one[names[j]]).toFixed(1)}h0`).join(""));
      if (i === 0) {
        svg.append("g").attr("transform", `translate(${left},0)`)
          .call(Figure.axis(d3.axisLeft, y, size / 50, axes[j]));
        Figure.text(svg, axes[j].label, -top - size / 2, 11, "middle", size).attr("transform", "rotate(-90)");
      }
      if (j === names.length - 1) {
        svg.append("g").attr("transform", `translate(0,${top + size - 8})`)
          .call(Figure.axis(d3.axisBottom, x, size / 70, axes[i]));
        Figure.text(svg, axes[i].label, left + size / 2, top + size + 28, "middle", size);
      }
    });
  }

  /** Draws a line for each group of rows. */
  function lines(panel, width, height, { title, x, y, groups, across, up }) {
    Figure.axes(panel, width, height, { title, x, y });
    const path = d3.line((row) => x.scale(across(row)), (row) => y.scale(up(row))).digits(1);
    groups.forEach((own, i) => panel.append("path").attr("fill", "none").attr("stroke", series[i % series.length])
      .attr("stroke-width", own.length > 200 ? 0.6 : 1.4).attr("d", path(own)));
  }

  const counting = (values, label) => ({ scale: d3.scaleLinear().domain([0, d3.max(values) || 1]), label });

  function traces(view, analysis, names) {
    const trace = rows(analysis, "trace");
    const groups = [...d3.group(trace, (row) => row.chain).values()];
    const column = (name) => (["chain", "draw", "divergent"].includes(name) ? `parameter_${name}` : name);
    Figure.panels(view, {
      name: "traces",
      items: names,
      height: 170,
      caption: "The chains after their warm-up, a colour for each. They should overlap and have no trend.",
    }, (panel, name, width, height) => lines(panel, width, height, {
      x: counting(trace.map((row) => row.draw), "draw"),
      y: Analysis.axis(name, trace.map((row) => row[column(name)])),
      groups,
      across: (row) => row.draw,
      up: (row) => row[column(name)],
    }));
  }

  function tempering(view, steps) {
    const from = (key) => d3.scaleLinear().domain([0, d3.max(steps, (step) => step[key]) || 1]).nice();
    Figure.panels(view, {
      name: "tempering",
      items: [
        { key: "gamma", label: "γ", scale: d3.scaleLog().domain([Math.min(0.1, steps[0].gamma), 1]) },
        { key: "ess", label: "effective particles", scale: from("ess") },
        { key: "acceptance", label: "moves accepted", scale: d3.scaleLinear(), format: Page.share },
      ],
      caption: "The tempering, from the prior to the posterior at γ = 1. Filled dots mark resampling.",
    }, (panel, y, width, height) => {
      const x = counting(steps.map((step) => step.step), "step");
      lines(panel, width, height, { x, y, groups: [steps], across: (step) => step.step, up: (step) => step[y.key] });
      Page.tip(panel.selectAll("circle").data(steps).join("circle").attr("r", 2.6).attr("stroke", colours.model)
        .attr("cx", (step) => x.scale(step.step)).attr("cy", (step) => y.scale(step[y.key]))
        .attr("fill", (step) => (step.resampled ? colours.model : "#fff")),
      (step) => `step ${step.step}\n${y.label}: ${Page.number(step[y.key], 3)}`);
    });
  }

  function optima(view, analysis) {
    const descent = rows(analysis, "descent");
    const above = (row) => row.cost - analysis.figures.cost + 0.01;
    Figure.panels(view, {
      name: "descent",
      items: [[...d3.group(descent, (row) => row.start).values()]],
      caption: "Each start's cost above the least that any reached.",
    }, (panel, groups, width, height) => lines(panel, width, height, {
      x: counting(descent.map((row) => row.iteration), "iteration"),
      y: { scale: d3.scaleLog().domain([0.01, Math.max(1, d3.max(descent, above))]), label: "excess cost + 0.01" },
      groups,
      across: (row) => row.iteration,
      up: above,
    }));
    const variances = d3.group(rows(analysis, "covariance").filter((row) => row.x === row.y), (row) => row.stream);
    Page.note(view.body, "The posterior standard deviation from all the data, and from each stream alone.");
    Table.add(view.body, "streams", [...variances], [
      ["Stream", ([stream]) => stream],
      ...[...Page.parameters.keys()].map((name, p) =>
        [name, ([, own]) => own[p] && Math.sqrt(own[p].covariance), (sd) => Page.number(sd, 2)]),
    ]);
  }

  function table(view, analysis, all) {
    const precise = (value, [, [, own]]) => Page.precise(value, own.sd);
    const checks = d3.index(rows(analysis, "convergence"), (row) => row.parameter);
    const [best] = rows(analysis, "optimum");
    Table.add(view.body, "posterior", all, [
      ["Parameter", ([name]) => Page.label("parameters", name)],
      ...[["5%", "p05"], ["Median", "median"], ["95%", "p95"], ["Mean", "mean"]]
        .map(([title, key]) => [title, ([, [, own]]) => own[key], precise]),
      ["sd", ([, [, own]]) => own.sd, (sd) => Page.number(sd, 2)],
      ["Of the prior's spread", kept, (share) => `${Page.number(100 * share, 2)}%`],
      ...(best ? [["Optimum", ([name]) => best[name], precise]] : []),
      ...(checks.size ? [["R-hat", ([name]) => checks.get(name).r_hat, d3.format(".3f")],
        ["Effective size", ([name]) => Math.round(checks.get(name).ess), Table.whole]] : []),
    ]);
  }

  function discrepancies(view, all) {
    if (all.length === 0) return;
    Page.note(view.body, "The size of each discrepancy that was learnt.");
    Table.add(view.body, "discrepancies", all, [
      ["Metric", "metric"],
      ...[["5%", "p05"], ["Median", "median"], ["95%", "p95"]]
        .map(([title, key]) => [title, key, (value, row) => Page.precise(value, row.sd)]),
    ]);
  }

  function forecasts(view, all) {
    if (all.length === 0) return;
    Page.note(view.body, "Outputs with no target, over the posterior. Their spread includes the emulators' error.");
    Table.add(view.body, "posterior-forecasts", all, [
      ["Output", Page.name],
      ...[["5%", "p05"], ["Median", "median"], ["95%", "p95"], ["Mean", "mean"]]
        .map(([title, key]) => [title, key, (value, row) => Page.precise(value, row.sd)]),
      ["sd", "sd", (sd) => Page.number(sd, 2)],
    ], 10);
  }

  Page.section({
    id: "posterior",
    title: "The posterior",
    short: "Posterior",
    draw(view) {
      const analysis = Analysis.open(view);
      if (!analysis) return;
      const all = d3.groups(rows(analysis, "marginals"), (row) => row.parameter);
      const unordered = d3.groups(rows(analysis, "posterior-choices"), (row) => row.parameter);
      const whole = Page.choice(view, Page.controls(view.body), "Axes", ["whole range", "posterior"]) !== "posterior";
      Figure.panels(view, {
        name: "marginals",
        items: [...all, ...unordered],
        height: 190,
        key: [{ label: "prior", colour: colours.faint }, { label: "posterior", colour: colours.model },
          { label: "its median and 5–95%", colour: colours.ink, mark: "line" },
          ...(Page.data.parameters.some((one) => one.default_value !== null)
            ? [{ label: "default", colour: colours.target, mark: "line" }] : [])],
        caption: "Each parameter's prior and posterior.",
      }, (panel, item, ...size) => (unordered.includes(item)
        ? choices(panel, item, ...size) : marginal(analysis, whole, panel, item, ...size)));
      if (all.length) table(view, analysis, all);
      discrepancies(view, rows(analysis, "discrepancies"));
      const chosen = new Set(d3.sort(all, kept).slice(0, view.width < 600 ? 4 : MOST_PAIRED));
      const names = all.filter((one) => chosen.has(one)).map(([name]) => name);
      if (names.length > 1) pairs(view, analysis, names);
      if (analysis.tables.trace && names.length) traces(view, analysis, names);
      if (analysis.tables.tempering) tempering(view, rows(analysis, "tempering"));
      if (analysis.tables.descent) optima(view, analysis);
      Analysis.bands(view, "fit", rows(analysis, "fit").filter((row) => row.target !== null));
      forecasts(view, rows(analysis, "fit").filter((row) => row.target === null));
    },
  });
})();
