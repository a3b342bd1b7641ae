package dev.winnow.study;

import dev.winnow.base.FingerprintKey;
import dev.winnow.base.Keyed;
import java.io.Serializable;
import java.util.Map;
import java.util.TreeMap;

/**
 * What divides a metric's records into groups.
 *
 * @param site whether each site, or cell, has its own outputs
 * @param level whether each level has
 * @param period the span of time that one output covers
 * @param regions by name, the records of each region; they may overlap
 * @param bins by coordinate: {@code lat} and {@code lon} if they divide, and a vertical one if its
 *     levels are joined into layers
 */
public record Grouping(
    boolean site,
    boolean level,
    Recipe.Period period,
    Map<String, Where> regions,
    Map<String, Bins> bins)
    implements Serializable, Keyed {
  public Grouping {
    regions = new TreeMap<>(regions);
    bins = new TreeMap<>(bins);
  }

  @Override
  public String fingerprintKey() {
    return new FingerprintKey(this, "Grouping")
        .with("site", site)
        .with("level", level)
        .with("period", period)
        .with("regions", regions)
        .withLater("bins", bins, Map.of())
        .text();
  }
}
