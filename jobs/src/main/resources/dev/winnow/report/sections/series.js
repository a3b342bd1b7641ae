(() => {
  const SEASONS = ["DJF", "MAM", "JJA", "SON"];
  const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
  const title = (name, site) => (site ? `${name}/${site}` : name);

  /** Returns where an output's part lies along time, the vertical or a meridian, and the rest of its name. */
  function locate(part) {
    const level = /^(?:(.*) )?(?:(-?[\d.]+)(?:hPa|m)-)?(-?[\d.]+(?:e-?\d+)?)(hPa|m)$/.exec(part);
    if (level) {
      const isPressure = level[4] === "hPa";
      const middle = (Number(level[2] ?? level[3]) + Number(level[3])) / 2;
      return { kind: isPressure ? "pressure" : "level (m)", at: middle * (isPressure ? 100 : 1), rest: level[1] };
    }
    const band = /^(?:(.*) )?(?:([\d.]+[NS])-)?([\d.]+[NS])$/.exec(part);
    if (band) {
      const north = (name) => parseFloat(name) * (name.endsWith("S") ? -1 : 1);
      return { kind: "latitude", at: (north(band[2] ?? band[3]) + north(band[3])) / 2, rest: band[1] };
    }
    const date = /^(?:(.*) )?(\d{4})(?:-(\d\d|DJF|MAM|JJA|SON)(?:-(\d\d))?)?$/.exec(part);
    if (date) {
      const month = SEASONS.includes(date[3]) ? 3 * SEASONS.indexOf(date[3]) : (date[3] || 7) - 1;
      const middle = new Date(0).setUTCFullYear(date[2], month, date[4] || (date[3] ? 15 : 1));
      return { kind: "time", at: middle / 1000, rest: date[1] };
    }
    const cycle = /^(?:(.*) )?(0[1-9]|1[012]|DJF|MAM|JJA|SON)$/.exec(part);
    const isSeason = cycle && SEASONS.includes(cycle[2]);
    return cycle &&
      { kind: isSeason ? "season" : "month", at: isSeason ? SEASONS.indexOf(cycle[2]) : cycle[2] - 1, rest: cycle[1] };
  }

  function ofOutputs(wave) {
    const placed = Page.outputs(wave).map((row) => ({ row, place: locate(row.part) })).filter((one) => one.place);
    return d3.groups(placed, ({ row, place }) => JSON.stringify([row.metric, row.site, place.rest, place.kind]))
      .filter(([, all]) => all.length > 1)
      .map(([id, all]) => ({
        id,
        title: Page.name({ ...all[0].row, part: all[0].place.rest }),
        label: Page.label("metrics", all[0].row.metric),
        kind: all[0].place.kind,
        points: d3.sort(all.map(({ row, place }) => (
          { at: place.at, observed: row.target, low: row.q05, median: row.q50, high: row.q95 })), (one) => one.at),
      }));
  }

  const ofRecords = (all) => all.map(({ set, site, axis, partial, envelope }) => ({
    id: JSON.stringify([set, site]),
    title: title(set, site) + (partial ? " (some records)" : ""),
    label: Page.label("sets", set),
    kind: axis,
    points: envelope.at.map((at, i) => (
      { at, observed: envelope.observed[i], low: envelope.low[i],
        median: envelope.median[i], high: envelope.high[i] })),
  }));

  function axisOf(kind, places) {
    const names = { month: MONTHS, season: SEASONS }[kind];
    const axis = Envelope.along(kind, places);
    if (!names) return { ...axis, upright: axis.upright || kind === "level (m)" };
    return { ...axis, values: [...new Set(places)], format: (at) => names[at], word: (at) => names[at] };
  }

  Page.section({
    id: "series",
    title: "Time series and profiles",
    short: "Series",
    applies: (data) => Page.waves.some(({ wave }) => data[wave - 1].length || ofOutputs(wave).length),
    draw(view) {
      const of = (wave) => [...ofRecords(view.data[wave - 1]), ...ofOutputs(wave)];
      const first = new Map(Page.wave > 1 ? of(1).map((series) => [series.id, series.points]) : []);
      const items = Page.some(view, Page.controls(view.body), of(Page.wave), 6, (series) => series.title);
      if (items.length === 0) {
        Page.note(view.body, `The file has none for wave ${Page.wave}.`);
        return;
      }
      Figure.panels(view, {
        name: "series",
        items,
        least: items.every((series) => axisOf(series.kind, [0, 1]).upright) ? 300 : 420,
        height: 250,
        key: Envelope.key(items.some((series) => first.has(series.id))),
        caption: "The members at the observed records, and metrics by time, level or latitude. A profile of records " +
          "is a mean over time, and a long series is averaged to 400 points. The best observed sites are here.",
      }, (panel, series, width, height) => {
        const earlier = first.get(series.id) || [];
        const axis = axisOf(series.kind, [...series.points, ...earlier].map((one) => one.at));
        Envelope.draw(panel, width, height, { ...series, axis, first: earlier });
      });
    },
  });
})();
