package dev.winnow.observation;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.file.Variable;
import dev.winnow.cf.units.Conversion;
import dev.winnow.cf.vertical.NominalLevels;
import dev.winnow.cf.vertical.SeaPressure;
import dev.winnow.study.ObservationSet;
import java.io.IOException;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Converts one file's pressures to pascals, or its heights or depths to metres. */
final class VerticalColumn {
  static final List<Column> COLUMNS = List.of(Column.PRESSURE, Column.HEIGHT, Column.DEPTH);

  /** No surface pressure in hectopascals reaches this. */
  private static final double MAX_HECTOPASCALS = 1100;

  private final ObservationSet set;
  private final String place;
  private final Conversion conversion;
  private final boolean assumesPascals;
  private final boolean atSea;
  private double greatest = Double.NEGATIVE_INFINITY;

  /** Takes the units that the file gives, or an empty string; the study's come first. */
  VerticalColumn(ObservationSet set, Column column, String own, String place) {
    this(set, column, own, "", place);
  }

  private VerticalColumn(
      ObservationSet set, Column column, String own, String standardName, String place) {
    this.set = set;
    this.place = place;
    String units = units(set, own);
    this.assumesPascals = units.isEmpty() && column == Column.PRESSURE;
    Optional<Conversion> known =
        units.isEmpty() ? Optional.of(Conversion.NONE) : conversion(units, column);
    if (known.isEmpty()) {
      throw new InputException(
          place,
          Text.quoted(units) + " is not a unit of " + column.key() + ".",
          "Give its units in " + set.key("vertical_units") + ".");
    }
    this.conversion = known.get();
    this.atSea = column == Column.PRESSURE && SeaPressure.isShownBy(units, standardName);
  }

  /** Takes a NetCDF coordinate. Nominal pressures are refused unless the study names them. */
  static VerticalColumn of(ObservationSet set, Column column, DataFile file, Variable coordinate) {
    String place = FieldReader.place(file, coordinate);
    if (column == Column.PRESSURE && !set.columns().containsKey(column.key())) {
      try {
        Optional<String> doubt = NominalLevels.evidence(file, coordinate);
        if (doubt.isPresent()) {
          throw new InputException(
              place,
              "it labels model levels, and is not their pressure: " + doubt.get() + ".",
              Text.format(
                  "Name the true pressures in %s, or %s to take its values as they are.",
                  set.key("columns.pressure"), coordinate.name()));
        }
      } catch (IOException e) {
        throw FieldReader.unreadable(file.name(), e);
      }
    }
    return new VerticalColumn(
        set, column, coordinate.text("units"), coordinate.text("standard_name"), place);
  }

  /** Returns a sink that first gives records with a sea pressure their depth, if they lack one. */
  static Consumer<Records> addingDepths(List<VerticalColumn> levels, Consumer<Records> sink) {
    if (levels.stream().noneMatch(level -> level.atSea)) {
      return sink;
    }
    return records -> sink.accept(records.has(Column.DEPTH) ? records : withDepths(records));
  }

  private static Records withDepths(Records records) {
    double[] pressures = records.column(Column.PRESSURE);
    double[] latitudes = records.column(Column.LAT);
    double[] depths = new double[records.size()];
    Arrays.setAll(depths, r -> SeaPressure.depth(pressures[r], latitudes[r]));
    Map<Column, double[]> columns = new EnumMap<>(Column.class);
    records.columns().forEach(column -> columns.put(column, records.column(column)));
    columns.put(Column.DEPTH, depths);
    return new Records(records.numbers(), records.sites(), columns);
  }

  static String units(ObservationSet set, String own) {
    String stated = set.reading().verticalUnits();
    return stated == null ? own : stated;
  }

  static Optional<Conversion> conversion(String units, Column column) {
    return units.isEmpty()
        ? Optional.empty()
        : Conversion.between(units, column == Column.PRESSURE ? "Pa" : "m");
  }

  double convert(double value) {
    greatest = value > greatest ? value : greatest;
    return conversion.apply(value);
  }

  /** Refuses, once the file has been read, pressures that may well have been hectopascals. */
  void finish() {
    if (assumesPascals && Double.isFinite(greatest) && greatest < MAX_HECTOPASCALS) {
      throw new InputException(
          place,
          "these pressures have no units and are all below 1100, so they could be Pa or hPa.",
          "Say which in " + set.key("vertical_units") + ".");
    }
  }
}
