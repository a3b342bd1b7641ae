(() => {
  const { colours } = Figure;
  const Z = 1.96;

  function draw(panel, { left, output }, width, height) {
    const runs = left.member.map((member, m) => ({ member, value: left.value[m], mean: left.mean[m], sd: left.sd[m] }))
      .filter((run) => run.mean !== null);
    const reach = Page.waves[Page.wave - 1].cutoff * output.sd;
    const band = output.sd === null ? [] : [Page.bounds(output)[0] - reach, Page.bounds(output)[1] + reach];
    const [least, most] = d3.extent(runs.flatMap((run) => [run.value, run.mean]));
    // The axes reach a band that the runs miss, but need not hold all of a wide one.
    const edges = band.length ? [Math.min(least, band[1] - reach / 2), Math.max(most, band[0] + reach / 2)] : [];
    const x = Figure.linear([least, most, ...edges]).clamp(true);
    const y = x.copy();
    const units = Page.units("metrics", output.metric);
    const label = (words) => (units ? `${words}: ${units}` : words);
    Figure.axes(panel, width, height, {
      title: Page.name(left), x: { scale: x, label: label("model") }, y: { scale: y, label: label("emulator") },
    });
    const [low, high] = x.domain();
    if (band.length) {
      Figure.box(panel, x(band[0]), y(low), x(band[1]), y(high), colours.target, 0.16).attr("class", "band");
      Figure.box(panel, x(low), y(band[0]), x(high), y(band[1]), colours.target, 0.16);
    }
    Figure.line(panel, x(low), y(low), x(high), y(high), "#8b95a3");
    const misses = (run) => Math.abs(run.value - run.mean) > Z * run.sd;
    const marks = panel.append("g").selectAll("g").data(d3.sort(runs, misses)).join("g").attr("class", "run")
      .attr("stroke", (run) => (misses(run) ? colours.miss : colours.model));
    marks.append("path").attr("stroke-opacity", 0.5)
      .attr("d", (run) => `M${x(run.value)},${y(run.mean - Z * run.sd)}V${y(run.mean + Z * run.sd)}`);
    marks.append("circle").attr("cx", (run) => x(run.value)).attr("cy", (run) => y(run.mean))
      .attr("r", (run) => (misses(run) ? 2.6 : 1.8)).attr("fill", (run) => (misses(run) ? "#fff" : colours.model));
    Page.tip(marks, (run) => `member ${run.member}\nmodel ${Page.precise(run.value, run.sd)}\n` +
      `emulator ${Page.precise(run.mean, run.sd)}, sd ${Page.number(run.sd, 2)}`);
    const scores = [
      output.r2 === null ? "" : `R² ${d3.format(".3f")(output.r2)}`,
      `${d3.format(".0%")(output.coverage)} inside`,
      output.status === "ok" ? "" : output.status,
    ];
    Figure.haloed(Figure.text(panel, scores.filter(Boolean).join(", "), x(low) + 6, y(high) + 11));
  }

  Page.section({
    id: "validation",
    title: "The emulators on runs that they did not see",
    short: "Emulators",
    draw(view) {
      const key = (row) => JSON.stringify([row.metric, row.site, row.part]);
      const held = new Map(Page.rows(view.data[Page.wave - 1]).map((row) => [key(row), row]));
      const all = d3.sort(Page.outputs().filter((output) => held.has(key(output))), (output) => output.status === "ok")
        .map((output) => ({ output, left: held.get(key(output)) }));
      const items = Page.some(view, Page.controls(view.body), all, 12, (one) => Page.name(one.output));
      if (items.length === 0) return;
      Figure.panels(view, {
        name: "validation",
        items,
        least: 240,
        height: 250,
        key: [
          { label: "inside its 95% interval", colour: colours.model, mark: "dot" },
          { label: "outside", colour: colours.miss, mark: "ring" },
          { label: "target ± cutoff × its error", colour: colours.target, opacity: 0.16 },
        ],
        caption: `Each member of wave ${Page.wave}, predicted with it left out. Doubtful emulators come first, ` +
          "with their intervals as they were before any widening.",
      }, draw);
      if (all.length < Page.outputs().filter((output) => output.status).length) Page.noteOmitted(view.body, all.length);
    },
  });
})();
