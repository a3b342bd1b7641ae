package dev.winnow.study.read;

import dev.winnow.base.Location;
import dev.winnow.base.Text;
import dev.winnow.study.Reading;
import dev.winnow.study.Reading.Station;
import dev.winnow.study.TableFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Reads the keys of an observation set that say how to read its files. */
final class ReadingReader {
  static final List<String> KEYS =
      List.of(
          "tables",
          "at",
          "keep",
          "interval",
          "vertical_units",
          "site",
          "lat",
          "lon",
          "utc_offset",
          "sites");

  /** The keys of {@code columns}. */
  static final List<String> ROLES =
      List.of(
          "lat",
          "lon",
          "time",
          "date",
          "start",
          "end",
          "site",
          "pressure",
          "height",
          "depth",
          "error");

  private ReadingReader() {}

  static Reading read(Setting set, Location study, TableFormat tables) {
    Map<String, String> at = new TreeMap<>();
    set.get("at").map().forEach((dimension, value) -> at.put(dimension, value.text()));
    return new Reading(
        ObservationReader.format(set.get("tables"), tables),
        at,
        set.get("keep").given().map(RecordFilterReader::read).orElse(null),
        set.get("interval").given().map(MeanPeriodReader::read).orElse(null),
        set.get("vertical_units").textOrNull(),
        station(set),
        set.get("sites").given().map(sites -> study.mentioned(sites.text())).orElse(null));
  }

  private static Station station(Setting set) {
    if (set.get("lat").isGiven() != set.get("lon").isGiven()) {
      throw set.error("has only one of lat and lon", "Give both.");
    }
    if (set.get("lat").isGiven() && set.get("sites").isGiven()) {
      throw set.error("has both a position and a table of sites", "Remove lat and lon, or sites.");
    }
    return new Station(
        set.get("site").given().map(Setting::text).orElse(""),
        within(set.get("lat"), 90, "degrees north"),
        within(set.get("lon"), 360, "degrees east"),
        utcOffset(set));
  }

  /** Returns the seconds that a parent's {@code utc_offset} gives, or NaN. */
  static double utcOffset(Setting parent) {
    return Math.rint(
        3600 * within(parent.get("utc_offset"), Station.FURTHEST_ZONE, "hours ahead of UTC"));
  }

  private static double within(Setting setting, int most, String units) {
    double value = setting.number(Double.NaN);
    if (Math.abs(value) > most) {
      throw setting.error(
          "is " + setting.text(), Text.format("Give %s, from -%d to %d.", units, most, most));
    }
    return value;
  }
}
