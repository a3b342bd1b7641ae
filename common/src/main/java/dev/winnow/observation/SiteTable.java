package dev.winnow.observation;

import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import dev.winnow.study.Reading.Station;
import dev.winnow.table.Degrees;
import dev.winnow.table.Degrees.Axis;
import dev.winnow.table.Row;
import dev.winnow.table.Table;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The positions and UTC offsets in tables of sites. A table has a row for each site or, in the BADM
 * interchange format (BIF) of FLUXNET and AmeriFlux, a row for each site, group and variable.
 */
final class SiteTable {
  /** The headings by which the header is told from a title. */
  static final List<String> HEADINGS =
      Stream.concat(UsualNames.all().stream(), Stream.of("group_id", "variable", "datavalue"))
          .toList();

  private static final String LAT = "LOCATION_LAT";
  private static final String LON = "LOCATION_LONG";
  private static final String SINCE = "LOCATION_DATE_START";
  private static final String OFFSET = "UTC_OFFSET";

  /** About a kilometre: a tower that was surveyed again, or moved less, is in the same place. */
  private static final double SAME_PLACE_DEGREES = 0.01;

  /** An accent may be part of its letter or, as macOS writes it, follow it. */
  private static final Comparator<String> BY_NAME =
      Comparator.comparing(
          name -> Normalizer.normalize(name, Normalizer.Form.NFC), String.CASE_INSENSITIVE_ORDER);

  private final double statedOffset;
  private final Warnings warnings;
  private final Map<String, Station> stations = new TreeMap<>(BY_NAME);

  /** A network's table has hundreds of sites, so only those that are used are held to account. */
  private final Map<String, Map<String, Group>> groups = new TreeMap<>(BY_NAME);

  private boolean listsPositions;
  private boolean listsOffsets;

  /** The rows of a BIF that belong together, by their variable, and the column of their values. */
  private record Group(Map<String, Row> rows, int column) {
    double number(String variable, int most) {
      Row row = rows.get(variable);
      return row == null ? Double.NaN : within(row, column, row.value(column), most);
    }

    String since() {
      Row row = rows.get(SINCE);
      return row == null ? "" : row.text(column);
    }
  }

  /** Takes the offset, in seconds, of a site that is listed without one; it may be NaN. */
  SiteTable(double statedOffset, Warnings warnings) {
    this.statedOffset = statedOffset;
    this.warnings = warnings;
  }

  boolean listsPositions() {
    return listsPositions;
  }

  boolean listsOffsets() {
    return listsOffsets;
  }

  Set<String> names() {
    Set<String> names = new TreeSet<>(BY_NAME);
    names.addAll(stations.keySet());
    names.addAll(groups.keySet());
    return names;
  }

  @Nullable Station find(String name) {
    Map<String, Group> own = groups.get(name);
    return own == null
        ? stations.get(name)
        : stations.computeIfAbsent(name, key -> station(name, List.copyOf(own.values())));
  }

  /** Adds the sites of one table. */
  void add(Table table) {
    int site =
        table
            .findAny(UsualNames.of("site"))
            .orElseThrow(
                () -> table.noColumn("site", "Head the column of sites' names with site."));
    if (table.find("variable").isPresent() && table.find("datavalue").isPresent()) {
      addLong(table, site);
    } else {
      addWide(table, site);
    }
  }

  private void addWide(Table table, int site) {
    OptionalInt lat = Degrees.find(table, UsualNames.of("lat"));
    OptionalInt lon = Degrees.find(table, UsualNames.of("lon"));
    OptionalInt offset = table.findAny(UsualNames.of("utc_offset"));
    if (lat.isPresent() != lon.isPresent() || (lat.isEmpty() && offset.isEmpty())) {
      throw table.noColumn(lat.isPresent() ? "lon" : "lat", "Give each site a lat and a lon.");
    }
    listsPositions |= lat.isPresent();
    listsOffsets |= offset.isPresent();
    ToDoubleFunction<Row> north = degrees(table, lat, Axis.LATITUDE, 90);
    ToDoubleFunction<Row> east = degrees(table, lon, Axis.LONGITUDE, 360);
    table.forEach(
        row -> {
          int zone = offset.orElse(-1);
          double hours =
              zone < 0 ? Double.NaN : within(row, zone, row.value(zone), Station.FURTHEST_ZONE);
          Station station =
              new Station(
                  row.text(site),
                  north.applyAsDouble(row),
                  east.applyAsDouble(row),
                  seconds(hours));
          Station earlier = station.name().isEmpty() ? null : stations.put(station.name(), station);
          if (earlier != null && !earlier.equals(station)) {
            throw row.error(site, "which an earlier row describes otherwise", "Remove one row.");
          }
        });
  }

  private static ToDoubleFunction<Row> degrees(
      Table table, OptionalInt column, Axis axis, int most) {
    if (column.isEmpty()) {
      return row -> Double.NaN;
    }
    Degrees degrees = new Degrees(table, column.getAsInt(), axis);
    return row -> within(row, column.getAsInt(), degrees.read(row), most);
  }

  private void addLong(Table table, int site) {
    int variable = table.require("variable", "");
    int value = table.require("datavalue", "");
    int group = table.require("group_id", "Use the BADM table as it was downloaded.");
    table.forEach(
        row -> {
          String name = row.text(variable);
          if (!List.of(LAT, LON, SINCE, OFFSET).contains(name) || row.isMissing(value)) {
            return;
          }
          listsPositions |= name.equals(LAT);
          listsOffsets |= name.equals(OFFSET);
          Row earlier =
              groups
                  .computeIfAbsent(row.text(site), key -> new LinkedHashMap<>())
                  .computeIfAbsent(
                      table.file() + " " + row.text(group),
                      key -> new Group(new HashMap<>(), value))
                  .rows()
                  .put(name, row);
          if (earlier != null && !earlier.text(value).equals(row.text(value))) {
            throw row.error(variable, "which its group has already", "Remove one row.");
          }
        });
  }

  /** A site has a group for each position that its tower has had, and takes the latest. */
  private Station station(String name, List<Group> own) {
    List<Group> placed = new ArrayList<>(own);
    placed.removeIf(group -> Double.isNaN(group.number(LAT, 90) + group.number(LON, 360)));
    placed.sort(Comparator.comparing(Group::since));
    if (placed.isEmpty()) {
      return new Station(name, Double.NaN, Double.NaN, offset(name, own));
    }
    Group last = placed.get(placed.size() - 1);
    double lat = last.number(LAT, 90);
    double lon = last.number(LON, 360);
    if (placed.stream()
        .anyMatch(
            other ->
                Math.hypot(other.number(LAT, 90) - lat, other.number(LON, 360) - lon)
                    > SAME_PLACE_DEGREES)) {
      warnings.warn(
          Text.format(
              "%s: site %s has several positions, and this last one is used: %s, %s. Remove it if"
                  + " the records were made at another.",
              Objects.requireNonNull(last.rows().get(LAT)).place(),
              name,
              Text.exact(lat),
              Text.exact(lon)));
    }
    return new Station(name, lat, lon, offset(name, own));
  }

  private double offset(String name, List<Group> own) {
    double hours = Double.NaN;
    for (Group group : own) {
      Row row = group.rows().get(OFFSET);
      if (row != null) {
        double next = group.number(OFFSET, Station.FURTHEST_ZONE);
        if (!Double.isNaN(hours) && next != hours) {
          throw row.error(
              Text.format(
                  "site %s has the UTC offsets %s and %s.",
                  name, Text.exact(hours), Text.exact(next)),
              "Remove the one that does not hold for its records.");
        }
        hours = next;
      }
    }
    return seconds(hours);
  }

  private double seconds(double hours) {
    return Double.isNaN(hours) ? statedOffset : Math.rint(3600 * hours);
  }

  private static double within(Row row, int column, double value, int most) {
    if (Math.abs(value) > most) {
      throw row.error(column, Text.format("outside -%d to %d", most, most), "Correct it.");
    }
    return value;
  }
}
