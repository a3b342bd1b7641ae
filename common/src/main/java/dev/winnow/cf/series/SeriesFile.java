package dev.winnow.cf.series;

import dev.winnow.base.InputException;
import dev.winnow.base.Storage;
import dev.winnow.base.StoredFile;
import dev.winnow.cf.file.ContiguousRuns;
import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.file.FileBytes;
import dev.winnow.cf.file.FileFormat;
import dev.winnow.cf.file.Slab;
import dev.winnow.cf.file.Variable;
import dev.winnow.cf.file.Variable.Attribute;
import dev.winnow.cf.file.VariableMap;
import dev.winnow.cf.series.TableClock.Period;
import dev.winnow.cf.time.Calendar;
import dev.winnow.study.TableFormat;
import dev.winnow.table.Degrees;
import dev.winnow.table.Row;
import dev.winnow.table.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A site model's text table, seen as a file with a time dimension and a variable for each column.
 * Opening it reads its times; a column is read when it is first asked for.
 */
public final class SeriesFile implements DataFile {
  private static final String TIME = "time";
  private static final String BOUNDS = "time_bounds";
  private static final Pattern REMARK = Pattern.compile("(?<=.)[ _]*[(\\[].*[)\\]]$");

  private final Table table;
  private final TableClock clock;
  private final VariableMap variables = new VariableMap();
  private final Map<String, Integer> columns = new HashMap<>();
  private final Map<String, double[]> values = new HashMap<>();

  /** The line under the header, if it has no time and units that the table does not know. */
  private @Nullable Row unitsRow;

  private @Nullable Row firstRow;

  private SeriesFile(Table table, TableClock clock) throws IOException {
    this.table = table;
    this.clock = clock;
    int rows = readTimes();
    List<String> bare =
        table.names().stream().map(heading -> REMARK.matcher(heading).replaceFirst("")).toList();
    for (int c = 0; c < bare.size(); c++) {
      String name = (Collections.frequency(bare, bare.get(c)) > 1 ? table.names() : bare).get(c);
      if (!clock.columns().contains(c) && !name.isEmpty() && !name.equals(TIME)) {
        addColumn(name, c, units(c), rows);
      }
    }
  }

  /** A fault in the table is damage to one member's file, and no reason to stop the others. */
  static DataFile open(Storage storage, StoredFile file, TableFormat format) throws IOException {
    try {
      Table table = table(storage, file, format);
      Optional<TableClock> clock = TableClock.find(table);
      if (clock.isEmpty()) {
        throw new IOException(
            "it is not NetCDF, and as a table it has no column named time, date or year");
      }
      return new SeriesFile(table, clock.get());
    } catch (InputException e) {
      throw damaged(e);
    }
  }

  /** Returns whether a file is named as a table and, unlike a log, has a column of dates. */
  public static boolean isSeries(Storage storage, StoredFile file) {
    if (!file.location().fileName().matches("(?i).*\\.(csv|tsv|txt|dat|out)(\\.gz)?")) {
      return false;
    }
    List<String> stamps = new ArrayList<>();
    try {
      Table table = table(storage, file, TableFormat.DETECT);
      TableClock clock = TableClock.find(table).orElse(null);
      if (clock == null || !clock.units().equals(TableClock.SECONDS)) {
        return clock != null;
      }
      table.forEachWhile(
          row -> {
            stamps.add(row.text(clock.columns().get(0)));
            return stamps.size() < 2;
          });
    } catch (InputException e) {
      // A series that breaks off is still its member's output, and will fail that member.
      return hasDate(stamps);
    }
    return hasDate(stamps);
  }

  private static boolean hasDate(List<String> stamps) {
    return stamps.stream().anyMatch(text -> text.matches("(?!\\d*\\.\\d+$).*\\d{4}.*"));
  }

  private static Table table(Storage storage, StoredFile file, TableFormat format) {
    return new Table.Source(storage, format, warning -> {})
        .open(file.location(), TableClock.HEADINGS);
  }

  private int readTimes() throws IOException {
    DoubleStream.Builder stamps = DoubleStream.builder();
    DoubleStream.Builder stated = DoubleStream.builder();
    Set<Period> periods = new HashSet<>();
    ToDoubleFunction<Row> end = clock.end();
    table.forEach(
        row -> {
          if (firstRow == null && unitsRow == null && isUnits(row)) {
            unitsRow = row;
            return;
          }
          firstRow = firstRow == null ? row : firstRow;
          double start = clock.start().applyAsDouble(row);
          if (Double.isNaN(start)) {
            throw row.error("this row has no time.", "Fill it in, or remove the row.");
          }
          Period period = clock.period(row);
          periods.add(period);
          stamps.add(start);
          stated.add(start).add(end == null ? period.end(start) : end.applyAsDouble(row));
        });
    double[] times = stamps.build().toArray();
    if (times.length == 0) {
      throw new IOException("it has no rows");
    }
    double[] bounds = stated.build().toArray();
    Map<String, Attribute> attributes = new HashMap<>();
    attributes.put("standard_name", Attribute.of(TIME));
    attributes.put("units", Attribute.of(clock.units()));
    if (clock.units().equals(TableClock.SECONDS)) {
      attributes.put("calendar", Attribute.of(Calendar.PROLEPTIC_GREGORIAN.cfName()));
      attributes.put(SPELLED_DATES, Attribute.of("true"));
    }
    if (end != null || (periods.size() == 1 && abut(bounds))) {
      attributes.put("bounds", Attribute.of(BOUNDS));
      add(BOUNDS, List.of(TIME, "ends"), new int[] {times.length, 2}, Map.of());
      values.put(BOUNDS, bounds);
    }
    add(TIME, List.of(TIME), new int[] {times.length}, attributes);
    values.put(TIME, times);
    return times.length;
  }

  /** Dates a week apart do not say what they are means over, so they stay instants. */
  private static boolean abut(double[] bounds) {
    boolean meet = bounds.length == 2;
    for (int i = 2; i < bounds.length; i += 2) {
      if (bounds[i] > bounds[i - 2] && bounds[i] < bounds[i - 1]) {
        return false;
      }
      meet |= bounds[i] == bounds[i - 1] || bounds[i + 1] == bounds[i - 2];
    }
    return meet && bounds[1] > bounds[0];
  }

  private boolean isUnits(Row row) {
    return IntStream.range(0, table.names().size())
        .noneMatch(c -> row.text(c).matches("(?!1$)[-+.]?\\d[-+\\d.,:/ eET]*"));
  }

  private String units(int column) {
    return unitsRow == null || !table.units(column).isEmpty()
        ? table.units(column)
        : unitsRow.text(column).replaceFirst("^[(\\[](.*)[)\\]]$", "$1");
  }

  private void addColumn(String name, int column, String units, int rows) throws IOException {
    if (columns.put(name, column) != null) {
      throw new IOException("two of its columns are named " + name);
    }
    Row first = Objects.requireNonNull(firstRow);
    if (!first.isMissing(column) && first.text(column).matches("(?i)(?!inf)\\p{L}.*")) {
      return;
    }
    Degrees.Axis axis = axis(name);
    String degrees = axis == Degrees.Axis.LATITUDE ? "degrees_north" : "degrees_east";
    Map<String, Attribute> attributes =
        Map.of("units", Attribute.of(axis == null || units.isEmpty() ? units : degrees));
    // A site's position, repeated on each row, is not a coordinate along time.
    if (axis != null && Arrays.stream(column(name)).distinct().count() == 1) {
      add(name, List.of(), new int[0], attributes);
    } else {
      add(name, List.of(TIME), new int[] {rows}, attributes);
    }
  }

  private void add(
      String name, List<String> dimensions, int[] shape, Map<String, Attribute> attributes) {
    variables.add(
        new Variable(name, Variable.Type.DOUBLE, dimensions, shape, attributes),
        columns.containsKey(name) ? table.names().get(columns.get(name)) : name,
        name.toLowerCase(Locale.ROOT),
        name.toUpperCase(Locale.ROOT));
  }

  private double[] column(String name) throws IOException {
    double[] known = values.get(name);
    if (known != null) {
      return known;
    }
    int column = Objects.requireNonNull(columns.get(name));
    long firstLine = Objects.requireNonNull(firstRow).line();
    DoubleStream.Builder cells = DoubleStream.builder();
    ToDoubleFunction<Row> reader = reader(name, column);
    try {
      table.forEach(
          row -> {
            if (row.line() >= firstLine) {
              cells.add(reader.applyAsDouble(row));
            }
          });
    } catch (InputException e) {
      throw damaged(e);
    }
    double[] read = cells.build().toArray();
    values.put(name, read);
    return read;
  }

  private ToDoubleFunction<Row> reader(String name, int column) {
    Degrees.Axis axis = axis(name);
    return axis == null ? row -> row.value(column) : new Degrees(table, column, axis)::read;
  }

  private static Degrees.@Nullable Axis axis(String name) {
    if (name.matches("(?i)lat(itude)?")) {
      return Degrees.Axis.LATITUDE;
    }
    return name.matches("(?i)lon(gitude)?") ? Degrees.Axis.LONGITUDE : null;
  }

  @Override
  public String name() {
    return table.file().toString();
  }

  @Override
  public Map<String, Variable> variables() {
    return variables;
  }

  @Override
  public double[] stored(Variable variable, Slab slab) throws IOException {
    double[] all = column(variable.name());
    double[] part = new double[(int) slab.size()];
    ContiguousRuns.forEach(
        slab,
        Slab.whole(variable.shape()),
        ContiguousRuns.strides(variable.shape(), 1),
        1,
        (from, to, count) -> System.arraycopy(all, (int) from, part, to, count));
    return part;
  }

  @Override
  public List<String> strings(Variable variable) throws IOException {
    throw new IOException(variable.name() + " does not hold text");
  }

  /** Has nothing to do, as the table is open only while it is being read. */
  @Override
  public void close() {}

  private static IOException damaged(InputException fault) {
    int line = fault.place().lastIndexOf("line ");
    String where = line < 0 ? "" : "at " + fault.place().substring(line) + ", ";
    return new IOException(
        where + fault.problem() + " " + fault.remedy().replaceFirst("\\.$", ""), fault);
  }

  /** Any text, which is taken for a series once no other format has recognised or claimed it. */
  public record Format() implements FileFormat {
    @Override
    public boolean recognises(FileBytes bytes) throws IOException {
      String start = bytes.signature(0, 64);
      return !start.isEmpty()
          && (claims(bytes.file().location().fileName())
              || start.matches("(?s)(\377\376|\376\377).*|[^\\x00-\\x08]+"));
    }

    @Override
    public boolean claims(String fileName) {
      return fileName.matches("(?i).*\\.(csv|tsv|txt)(\\.gz)?");
    }

    @Override
    public DataFile open(FileBytes bytes, Storage storage, TableFormat tables) throws IOException {
      bytes.close();
      return SeriesFile.open(storage, bytes.file(), tables);
    }
  }
}
