package dev.winnow.metric;

import dev.winnow.collocate.Collocated;
import dev.winnow.collocate.Status;
import dev.winnow.expression.Expression;
import dev.winnow.observation.Column;
import dev.winnow.observation.Records;
import dev.winnow.study.Grouping;
import dev.winnow.study.Recipe;
import java.io.Serializable;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The records of one block that a metric must leave out, by reason. A record that any usable member
 * lacks is left out for all of them and for the observations, so that like is compared with like.
 */
public final class Gaps implements Serializable {
  private static final long serialVersionUID = 1L;

  // A record with several reasons is counted under the lowest. Statuses lie between these.
  private static final int UNOBSERVED = -5;
  private static final int UNDATED = -4;
  private static final int UNPLACED = -3;
  private static final int UNLEVELLED = -2;
  private static final int UNJUDGED = -1;
  private static final int UNDEFINED = Integer.MAX_VALUE - 1;
  private static final int UNWEIGHTED = Integer.MAX_VALUE;

  private final SortedMap<Integer, BitSet> byReason = new TreeMap<>();

  /** Notes the records that the observations themselves rule out. */
  public void addObserved(Quantities block, Scope scope) {
    Recipe recipe = block.recipe();
    Records records = block.records();
    double[] observed = records.column(Column.OBSERVED);
    double[] times = records.column(Column.TIME);
    double[] lats = records.column(Column.LAT);
    double[] lons = records.column(Column.LON);
    boolean byTime = recipe.needsTime();
    boolean bySite = recipe.groupings().anyMatch(Grouping::site);
    boolean byLevel = recipe.groupings().anyMatch(Grouping::level);
    double[] levels =
        byLevel ? records.column(Profiles.requireVertical(recipe, records)) : new double[0];
    for (int r = 0; r < observed.length; r++) {
      if (Double.isNaN(observed[r])) {
        add(UNOBSERVED, r);
      } else if (byTime && Double.isNaN(times[r])) {
        add(UNDATED, r);
      } else if (bySite && records.sites()[r].isEmpty() && Double.isNaN(lats[r] + lons[r])) {
        add(UNPLACED, r);
      } else if (byLevel && Double.isNaN(levels[r])) {
        add(UNLEVELLED, r);
      } else if (scope.unjudged().get(r)) {
        add(UNJUDGED, r);
      }
    }
    recipe
        .groupings()
        .flatMap(by -> by.bins().keySet().stream())
        .forEach(name -> addUnknown(block, name));
    addUndefined(block, observed);
    Expression groupWeight = recipe.groupWeight();
    if (groupWeight != null) {
      addUndefined(UNWEIGHTED, observed, block.evaluate(groupWeight, observed));
    }
  }

  private void addUnknown(Quantities block, String coordinate) {
    int reason = coordinate.equals("lat") || coordinate.equals("lon") ? UNPLACED : UNLEVELLED;
    double[] values = block.named(coordinate);
    IntStream.range(0, values.length)
        .filter(r -> Double.isNaN(values[r]))
        .forEach(r -> add(reason, r));
  }

  /** Notes the records that one usable member lacks. */
  public void addMember(Quantities block, Collocated member) {
    byte[] status = member.status();
    for (int r = 0; r < status.length; r++) {
      if (status[r] != Status.OK.code()) {
        add(status[r], r);
      }
    }
    addUndefined(block, member.values());
  }

  private void addUndefined(Quantities block, double[] values) {
    addUndefined(UNDEFINED, values, block.evaluate(block.recipe().transform(), values));
    Expression weight = block.recipe().weight();
    if (weight != null) {
      addUndefined(UNWEIGHTED, values, block.evaluate(weight, values));
    }
  }

  private void addUndefined(int reason, double[] values, double[] results) {
    for (int r = 0; r < values.length; r++) {
      if (!Double.isNaN(values[r]) && !Double.isFinite(results[r])) {
        add(reason, r);
      }
    }
  }

  private void add(int reason, int record) {
    byReason.computeIfAbsent(reason, key -> new BitSet()).set(record);
  }

  /** Adds the gaps that other members have in the same block. */
  public Gaps merge(Gaps other) {
    other.byReason.forEach(
        (reason, records) -> byReason.computeIfAbsent(reason, key -> new BitSet()).or(records));
    return this;
  }

  /** Returns the positions in the block that are left out for any reason. */
  public BitSet all() {
    BitSet all = new BitSet();
    byReason.values().forEach(all::or);
    return all;
  }

  /** Counts the selected records that are left out, each under one reason. */
  public Map<String, Long> counts(Scope scope) {
    Map<String, Long> counts = new LinkedHashMap<>();
    BitSet counted = new BitSet();
    byReason.forEach(
        (reason, records) -> {
          long before = counted.cardinality();
          counted.or(records);
          counted.and(scope.selected());
          if (counted.cardinality() > before) {
            counts.merge(label(reason), counted.cardinality() - before, Long::sum);
          }
        });
    return counts;
  }

  private static String label(int reason) {
    return switch (reason) {
      case UNOBSERVED -> "no observed value";
      case UNDATED -> "no time";
      case UNPLACED -> "no site";
      case UNLEVELLED -> "no level";
      case UNJUDGED -> "beyond a mask's times or levels";
      case UNWEIGHTED -> "weight undefined";
      case UNDEFINED -> "transform undefined";
      default -> Status.of((byte) reason).label();
    };
  }
}
