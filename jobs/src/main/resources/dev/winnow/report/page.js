/* exported Page */

/**
 * The page: its data, the chosen wave, and the sections that draw them. Whatever came from a user's
 * files is only ever set as text.
 */
const Page = (() => {
  const data = JSON.parse(document.getElementById("data").textContent);
  const sections = [];

  /** Returns a table's rows as objects. */
  function rows(grid) {
    grid.objects = grid.objects ||
      grid.rows.map((row) => Object.fromEntries(grid.columns.map((name, c) => [name, row[c]])));
    return grid.objects;
  }

  const waves = rows(data.waves);
  const own = (map, key) => (Object.prototype.hasOwnProperty.call(map, key) ? map[key] : "");
  const labelled = (name, units) => (units && units !== "1" ? `${name} (${units})` : name);

  function number(value, digits = 4) {
    if (value === null || Number.isNaN(value)) return "";
    const size = Math.abs(value);
    return size !== 0 && (size < 1e-4 || size >= 1e7)
      ? d3.format(`.${digits - 1}~e`)(value)
      : d3.format(`.${Math.max(digits, Math.ceil(Math.log10(size + 1)))}~r`)(value);
  }

  const page = {
    data,
    rows,
    waves,
    number,
    wave: data.opening,
    /** The parameters that are tuned, by name. */
    parameters: new Map(data.parameters.filter((one) => one.fixed === null && one.same_as === null)
      .map((one) => [one.name, one])),
    /** Formats a parameter's value, which for a choice is its place in the list. */
    value: (one, value, digits) => (one.choices.length && value !== null ? one.choices[value] : number(value, digits)),
    /** Returns a table's cell as such a value. */
    position(name, cell) {
      const { choices } = page.parameters.get(name);
      return choices.length ? choices.indexOf(cell) : cell;
    },
    /** Returns the least and greatest value that an output's target accepts, or null if it has none. */
    bounds({ target, at_least: low, at_most: high }) {
      if (target !== null) return [target, target];
      return low === null && high === null ? null : [low === null ? -Infinity : low, high === null ? Infinity : high];
    },
    /** Returns an output's target in words. */
    target(output, format) {
      if (output.at_least === null && output.at_most === null) return format(output.target);
      if (output.at_least === null) return `at most ${format(output.at_most)}`;
      return output.at_most === null
        ? `at least ${format(output.at_least)}` : `${format(output.at_least)} to ${format(output.at_most)}`;
    },
    share(value) {
      if (value === null) return "";
      return value > 0 && value < 1e-5 ? number(value, 3) : `${number(100 * value, 3)}%`;
    },
    /** Formats a value with enough digits to show a difference of the given size. */
    precise: (value, step) => number(
      value, Math.max(3, Math.min(8, 2 + Math.ceil(Math.log10(Math.abs(value / step)) || 0)))),
    count: (n, noun) => `${d3.format(",")(n)} ${noun}${n === 1 ? "" : "s"}`,
    name: (output) => [output.metric, output.site, output.part].filter(Boolean).join("/"),
    units: (kind, name) => own(data.units[kind], name),
    label: (kind, name) => labelled(kind === "sets" ? own(data.units.quantities, name) : name, page.units(kind, name)),
    /** Returns a wave's outputs, those most worth seeing first. */
    outputs: (wave = page.wave) => rows(data.outputs[wave - 1].rows),
    note: (parent, text) => parent.append("p").attr("class", "note").text(text),
    controls: (parent) => parent.append("div").attr("class", "controls"),

    /** Says so if the file holds only some of the wave's outputs. */
    noteOmitted(parent, held = page.outputs().length) {
      const total = data.outputs[page.wave - 1].total;
      if (held < total) {
        page.note(parent, `To stay small, this file holds ${d3.format(",")(held)} of the wave's ` +
          `${page.count(total, "output")} here: those that matter most. winnow export gives all.`);
      }
    },

    /** Adds a menu if there is a choice, and returns the option that the section has chosen. */
    choice(view, controls, label, options) {
      const chosen = options.includes(view.state[label]) ? view.state[label] : options[0];
      if (options.length > 1) {
        const menu = controls.append("label").text(`${label} `).append("select").attr("name", label);
        menu.selectAll("option").data(options).join("option").text(String);
        menu.property("selectedIndex", options.indexOf(chosen)).on("change", (event) => {
          view.state[label] = options[event.target.selectedIndex];
          view.redraw();
          view.body.selectAll("select").filter(function () { return this.name === label; })
            .each(function () { this.focus(); });
        });
      }
      return chosen;
    },

    /** Shows some of many items at a time, with a search and a menu of pages; returns those. */
    some(view, controls, items, size, nameOf) {
      if (items.length <= size) return items;
      const query = view.state.query || "";
      controls.append("input").attr("type", "search").attr("placeholder", "Search, then Enter")
        .attr("aria-label", "Search").property("value", query).on("change", (event) => {
          view.state.query = event.target.value;
          view.redraw();
        });
      const found = items.filter((item) => nameOf(item).toLowerCase().includes(query.toLowerCase()));
      const pages = d3.range(0, found.length, size)
        .map((from) => `${from + 1} to ${Math.min(found.length, from + size)} of ${found.length}`);
      const from = size * pages.indexOf(page.choice(view, controls, "Show", pages));
      return found.slice(from, from + size);
    },

    /** Shows text beside the pointer over some marks. The text may depend on the datum and event. */
    tip(marks, text) {
      const tooltip = document.getElementById("tooltip");
      marks.on("pointermove", (event, datum) => {
        tooltip.textContent = text(datum, event);
        tooltip.hidden = !tooltip.textContent;
        const left = Math.min(event.clientX + 14, innerWidth - tooltip.offsetWidth - 20);
        const top = Math.min(event.clientY + 14, innerHeight - tooltip.offsetHeight - 4);
        d3.select(tooltip).style("left", `${Math.max(0, left)}px`).style("top", `${top}px`);
      }).on("pointerleave", () => { tooltip.hidden = true; });
    },

    download(name, blob) {
      const link = document.createElement("a");
      link.href = URL.createObjectURL(blob);
      link.download = name;
      link.click();
      setTimeout(() => URL.revokeObjectURL(link.href), 60000);
    },

    /**
     * Adds a section: `id` names its data, `title` and `short` head it and its link, `applies(data)`
     * may leave it out, and `draw(view)` fills `view.body` from `view.data` for the chosen wave.
     * `view.state` outlasts a redraw.
     */
    section: (section) => sections.push(section),

    start() {
      const views = sections
        .filter((section) => !section.applies || section.applies(data.sections[section.id]))
        .map(open);
      const redraw = () => views.forEach((view) => view.redraw());
      if (waves.length > 1) {
        const menu = d3.select("#wave-control").append("label").text("Wave ")
          .append("select").attr("id", "wave");
        menu.selectAll("option").data(waves).join("option").text((wave) => wave.wave);
        menu.property("value", page.wave).on("change", (event) => {
          page.wave = Number(event.target.value);
          redraw();
        });
      }
      redraw();
      let width = innerWidth;
      addEventListener("resize", () => {
        if (width !== innerWidth) redraw();
        width = innerWidth;
      });
    },
  };

  function open(section) {
    const element = d3.select("main").append("section").attr("id", section.id);
    element.append("h2").text(section.title);
    d3.select("nav").append("a").attr("href", `#${section.id}`).text(section.short);
    const view = { body: element.append("div"), data: data.sections[section.id], state: {} };
    view.redraw = () => {
      // The height is held meanwhile, or the page would jump.
      view.body.style("min-height", `${view.body.node().offsetHeight}px`);
      view.body.node().replaceChildren();
      view.width = view.body.node().clientWidth;
      section.draw(view);
      view.body.style("min-height", null);
    };
    return view;
  }

  return page;
})();
