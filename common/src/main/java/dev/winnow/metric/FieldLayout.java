package dev.winnow.metric;

import dev.winnow.cf.time.Calendar;
import dev.winnow.cf.time.CalendarDate;
import dev.winnow.cf.write.Dimension;
import dev.winnow.cf.write.Dimension.Coordinate;
import dev.winnow.observation.Column;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Where a metric's outputs or records lie in a CF variable.
 *
 * @param dimensions the variable's, slowest first
 * @param places each value's index in the flattened variable
 */
public record FieldLayout(List<Dimension> dimensions, int[] places) {
  /** Records that fill less of their axes than this are written as a list. */
  private static final double LEAST_FILLED = 0.05;

  /** Returns the number of values in the variable. */
  public int size() {
    return dimensions.stream().mapToInt(Dimension::size).reduce(1, Math::multiplyExact);
  }

  /** Lays out the outputs of one metric. */
  public static FieldLayout ofOutputs(List<Output> outputs) {
    OutputLattice lattice = OutputLattice.of(outputs);
    List<Dimension> dimensions = new ArrayList<>();
    List<String> parts = lattice.parts();
    if (!parts.equals(List.of(""))) {
      Coordinate labels = new Coordinate("part_name", parts, Map.of("long_name", "part"));
      dimensions.add(
          dates(parts).orElseGet(() -> new Dimension("part", parts.size(), List.of(labels))));
    }
    if (!lattice.sites().equals(List.of(""))) {
      dimensions.addAll(horizontal(lattice));
    }
    return new FieldLayout(dimensions, lattice.places());
  }

  /** Lays out records, given each one's site and its {@link Slice#COORDINATES}. */
  public static FieldLayout ofRecords(List<String> sites, List<double[]> records, String calendar) {
    OutputLattice lattice = lattice(sites, records);
    List<Dimension> dimensions = new ArrayList<>();
    List<Coordinate> listed = new ArrayList<>();
    int[] places = new int[sites.size()];
    int cells = lattice.rows() * lattice.columns();
    double size = cells;
    boolean regular = true;
    for (Column column : Slice.COORDINATES) {
      int c = Slice.COORDINATES.indexOf(column);
      double[] values = records.stream().mapToDouble(record -> record[c]).toArray();
      if (Arrays.stream(values).allMatch(Double::isNaN)) {
        continue;
      }
      listed.add(coordinate(column, values, calendar));
      if (column == Column.LAT || column == Column.LON) {
        double[] fixed = column == Column.LAT ? lattice.lats() : lattice.lons();
        regular &=
            lattice.isGrid()
                || IntStream.range(0, values.length)
                    .allMatch(r -> values[r] == fixed[lattice.places()[r]]);
      } else {
        double[] axis = Arrays.stream(values).distinct().sorted().toArray();
        regular &= !Double.isNaN(axis[axis.length - 1]);
        size *= axis.length;
        dimensions.add(Dimension.of(coordinate(column, axis, calendar)));
        Arrays.setAll(places, r -> places[r] * axis.length + Arrays.binarySearch(axis, values[r]));
      }
    }
    Arrays.setAll(places, r -> places[r] * cells + lattice.places()[r]);
    if (regular
        && places.length >= LEAST_FILLED * size
        && Arrays.stream(places).distinct().count() == places.length) {
      dimensions.addAll(horizontal(lattice));
      return new FieldLayout(dimensions, places);
    }
    listed.add(siteNames(sites));
    return new FieldLayout(
        List.of(new Dimension("record", places.length, listed)),
        IntStream.range(0, places.length).toArray());
  }

  private static OutputLattice lattice(List<String> sites, List<double[]> records) {
    List<Output> positions = new ArrayList<>();
    for (int r = 0; r < sites.size(); r++) {
      double lat = records.get(r)[Slice.COORDINATES.indexOf(Column.LAT)];
      double lon = records.get(r)[Slice.COORDINATES.indexOf(Column.LON)];
      String site = sites.get(r).isEmpty() ? lat + " " + lon : sites.get(r);
      positions.add(new Output(new OutputId("", site, ""), new double[0], 0, 0, lat, lon));
    }
    return OutputLattice.of(positions);
  }

  private static List<Dimension> horizontal(OutputLattice lattice) {
    Coordinate lats = coordinate(Column.LAT, lattice.lats(), "");
    Coordinate lons = coordinate(Column.LON, lattice.lons(), "");
    if (lattice.isGrid()) {
      return List.of(Dimension.of(lats), Dimension.of(lons));
    }
    Coordinate names = siteNames(lattice.sites());
    return List.of(new Dimension("site", lattice.columns(), List.of(names, lats, lons)));
  }

  private static Coordinate siteNames(List<String> sites) {
    return new Coordinate("site_name", sites, Map.of("standard_name", "platform_name"));
  }

  /** Returns the periods' starts, in the first calendar that has them all, if they are dates. */
  private static Optional<Dimension> dates(List<String> parts) {
    if (!parts.stream().allMatch(p -> p.matches("\\d{4}(-(0[1-9]|1[0-2])(-[0-3]\\d)?)?"))
        || parts.stream().map(String::length).distinct().count() > 1) {
      return Optional.empty();
    }
    List<CalendarDate> dates = new ArrayList<>();
    for (String part : parts) {
      int[] at =
          Arrays.stream((part + "-1-1").split("-", -1)).mapToInt(Integer::parseInt).toArray();
      dates.add(new CalendarDate(at[0], at[1], at[2], 0));
    }
    for (String name : List.of("proleptic_gregorian", "all_leap", "360_day")) {
      Calendar calendar = Calendar.named(name);
      if (dates.stream().allMatch(date -> has(calendar, date))) {
        double[] starts = dates.stream().mapToDouble(calendar::seconds).toArray();
        return Optional.of(Dimension.of(coordinate(Column.TIME, starts, name)));
      }
    }
    return Optional.empty();
  }

  private static boolean has(Calendar calendar, CalendarDate date) {
    double start = calendar.seconds(new CalendarDate(date.year(), date.month(), 1, 0));
    return calendar.date(start + (date.day() - 1) * 86_400.0).equals(date);
  }

  private static Coordinate coordinate(Column column, double[] values, String calendar) {
    Map<String, String> attributes =
        switch (column) {
          case TIME -> Map.of("units", "seconds since 1970-01-01", "calendar", calendar);
          case LAT -> Map.of("standard_name", "latitude", "units", "degrees_north");
          case LON -> Map.of("standard_name", "longitude", "units", "degrees_east");
          case PRESSURE -> Map.of("long_name", "pressure", "units", "Pa");
          case HEIGHT -> Map.of("standard_name", "height", "units", "m", "positive", "up");
          case DEPTH -> Map.of("standard_name", "depth", "units", "m", "positive", "down");
          default -> throw new IllegalArgumentException(column + " is not a coordinate");
        };
    return new Coordinate(column.key(), Arrays.stream(values).boxed().toList(), attributes);
  }
}
