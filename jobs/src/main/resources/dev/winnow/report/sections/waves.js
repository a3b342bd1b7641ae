(() => {
  const { colours } = Figure;

  function fractions(panel, waves, width, height) {
    const left = waves.filter((wave) => wave.fraction > 0);
    const lowest = d3.min(left, (wave) => wave.fraction) || 1e-3;
    const x = Figure.waveAxis();
    const y = d3.scaleLog().domain([Math.min(0.1, lowest / 3), 1]).clamp(true);
    Figure.axes(panel, width, height, { x, y: { scale: y, label: "NROY share of the space", format: Page.share } });
    panel.append("path").attr("fill", "none").attr("stroke", colours.model)
      .attr("d", d3.line((wave) => x.scale(wave.wave), (wave) => y(wave.fraction))(left));
    for (const wave of waves) {
      const at = x.scale(wave.wave);
      if (wave.fraction === 0) {
        Figure.text(panel, "empty", at, y.range()[0] - 6, "middle").attr("fill", colours.miss);
      } else {
        Figure.line(panel, at, y(Math.max(1e-300, wave.fraction - 2 * wave.sd)),
          at, y(wave.fraction + 2 * wave.sd), colours.model);
      }
    }
    Page.tip(panel.selectAll("circle").data(left).join("circle").attr("r", 4)
      .attr("cx", (wave) => x.scale(wave.wave)).attr("cy", (wave) => y(wave.fraction))
      .attr("stroke", colours.model).attr("fill", (wave) => (wave.wave === Page.wave ? colours.model : "#fff")),
    (wave) => `wave ${wave.wave}: ${Page.share(wave.fraction)}\ncutoff ${wave.cutoff}`);
  }

  function ranges(panel, [name, rows], width, height) {
    const parameter = Page.parameters.get(name);
    const [x, y] = [Figure.waveAxis(), Figure.parameterScale(parameter)];
    const up = { scale: y, label: Page.label("parameters", name), ...Figure.parameterMarks(parameter, y) };
    Figure.axes(panel, width, height, { title: name, x, y: up });
    rows.forEach((row) => Figure.spread(panel, x.scale, y, row, name));
    if (parameter.default_value !== null) {
      const at = y.clamp(true)(parameter.default_value);
      Figure.line(panel, x.scale.range()[0], at, x.scale.range()[1], at, colours.target, 2)
        .attr("pointer-events", "none");
    }
  }

  Page.section({
    id: "waves",
    title: "Wave by wave",
    short: "Waves",
    draw(view) {
      if (Page.waves.length > 1) {
        Figure.panels(view, {
          name: "fraction",
          items: [Page.waves],
          height: 260,
          caption: "The share of the space that is left, with two standard errors.",
        }, fractions);
      }
      Table.add(view.body, "waves", Page.waves, [
        ["Wave", "wave", Table.whole],
        ["Members", "members", Table.whole],
        ...(Page.waves.some((wave) => wave.carried) ? [["Of them carried", "carried", Table.whole]] : []),
        ["Outputs", "outputs", Table.whole],
        ["Coverage", "coverage", Page.share],
        ["Cutoff", "cutoff", Table.number],
        ["Risk of losing the truth", "risk", Page.share],
        ["May exceed it", "allowed", Table.whole],
        ["NROY", "fraction", Page.share],
        ["Relative error", (wave) => (wave.fraction ? wave.sd / wave.fraction : null),
          (value) => (value === null ? "" : d3.format(".1%")(value))],
        ["Found by", (wave) => (wave.method === "subset" ? "subset simulation" : "screening")],
      ], 10);
      const choices = Page.rows(Page.data.choices)
        .filter((row) => row.wave === Page.wave && Page.parameters.has(row.parameter));
      if (choices.length) {
        Table.add(view.body, "choices", choices, [
          ["Parameter", "parameter"],
          ["Choice", "choice"],
          [`Share of what wave ${Page.wave} leaves`, "share", Page.share],
        ], 10);
      }
      const ordered = Page.rows(view.data).filter((row) => Page.parameters.has(row.parameter) && row.q50 !== null);
      const all = d3.groups(ordered, (row) => row.parameter);
      const items = Page.some(view, Page.controls(view.body), all, 12, ([name]) => name);
      if (items.length === 0) return;
      const hasDefaults = Page.data.parameters.some((one) => one.default_value !== null);
      Figure.panels(view, {
        name: "ranges",
        items,
        least: Page.waves.length > 8 ? 300 : 160,
        height: 190,
        key:
          [...Figure.spreadKey, ...(hasDefaults ? [{ label: "default", colour: colours.target, mark: "line" }] : [])],
        caption: "What is left of each parameter after each wave. " +
          "An axis spans the whole range, and a whisker all that is left.",
      }, ranges);
    },
  });
})();
