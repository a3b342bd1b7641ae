package dev.winnow.observation;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.base.StoredFile;
import dev.winnow.base.Text;
import dev.winnow.cf.field.Horizontal;
import dev.winnow.cf.field.Role;
import dev.winnow.cf.field.SpatialMeans;
import dev.winnow.cf.file.CellMethod;
import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.file.Variable;
import dev.winnow.cf.file.formats.ArrayFormats;
import dev.winnow.cf.format.FileFormats;
import dev.winnow.cf.grid.Position;
import dev.winnow.cf.grid.ProjectedGrid;
import dev.winnow.cf.grid.ZonalGrid;
import dev.winnow.cf.time.Calendar;
import dev.winnow.cf.units.Salinity;
import dev.winnow.observation.ObservedElements.Batch;
import dev.winnow.observation.ObservedElements.Source;
import dev.winnow.study.ObservationSet;
import dev.winnow.study.Reading.Station;
import dev.winnow.study.RecordFilter.Operand;
import dev.winnow.table.Table;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a NetCDF variable as records, one for each element that has a value. Stations, profiles,
 * tracks, swaths and grids differ only in the dimensions that their coordinates lie along.
 */
public final class FieldReader implements AutoCloseable {
  private final DataFile file;
  private final Location location;
  private final ObservationSet set;
  private final long recordsBefore;
  private final Sites sites;
  private final QualityFilter qualityFilter;
  private final ObservedElements elements;
  private final Map<Column, Source> sources = new EnumMap<>(Column.class);
  private final List<Source> operands = new ArrayList<>();
  private final List<VerticalColumn> levels = new ArrayList<>();
  private final @Nullable FieldTimes times;
  private final ElementLabels siteNames;
  private final RecordFrame frame;
  private final boolean placedByGrid;

  private FieldReader(
      DataFile file,
      Location location,
      ObservationSet set,
      long before,
      boolean alone,
      Sites sites,
      QualityFilter qualityFilter)
      throws IOException {
    this.file = file;
    this.location = location;
    this.set = set;
    this.recordsBefore = before;
    this.sites = sites;
    this.qualityFilter = qualityFilter;
    Variable variable = numeric(variable(file, set.value(), set.key("value")), "value");
    DimensionPicks picks = new DimensionPicks(file, variable, set);
    elements = new ObservedElements(file, variable, picks.indices());
    FieldRoles roles = new FieldRoles(elements, set);
    // An area mean may keep one latitude and longitude, which are no place.
    Predicate<Variable> isPlace = one -> one.size() > 1 || !SpatialMeans.isOverArea(file);
    Variable lat = roles.position("lat", Role.LATITUDE).filter(isPlace).orElse(null);
    Variable lon = roles.position("lon", Role.LONGITUDE).filter(isPlace).orElse(null);
    Variable site = roles.site().orElse(null);
    times = FieldTimes.of(elements, roles, set).orElse(null);
    Variable time = times == null ? null : times.variable();
    Gridding gridding = new Gridding(elements, lat, lon, time, site);
    Horizontal grid = gridding.grid(set).orElse(null);
    Map<Column, Variable> vertical = roles.levels(lat, time);
    requireExplained(
        Stream.concat(Stream.of(lat, lon, time, site), vertical.values().stream()), grid, picks);

    placedByGrid = isPlacedByProjection(grid);
    addDegrees(Column.LAT, placedByGrid ? null : lat, 90);
    addDegrees(Column.LON, placedByGrid || isZonal(grid) ? null : lon, 720);
    vertical.forEach(this::addLevel);
    roles.named("error").ifPresent(error -> add(Column.ERROR, error));
    if (grid != null) {
      roles.areas().ifPresent(areas -> add(Column.AREA, areas));
    }
    for (Operand operand : qualityFilter.operands()) {
      operands.add(new Flags(elements, roles, set.key("keep")).source(operand));
    }
    siteNames = site == null ? unnamedSites(gridding, grid) : ElementLabels.of(elements, site);
    frame =
        new RecordFrame(
            times == null ? Calendar.PROLEPTIC_GREGORIAN : times.calendar(),
            units(variable, set),
            grid == null ? null : gridding.cells(grid, before),
            times == null ? CellMethod.UNSTATED : times.method(),
            times == null ? null : times.climatology(),
            alone && time != null && time.size() == 1,
            Stream.of(lat, lon, site, grid).allMatch(Objects::isNull) && !sites.givesPositions());
  }

  /** What is named as a latitude may be measured about a rotated pole. */
  private static boolean isPlacedByProjection(@Nullable Horizontal grid) {
    return grid != null
        && grid.grid() instanceof ProjectedGrid map
        && map.located() == null
        && map.projection() != null;
  }

  private static boolean isZonal(@Nullable Horizontal grid) {
    return grid != null && grid.grid() instanceof ZonalGrid;
  }

  private static @Nullable String units(Variable variable, ObservationSet set) {
    String description = variable.text("standard_name") + variable.text("long_name");
    String units = Salinity.clarify(variable.text("units"), description);
    return set.units() != null || units.isEmpty() ? set.units() : units;
  }

  /** Returns whether a file is named or starts as NetCDF is. */
  public static boolean isNetcdf(Storage storage, StoredFile file) {
    try {
      return ArrayFormats.holdsArrays(storage, file);
    } catch (IOException e) {
      throw unreadable(file.toString(), e);
    }
  }

  /** Opens a file by itself; {@code recordsBefore} numbers are taken by the files before it. */
  public static FieldReader open(
      Storage storage, ObservationSet set, StoredFile file, long recordsBefore) {
    Sites sites = new Sites(new Table.Source(storage, set.reading().format(), warning -> {}), set);
    return open(
        storage, set, file, recordsBefore, recordsBefore == 0, sites, new QualityFilter(set));
  }

  static FieldReader open(
      Storage storage,
      ObservationSet set,
      StoredFile file,
      long before,
      boolean alone,
      Sites sites,
      QualityFilter qualityFilter) {
    try {
      DataFile data = FileFormats.open(storage, file);
      try {
        return new FieldReader(data, file.location(), set, before, alone, sites, qualityFilter);
      } catch (IOException | RuntimeException e) {
        data.close();
        throw e;
      }
    } catch (IOException e) {
      throw unreadable(file.toString(), e);
    }
  }

  public RecordFrame frame() {
    return frame;
  }

  /** Returns why records that are instants for want of bounds may be means, if they may. */
  Optional<String> whyMeans() {
    return times == null ? Optional.empty() : times.whyMeans();
  }

  /** Hands on the records in blocks, and returns how many record numbers the file takes up. */
  public long read(int blockSize, Consumer<Records> sink) {
    RecordDraft draft =
        new RecordDraft(layout(), blockSize, VerticalColumn.addingDepths(levels, sink));
    try {
      long first = 0;
      while (first < elements.size()) {
        first += read(elements.batch(first), recordsBefore + first + 1, draft);
      }
    } catch (IOException e) {
      throw unreadable(file.name(), e);
    }
    levels.forEach(VerticalColumn::finish);
    draft.flush();
    return elements.size();
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException e) {
      throw new UncheckedIOException("cannot close " + file.name(), e);
    }
  }

  private int read(Batch batch, long firstNumber, RecordDraft draft) throws IOException {
    double[] observed = batch.observed();
    IntFunction<String> names = siteNames.over(batch);
    List<IntConsumer> steps = steps(batch, firstNumber, names, draft);
    List<IntToDoubleFunction> tested = new ArrayList<>();
    for (Source operand : operands) {
      tested.add(operand.over(batch));
    }
    double[] flags = new double[tested.size()];
    for (int i = 0; i < observed.length; i++) {
      if (Double.isFinite(observed[i])) {
        for (int f = 0; f < flags.length; f++) {
          flags[f] = tested.get(f).applyAsDouble(i);
        }
        draft.set(Column.OBSERVED, qualityFilter.keeps(flags) ? observed[i] : Double.NaN);
        for (IntConsumer step : steps) {
          step.accept(i);
        }
        draft.add(firstNumber + i, names.apply(i));
      }
    }
    return observed.length;
  }

  /** Returns what fills in the rest of the draft for one of a batch's elements. */
  private List<IntConsumer> steps(
      Batch batch, long firstNumber, IntFunction<String> names, RecordDraft draft)
      throws IOException {
    List<IntConsumer> steps = new ArrayList<>();
    IntFunction<Station> stations =
        isPlacedByStudy()
            ? i -> sites.find(names.apply(i), false, location)
            : i -> set.reading().station();
    if (isPlacedByStudy()) {
      steps.add(
          i -> {
            Station station = stations.apply(i);
            draft.set(Column.LAT, station.lat());
            draft.set(Column.LON, station.lon());
          });
    }
    for (Map.Entry<Column, Source> source : sources.entrySet()) {
      Column column = source.getKey();
      IntToDoubleFunction values = source.getValue().over(batch);
      steps.add(i -> draft.set(column, values.applyAsDouble(i)));
    }
    if (times != null) {
      steps.add(times.over(batch, i -> stations.apply(i).utcOffset(), draft));
    }
    RecordFrame.Cells cells = frame.cells();
    if (cells != null && placedByGrid) {
      steps.add(
          i -> {
            Optional<Position> centre = cells.centre(firstNumber + i);
            draft.set(Column.LAT, centre.map(Position::lat).orElse(Double.NaN));
            draft.set(Column.LON, centre.map(Position::lon).orElse(Double.NaN));
          });
    }
    if (cells != null && !sources.containsKey(Column.AREA)) {
      steps.add(i -> draft.set(Column.AREA, cells.area(firstNumber + i)));
    }
    return steps;
  }

  private Set<Column> layout() {
    Set<Column> layout = EnumSet.of(Column.OBSERVED);
    layout.addAll(sources.keySet());
    if (isPlacedByStudy() || placedByGrid) {
      layout.addAll(List.of(Column.LAT, Column.LON));
    }
    if (times != null) {
      layout.add(Column.TIME);
      layout.addAll(times.areIntervals() ? List.of(Column.START, Column.END) : List.of());
    }
    if (frame.cells() != null) {
      layout.add(Column.AREA);
    }
    return layout;
  }

  private boolean isPlacedByStudy() {
    return sites.givesPositions()
        && frame.cells() == null
        && !sources.keySet().containsAll(List.of(Column.LAT, Column.LON));
  }

  private ElementLabels unnamedSites(Gridding gridding, @Nullable Horizontal grid) {
    Variable lat = gridding.lat();
    Variable lon = gridding.lon();
    boolean stations = grid == null && gridding.areStations();
    boolean one = grid == null && (lat == null || lat.size() == 1);
    String name = one ? sites.nameOf(location, "") : set.reading().station().name();
    return name.isEmpty() && stations && lat != null && lon != null
        ? ElementLabels.ofPositions(elements, lat, lon)
        : batch -> i -> name;
  }

  private void add(Column column, Variable other) {
    sources.put(column, elements.values(numeric(other, "columns." + column.key())));
  }

  /** A position that is off the globe is a fill value that the file does not declare. */
  private void addDegrees(Column column, @Nullable Variable other, double most) {
    if (other != null) {
      Source stored = elements.values(numeric(other, "columns." + column.key()));
      double scale = Role.degreesPerUnit(other);
      sources.put(
          column,
          stored.map(value -> Math.abs(value * scale) <= most ? value * scale : Double.NaN));
    }
  }

  private void addLevel(Column column, Variable other) {
    VerticalColumn level = VerticalColumn.of(set, column, file, other);
    levels.add(level);
    String opposite = column == Column.DEPTH ? "up" : "down";
    int sign =
        column != Column.PRESSURE && other.text("positive").equalsIgnoreCase(opposite) ? -1 : 1;
    Source stored = elements.values(numeric(other, "columns." + column.key()));
    sources.put(column, stored.map(value -> sign * level.convert(value)));
  }

  private void requireExplained(
      Stream<@Nullable Variable> coordinates, @Nullable Horizontal grid, DimensionPicks picks)
      throws IOException {
    Set<String> explained = new HashSet<>();
    coordinates.filter(Objects::nonNull).forEach(other -> explained.addAll(elements.spanOf(other)));
    Variable variable = elements.variable();
    for (int d = 0; d < variable.rank(); d++) {
      String name = variable.dimensions().get(d);
      boolean gridded = grid != null && (d == grid.row() || d == grid.column());
      if (elements.length(d) > 1 && !gridded && !explained.contains(name)) {
        List<String> labels = picks.labels(name);
        throw new InputException(
            place(file, variable),
            Text.format(
                "its dimension %s (%s) is not a time, place or level.", name, Text.list(labels)),
            Text.format(
                "Pick from it with %s: {%s: %s}, or name its coordinate in %s.",
                set.key("at"), name, labels.get(0), set.key("columns")));
      }
    }
  }

  private Variable numeric(Variable variable, String setting) {
    if (!variable.type().isNumber()) {
      throw new InputException(
          place(file, variable),
          "it does not hold numbers.",
          "Name a numeric variable in " + set.key(setting) + ".");
    }
    return variable;
  }

  static Variable variable(DataFile file, String name, String key) {
    Variable variable = file.variables().get(name);
    if (variable == null) {
      throw new InputException(
          file.name(),
          "there is no variable " + name + ". It has " + Text.list(file.variables().keySet()) + ".",
          Text.suggestion(name, file.variables().keySet()) + "Name one of them in " + key + ".");
    }
    return variable;
  }

  static String place(DataFile file, Variable variable) {
    return file.name() + ", variable " + variable.name();
  }

  static InputException unreadable(String file, IOException cause) {
    return new InputException(file, cause.getMessage() + ".", "Replace it with a sound copy.");
  }
}
