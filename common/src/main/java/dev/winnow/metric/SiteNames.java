package dev.winnow.metric;

import dev.winnow.base.Text;
import dev.winnow.observation.Column;
import dev.winnow.observation.Records;
import java.util.HashMap;
import java.util.Map;

/**
 * Names a block's sites. One with no name goes by its position, such as {@code 51.5N 0.25W}, or
 * {@code 51.5N} for a zonal mean.
 */
final class SiteNames {
  private final String[] names;
  private final double[] lats;
  private final double[] lons;
  private final boolean zonal;
  private final Map<Position, String> known = new HashMap<>();

  private record Position(double lat, double lon) {
    String name() {
      if (Double.isNaN(lon)) {
        return degrees(lat) + (lat < 0 ? "S" : "N");
      }
      double east = lon - 360 * Math.ceil((lon - 180) / 360);
      return degrees(lat) + (lat < 0 ? "S " : "N ") + degrees(east) + (east < 0 ? "W" : "E");
    }

    private static String degrees(double angle) {
      return Text.exact(Math.rint(Math.abs(angle) * 1e5) / 1e5);
    }
  }

  SiteNames(Records records) {
    names = records.sites();
    lats = records.column(Column.LAT);
    lons = records.column(Column.LON);
    zonal = !records.has(Column.LON);
  }

  /** Returns a record's site, which is empty if it has neither a name nor a position. */
  String of(int record) {
    if (!names[record].isEmpty() || Double.isNaN(lats[record] + (zonal ? 0 : lons[record]))) {
      return names[record];
    }
    return known.computeIfAbsent(new Position(lats[record], lons[record]), Position::name);
  }
}
