package dev.winnow.metric;

import dev.winnow.base.Text;
import dev.winnow.observation.Column;
import dev.winnow.study.Bins;
import dev.winnow.study.Where.Range;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Names the latitudes, longitudes and levels that divide records, or the bins of them. */
final class BinNames {
  /** The digits that a float holds, so that a level has one name in files of either precision. */
  private static final int DIGITS = 7;

  private BinNames() {}

  /** Returns the name for each selected record, such as {@code 10S-0N} or {@code 850hPa}. */
  static IntFunction<String> of(Selection selection, Column column, Bins bins) {
    double[] values = selection.column(column);
    Map<Double, String> names = new HashMap<>();
    return i ->
        names.computeIfAbsent(
            values[i],
            value -> Double.isNaN(value) ? "" : name(column, bins.of(column.key(), value)));
  }

  private static String name(Column column, @Nullable Range bin) {
    if (bin == null) {
      return "";
    }
    String to = name(column, bin.to());
    return bin.from() == bin.to() ? to : name(column, bin.from()) + "-" + to;
  }

  private static String name(Column column, double value) {
    return switch (column) {
      case LAT -> rounded(Math.abs(value)) + (value < 0 ? "S" : "N");
      case LON -> {
        // Rounded as it is from 0 to 360, where a float holds fewer decimals than from -180 to 180.
        double east = Math.rint(1e4 * (value - 360 * Math.floor(value / 360))) / 1e4;
        yield east > 180 && east < 360 ? rounded(360 - east) + "W" : rounded(east % 360) + "E";
      }
      case PRESSURE -> rounded(value / 100) + "hPa";
      default -> rounded(value) + "m";
    };
  }

  private static String rounded(double value) {
    return Text.rounded(value, DIGITS);
  }
}
