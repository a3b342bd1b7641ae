/* exported Table */

/** Tables that can be sorted, searched and saved. */
const Table = (() => {
  /** As in Winnow's own CSV, an apostrophe keeps a spreadsheet from running a name as a formula. */
  function cell(value) {
    if (typeof value !== "string") return value;
    const isNumber = /^[-+]?\d*\.?\d+(e[-+]?\d+)?$/i.test(value);
    return /^'*\s*[-=+@]/.test(value) && !isNumber ? `'${value}` : value;
  }

  const compare = (a, b) => (typeof a === "number" ? a - b : a.localeCompare(b, "en", { numeric: true }));

  /** Empty cells come last in either direction. */
  function sorted(rows, column, direction) {
    const [full, empty] = [true, false].map((wanted) =>
      rows.filter((row) => (column.value(row) !== null && column.value(row) !== "") === wanted));
    return full.sort((a, b) => direction * compare(column.value(a), column.value(b))).concat(empty);
  }

  /**
   * Adds a table. A column is [title, value, format]: the value is a key of the rows or a function
   * of one, and numbers have a format.
   */
  function add(parent, name, rows, given, size = 12) {
    const columns = given.map(([title, value, format]) => ({
      title, format, value: typeof value === "function" ? value : (row) => row[value],
    }));
    const shown = (row, column) => (column.format ? column.format(column.value(row), row) : column.value(row));
    const state = { ordered: rows, query: "", from: 0, column: null, direction: 1 };
    const found = () => state.ordered.filter((row) => !state.query ||
      columns.some((column) => String(shown(row, column)).toLowerCase().includes(state.query)));

    const whole = parent.append("div").attr("data-table", name);
    const table = whole.append("div").attr("class", "scroll").append("table");
    const heads = table.append("thead").append("tr").selectAll("th").data(columns).join("th")
      .attr("tabindex", 0).classed("number", (column) => column.format).text((column) => column.title);
    const body = table.append("tbody");
    const controls = Page.controls(whole);
    const search = controls.append("input").attr("type", "search").attr("placeholder", "Search")
      .attr("aria-label", "Search the table");
    const [back, on] = ["Previous", "Next"].map((label) => controls.append("button").text(label));
    const place = controls.append("span").attr("class", "note");
    if (rows.length <= size) [back, on, place].forEach((control) => control.remove());
    if (rows.length <= 5) search.remove();

    function update(change) {
      Object.assign(state, { from: 0 }, change);
      const all = found();
      const some = all.slice(state.from, state.from + size);
      body.selectAll("tr").data(some).join("tr")
        .selectAll("td").data((row) => columns.map((column) => [row, column])).join("td")
        .classed("number", ([, column]) => column.format).text(([row, column]) => shown(row, column));
      heads.attr("aria-sort", (column) =>
        (column === state.column ? ["descending", "ascending"][(state.direction + 1) / 2] : null));
      place.text(
        `${Math.min(all.length, state.from + 1)} to ${state.from + some.length} of ${d3.format(",")(all.length)}`);
      back.property("disabled", state.from === 0);
      on.property("disabled", state.from + size >= all.length);
    }

    heads.on("click keydown", (event, column) => {
      if (event.type === "keydown" && event.key !== "Enter") return;
      const direction = column === state.column ? -state.direction : 1;
      update({ column, direction, ordered: sorted(rows, column, direction) });
    });
    search.on("input", (event) => update({ query: event.target.value.toLowerCase() }));
    back.on("click", () => update({ from: state.from - size }));
    on.on("click", () => update({ from: state.from + size }));
    controls.append("button").text("CSV").on("click", () => {
      const lines = [columns.map((column) => column.title),
        ...found().map((row) => columns.map((column) => column.value(row)))];
      const csv = d3.csvFormatRows(lines.map((line) => line.map(cell)));
      Page.download(`${name}.csv`, new Blob([`\ufeff${csv}\n`], { type: "text/csv" }));
    });
    update({});
  }

  const number = (value) => Page.number(value);
  const whole = (value) => (value === null ? "" : d3.format(",")(value));

  /** Returns a parameter's value as a cell: a number, or a choice's text. */
  const parameterCell = (one, value) => (one.choices.length && value !== null ? one.choices[value] : value);
  const numberOrText = (value) => (typeof value === "string" ? value : number(value));

  return { add, number, whole, parameterCell, numberOrText };
})();
