(() => {
  function strongest(panel, outputs, width, height) {
    const left = Math.min(width / 2, 16 + 6.8 * d3.max(outputs, (output) => Page.name(output).length));
    const x = d3.scaleLinear([0, outputs[0].ruled_out], [left, width - 24]).nice(4);
    panel.append("g").attr("transform", `translate(0,${height - 38})`)
      .call(d3.axisBottom(x).ticks(4).tickFormat(Page.share).tickSizeOuter(0));
    Figure.text(panel, "share ruled out", d3.mean(x.range()), height - 6, "middle");
    outputs.forEach((output, o) => {
      Figure.text(panel, Page.name(output), left - 6, 18 * o + 15, "end", left - 6);
      const bar = Figure.box(panel, x(0), 18 * o + 4, x(output.ruled_out), 18 * o + 18, Figure.colours.model);
      Page.tip(bar.attr("class", "bar").datum(output), () => `${Page.name(output)}: ${Page.share(output.ruled_out)}`);
    });
  }

  function conflict(body, { paragraphs, conflict: grid }) {
    paragraphs.forEach((text) => body.append("p").text(text));
    if (grid.rows.length === 0) return;
    Table.add(body, "conflict", Page.rows(grid), [
      ["Output", Page.name],
      ["In the conflict", (row) => (row.conflicts ? "yes" : "")],
      ["Suspect", "suspect"],
      ["Least implausibility without it", "implausibility_without", (value) => Page.number(value, 3)],
      ["Setting that would reconcile it", (row) => (row.key ? `${row.key}=${row.value}` : "")],
    ]);
  }

  /** An emulator holds only where its wave was run, so "before" comes from the earliest. */
  function forecasts(body) {
    const free = Page.outputs().filter((output) => output.verdict === "no target");
    if (free.length === 0) return;
    const earliest = new Map();
    for (const { wave } of Page.waves.slice(0, Page.wave)) {
      for (const output of Page.outputs(wave).filter((one) => one.before !== null)) {
        if (!earliest.has(Page.name(output)) || /^eof\d+$/.test(output.part)) earliest.set(Page.name(output), output);
      }
    }
    const before = (row) => earliest.get(Page.name(row)) || row;
    body.append("h3").text("Predictions of outputs with no target");
    Table.add(body, "forecasts", free, [
      ["Output", Page.name],
      ["Units", (row) => Page.units("metrics", row.metric)],
      ["Before", (row) => before(row).before, (value, row) => Page.precise(value, before(row).before_sd)],
      ["Its sd", (row) => before(row).before_sd, Table.number],
      [`After wave ${Page.wave}`, "after", (value, row) => Page.precise(value, row.after_sd)],
      ["Its sd", "after_sd", Table.number],
    ]);
  }

  Page.section({
    id: "diagnosis",
    title: "Diagnosis",
    short: "Diagnosis",
    draw(view) {
      const { body } = view;
      conflict(body, view.data[Page.wave - 1]);
      const outputs = d3.sort(Page.outputs(), (output) => (output.ruled_out === null ? 1 : -output.ruled_out));
      const top = outputs.filter((output) => output.ruled_out > 0).slice(0, 12);
      const reaching = Page.wave > 1 ? `what wave ${Page.wave - 1} left` : "the whole space";
      if (top.length) {
        Figure.panels(view, {
          name: "ruled-out",
          items: [top],
          height: 18 * top.length + 44,
          caption: `The outputs that put most of ${reaching} above the cutoff.` +
            (Page.wave > 1 ? " One that did its work earlier has little left to do." : ""),
        }, strongest);
      }
      const debut = new Map(d3.range(Page.wave, 0, -1).flatMap((wave) => Page.outputs(wave))
        .map((output) => [Page.name(output), output]));
      const precise = (value, row) => Page.precise(value, row.sd || row.max - row.min);
      Table.add(body, "outputs", outputs, [
        ["Output", Page.name],
        ["Verdict", "verdict"],
        ["Rules out", "ruled_out", Page.share],
        ...(Page.wave > 1
          ? [["In its first wave", (row) => (debut.get(Page.name(row)) || row).ruled_out, Page.share]] : []),
        ["Target", (row) => (row.target === null && Page.bounds(row) ? Page.target(row, Page.number) : row.target),
          (value, row) => (typeof value === "string" ? value : precise(value, row))],
        ["Its error", "sd", (value) => Page.number(value, 3)],
        ["Members' median", "q50", precise],
        ["Greater variance", "dominant"],
        ["R²", "r2", (value) => (value === null ? "" : d3.format(".3f")(value))],
        ["Coverage", "coverage", Page.share],
        ["Emulator", "status"],
      ]);
      Page.noteOmitted(body);
      forecasts(body);
    },
  });
})();
