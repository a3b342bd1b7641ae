(() => {
  const isPlaced = (output) => output.lat !== null && output.lon !== null && output.sd !== null;

  /** The misfit is of what is left, by the emulators; if nothing is, of the members' median. */
  function misfit(output) {
    const value = output.after === null ? output.q50 : output.after;
    const [low, high] = Page.bounds(output) || [NaN, NaN];
    return (value - Math.max(low, Math.min(high, value))) / output.sd;
  }

  function sites(outputs) {
    return d3.groups(outputs, (output) => output.site).map(([site, own]) => ({
      site,
      lon: own[0].lon,
      lat: own[0].lat,
      outputs: own.length,
      constraint: d3.max(own, (output) => output.ruled_out) || 0,
      misfit: d3.greatest(own.map(misfit), Math.abs),
    }));
  }

  Page.section({
    id: "sites",
    title: "The sites",
    short: "Sites",
    applies: () => Page.waves.some(({ wave }) => Page.outputs(wave).some(isPlaced)),
    draw(view) {
      const placed = Page.outputs().filter(isPlaced);
      if (placed.length === 0) {
        Page.note(view.body, `No output of wave ${Page.wave} has a site.`);
        return;
      }
      const metrics = [...new Set(placed.map((output) => output.metric))];
      const metric =
        Page.choice(view, Page.controls(view.body), "Metric", metrics.length > 1 ? ["(all)", ...metrics] : metrics);
      const all = sites(placed.filter((output) => !metrics.includes(metric) || output.metric === metric));
      const { cutoff, fraction } = Page.waves[Page.wave - 1];
      const [fewest, most] = d3.extent(all, (site) => site.constraint);
      const maps = [
        { value: "constraint", title: "Constraint: the share ruled out", format: Page.share,
          scale: d3.scaleSequential(most > fewest ? [fewest, most] : [0, 1], d3.interpolateViridis).nice() },
        { value: "misfit", title: "Misfit: (model − target) / error",
          scale: d3.scaleDiverging([-cutoff, 0, cutoff], (t) => d3.interpolateRdBu(1 - t)).clamp(true) },
      ];
      Figure.panels(view, {
        name: "sites",
        items: maps,
        least: 420,
        height: Math.min(320, 60 + view.width / 1.9),
        caption: `Constraint: the share of what reaches wave ${Page.wave} that a site's strongest output ` +
          "rules out. Misfit: that of its worst output, " +
          (fraction > 0 ? "for the emulators' mean over what is left." : "for the members' median."),
      }, (panel, map, width, height) => {
        const { project, over } = Chart.add(panel, width, height, all.map((site) => [site.lon, site.lat]), map);
        Page.tip(over.attr("class", map.value).selectAll("circle")
          .data(d3.sort(all, (site) => Math.abs(site[map.value]))).join("circle")
          .attr("transform", (site) => `translate(${project([site.lon, site.lat])})`)
          .attr("r", Math.max(2, Math.min(6, 90 / Math.sqrt(all.length))))
          .attr("fill", (site) => map.scale(site[map.value]))
          .attr("stroke", Figure.colours.ink).attr("stroke-width", all.length > 300 ? 0.2 : 0.7),
        (site) => `${site.site}\n${Chart.place(site.lon, site.lat)}\nrules out ${Page.share(site.constraint)}\n` +
          `misfit ${Page.number(site.misfit, 2)}`);
      });
      Table.add(view.body, "sites", d3.sort(all, (site) => -site.constraint), [
        ["Site", "site"],
        ["Latitude", "lat", Table.number],
        ["Longitude", "lon", Table.number],
        ["Outputs", "outputs", Table.whole],
        ["Rules out", "constraint", Page.share],
        ["Misfit", "misfit", d3.format("+.2f")],
      ], 8);
      Page.noteOmitted(view.body);
    },
  });
})();
