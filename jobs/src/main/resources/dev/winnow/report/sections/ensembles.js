(() => {
  const { colours } = Figure;
  const isScore = (output) => /^eof\d+$/.test(output.part);
  const key = (output) => JSON.stringify([output.metric, output.site, output.part]);

  function draw(panel, rows, width, height) {
    const reach = (row) => Page.waves[row.wave - 1].cutoff * row.sd;
    const targeted = rows.filter((row) => Page.bounds(row) !== null);
    const ends = (row) => [Page.bounds(row)[0] - reach(row), Page.bounds(row)[1] + reach(row)];
    const x = Figure.waveAxis();
    const y = Figure.linear([
      ...rows.flatMap((row) => [row.min, row.max]),
      ...targeted.flatMap(ends).filter(Number.isFinite),
    ]).clamp(true);
    const title = Page.name(rows[0]);
    Figure.axes(panel, width, height,
      { title, x, y: { scale: y, label: Page.units("metrics", rows[0].metric) || "value" } });
    const across = (row) => [x.scale(row.wave - 0.5), x.scale(row.wave + 0.5)];
    for (const row of targeted) {
      const [from, to] = across(row);
      const band = Figure.box(panel, from, y(ends(row)[0]), to, y(ends(row)[1]), colours.target, 0.3);
      Page.tip(band.attr("shape-rendering", "crispEdges"),
        () => `target ${Page.target(row, (value) => Page.precise(value, row.sd))}, sd ${Page.number(row.sd, 3)}`);
    }
    rows.forEach((row) => Figure.spread(panel, x.scale, y, row, title));
    for (const row of targeted) {
      const [from, to] = across(row);
      for (const bound of new Set(Page.bounds(row).filter(Number.isFinite))) {
        Figure.line(panel, from, y(bound), to, y(bound), colours.miss)
          .attr("class", "target").attr("pointer-events", "none");
      }
    }
  }

  Page.section({
    id: "ensembles",
    title: "The ensembles against their targets",
    short: "Ensembles",
    draw(view) {
      const emulated = Page.outputs().filter((output) => output.status);
      const outputs =
        Page.some(view, Page.controls(view.body), emulated.length ? emulated : Page.outputs(), 12, Page.name);
      if (outputs.length === 0) return;
      const byOutput = new Map(outputs.map((output) => [key(output), []]));
      for (const { wave } of Page.waves) {
        for (const row of Page.outputs(wave)) {
          (byOutput.get(key(row)) || []).push({ ...row, wave });
        }
      }
      Figure.panels(view, {
        name: "ensembles",
        items: [...byOutput.values()],
        least: Page.waves.length > 8 ? 300 : 240,
        key: [...Figure.spreadKey, { label: "target", colour: colours.miss, mark: "line" },
          { label: "± cutoff × its error", colour: colours.target, opacity: 0.3 }],
        caption: "Each wave's members, with a whisker over all of them. The outputs that matter most come first." +
          (outputs.some(isScore) && Page.waves.length > 1
            ? " Each wave has its own EOFs, so their scores do not compare." : ""),
      }, draw);
      Page.noteOmitted(view.body);
    },
  });
})();
