package dev.winnow.observation;

import dev.winnow.base.InputException;
import dev.winnow.base.Warnings;
import dev.winnow.study.ObservationSet;
import dev.winnow.study.Reading.Station;
import dev.winnow.study.RecordFilter.Operand;
import dev.winnow.table.Degrees;
import dev.winnow.table.Degrees.Axis;
import dev.winnow.table.Row;
import dev.winnow.table.Table;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Reads a table as records: one for each row. */
final class TableRecords {
  private final RecordTableFile file;
  private final Table table;
  private final ObservationSet set;
  private final Sites sites;
  private final QualityFilter qualityFilter;
  private final Warnings warnings;
  private final TableRoles roles;
  private final Set<Column> layout = EnumSet.of(Column.OBSERVED);
  private final List<Source> sources = new ArrayList<>();
  private final List<VerticalColumn> levels = new ArrayList<>();
  private final List<ToDoubleFunction<Row>> operands;
  private final double[] flags;
  private final OptionalInt siteColumn;
  private final String fileSite;
  private final boolean placed;
  private final @Nullable RowTimes times;

  private RecordFrame frame = RecordFrame.ofPoints(null);
  private String site = "";
  private Station station = Station.UNKNOWN;
  private long count;

  private record Source(Column column, ToDoubleFunction<Row> reader) {}

  /** Finds the table's columns. */
  TableRecords(
      RecordTableFile file,
      ObservationSet set,
      Sites sites,
      QualityFilter qualityFilter,
      Warnings warnings) {
    this.file = file;
    this.table = file.table();
    this.set = set;
    this.sites = sites;
    this.qualityFilter = qualityFilter;
    this.warnings = warnings;
    if (!set.reading().at().isEmpty()) {
      throw new InputException(
          file.file().toString(),
          "a table has no dimensions for " + set.key("at") + " to pick from.",
          "Choose its rows with " + set.key("keep") + ".");
    }
    int observed =
        table.require(set.value(), "Name the observed values' column in " + set.key("value") + ".");
    roles = new TableRoles(table, file.network(), set, observed);
    operands = qualityFilter.operands().stream().map(this::operand).toList();
    flags = new double[operands.size()];
    siteColumn = roles.find("site");
    Station own = file.network().station();
    fileSite = siteColumn.isPresent() ? "" : sites.nameOf(file.file(), own.name());
    placed = findPosition(own);
    if (sites.givesPositions()) {
      layout.addAll(List.of(Column.LAT, Column.LON));
    }
    times = TableTimes.of(roles, warnings).orElse(null);
    if (times != null) {
      layout.addAll(List.of(Column.TIME, Column.START, Column.END));
    }
    findLevels();
    roles.findErrors(warnings).ifPresent(this::addErrors);
  }

  private void addErrors(int column) {
    String units = Objects.requireNonNullElse(set.units(), table.units(roles.observed()));
    ErrorColumn errors = new ErrorColumn(table, column, roles.observed(), units, warnings);
    add(Column.ERROR, row -> finite(errors.sd(row)));
  }

  /** Returns the frame, which is known once the first row has been read. */
  RecordFrame frame() {
    return frame;
  }

  /** Hands on the records in blocks, numbered after so many earlier ones; returns their count. */
  long read(long recordsBefore, int blockSize, Consumer<Records> sink) {
    RecordDraft draft =
        new RecordDraft(layout, blockSize, VerticalColumn.addingDepths(levels, sink));
    table.forEach(
        row -> {
          fill(row, draft);
          draft.add(recordsBefore + ++count, site);
        });
    levels.forEach(VerticalColumn::finish);
    draft.flush();
    return count;
  }

  private void fill(Row row, RecordDraft draft) {
    if (count == 0) {
      frame = RecordFrame.ofPoints(set.units() == null ? units(row) : set.units());
      if (frame.units() == null) {
        roles.reportUnreadUnits(warnings);
      }
    }
    String name = siteColumn.isPresent() ? row.text(siteColumn) : fileSite;
    if (count == 0 || !name.equals(site)) {
      siteColumn.ifPresent(row::refuseTotal);
      site = name;
      station = sites.find(name, placed, file.file());
    }
    double observed = finite(row.value(roles.observed()));
    draft.set(Column.OBSERVED, Double.isNaN(observed) || isKept(row) ? observed : Double.NaN);
    draft.set(Column.LAT, station.lat());
    draft.set(Column.LON, station.lon());
    for (Source source : sources) {
      draft.set(source.column(), source.reader().applyAsDouble(row));
    }
    if (times != null) {
      times.fill(row, station.utcOffset(), draft);
    }
  }

  private boolean isKept(Row row) {
    for (int f = 0; f < flags.length; f++) {
      flags[f] = operands.get(f).applyAsDouble(row);
    }
    return qualityFilter.keeps(flags);
  }

  private ToDoubleFunction<Row> operand(Operand operand) {
    int column = table.require(operand.name(), "Correct " + set.key("keep") + ".");
    String word = operand.word();
    return word == null
        ? row -> operand.of(row.value(column))
        : row -> row.text(column).equals(word) ? 1 : 0;
  }

  private @Nullable String units(Row first) {
    String heading = table.names().get(roles.observed());
    String own = table.units(roles.observed());
    // A remark such as [440nm] says where in the spectrum, not in what units.
    boolean unknown = own.isEmpty() || own.matches("[\\d.]+ ?(nm|[uµμ]m)");
    return file.network().units(heading, first).orElse(unknown ? null : own);
  }

  /** Returns whether the file gives positions. */
  private boolean findPosition(Station own) {
    OptionalInt lat = roles.findDegrees("lat");
    OptionalInt lon = roles.findDegrees("lon");
    lat.ifPresent(c -> addDegrees(Column.LAT, c, Axis.LATITUDE, 90));
    lon.ifPresent(c -> addDegrees(Column.LON, c, Axis.LONGITUDE, 720));
    if (lat.isEmpty() && lon.isEmpty() && own.isPlaced()) {
      add(Column.LAT, row -> own.lat());
      add(Column.LON, row -> own.lon());
    }
    return layout.contains(Column.LAT) && layout.contains(Column.LON);
  }

  private void findLevels() {
    boolean named = roles.isNamed("pressure", "height", "depth");
    for (Column column : VerticalColumn.COLUMNS) {
      if (!named || roles.isNamed(column.key())) {
        roles.find(column.key()).ifPresent(c -> addLevel(column, c));
      }
    }
  }

  private void addLevel(Column column, int index) {
    String heading = table.names().get(index);
    String suffix = heading.substring(heading.lastIndexOf('_') + 1);
    String units = table.units(index);
    if (units.isEmpty() && heading.matches("(?i).+_([hk]?pa|mb|[md]bar|[ckm]?m)")) {
      units = suffix;
    }
    VerticalColumn level =
        new VerticalColumn(set, column, units, table.place() + ", column " + heading);
    levels.add(level);
    add(column, row -> level.convert(finite(row.value(index))));
  }

  private void add(Column column, ToDoubleFunction<Row> reader) {
    layout.add(column);
    sources.add(new Source(column, reader));
  }

  private static double finite(double value) {
    return Double.isFinite(value) ? value : Double.NaN;
  }

  private void addDegrees(Column role, int column, Axis axis, double most) {
    Degrees degrees = new Degrees(table, column, axis);
    add(
        role,
        row -> {
          double value = degrees.read(row);
          if (Math.abs(value) > most) {
            throw row.error(
                column,
                "which is not a " + axis.noun() + " in degrees",
                "Correct it, or name the right column in "
                    + set.key("columns." + role.key())
                    + ".");
          }
          return value;
        });
  }
}
