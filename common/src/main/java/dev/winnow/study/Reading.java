package dev.winnow.study;

import dev.winnow.base.FingerprintKey;
import dev.winnow.base.Keyed;
import dev.winnow.base.Location;
import java.io.Serializable;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How an observation set's files are read.
 *
 * @param format what its text tables cannot say for themselves
 * @param at for a further dimension of a NetCDF variable, the coordinate value to take
 * @param keep the condition that a record must meet to keep its value
 * @param interval the period of which each record is a mean
 * @param verticalUnits the units of the vertical column
 * @param station what the study says of the one site of all the files
 * @param sites a table that says the same of many sites
 */
public record Reading(
    TableFormat format,
    Map<String, String> at,
    @Nullable RecordFilter keep,
    @Nullable MeanPeriod interval,
    @Nullable String verticalUnits,
    Station station,
    @Nullable Location sites)
    implements Serializable, Keyed {
  public static final Reading DEFAULT =
      new Reading(TableFormat.DETECT, Map.of(), null, null, null, Station.UNKNOWN, null);

  /**
   * A site. What is not known of it is empty or NaN.
   *
   * @param utcOffset the seconds by which its clocks are ahead of UTC
   */
  public record Station(String name, double lat, double lon, double utcOffset)
      implements Serializable, Keyed {
    public static final Station UNKNOWN = new Station("", Double.NaN, Double.NaN, Double.NaN);

    /** The most hours by which any zone differs from UTC. */
    public static final int FURTHEST_ZONE = 14;

    public boolean isPlaced() {
      return !Double.isNaN(lat + lon);
    }

    @Override
    public String fingerprintKey() {
      return new FingerprintKey(this, "Station")
          .with("name", name)
          .with("lat", lat)
          .with("lon", lon)
          .with("utcOffset", utcOffset)
          .text();
    }
  }

  @Override
  public String fingerprintKey() {
    return new FingerprintKey(this, "Reading")
        .with("format", format)
        .with("at", at)
        .with("keep", keep)
        .with("interval", interval)
        .with("verticalUnits", verticalUnits)
        .with("station", station)
        .with("sites", sites)
        .text();
  }
}
