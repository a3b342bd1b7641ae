package dev.winnow.study;

import dev.winnow.base.FingerprintKey;
import dev.winnow.base.InputException;
import dev.winnow.base.Keyed;
import dev.winnow.base.Location;
import dev.winnow.expression.Expression;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a metric reduces records to outputs: select, transform, smooth, group, reduce.
 *
 * @param metric the metric's name
 * @param set the observation set whose records it reduces
 * @param where the records that it selects
 * @param transform what stands for each record's value, in members and observations alike
 * @param weight how much each record counts; if not given, its cell's area on a grid and 1 at
 *     points, except that a sum is not weighted
 * @param smooth the width of a moving average
 * @param by what divides the records into groups
 * @param reduction what is made of each group of records
 * @param minRecords the fewest records for which a group has an output
 * @param interannual whether the spread across the records' years counts as an error
 * @param first a reduction before its own, to which {@code weight} then belongs
 * @param window the part of each group that a member uses, if that follows its own state
 */
public record Recipe(
    String metric,
    String set,
    Where where,
    Expression transform,
    @Nullable Expression weight,
    @Nullable Span smooth,
    Grouping by,
    Reduction reduction,
    int minRecords,
    boolean interannual,
    @Nullable FirstReduction first,
    @Nullable MemberWindow window)
    implements Serializable, Keyed {

  /** The span of time that one output covers. */
  public enum Period {
    ALL,
    YEAR,
    SEASON,
    MONTH,
    DAY,
    SEASON_OF_YEAR,
    MONTH_OF_YEAR,
    /** Each time that a record has. Only a first reduction takes it. */
    INSTANT;

    /** Returns whether each output belongs to one year. */
    public boolean isDated() {
      return this == YEAR || this == SEASON || this == MONTH || this == DAY || this == INSTANT;
    }
  }

  /** Returns this recipe once for each observation set that it draws on. */
  public List<Recipe> perSet() {
    return Stream.concat(
            Stream.of(set),
            reduction instanceof Eof eof ? eof.furtherSets().stream() : Stream.empty())
        .map(name -> with(name, reduction, interannual))
        .toList();
  }

  /** Returns the same recipe, with the spread across the records' years as an error. */
  public Recipe withInterannual() {
    if (reduction instanceof Eof || isComparison()) {
      throw error(
          "its reduce gives no observed value for each year, so the records have no interannual"
              + " spread.",
          "Give a number as " + key("error.interannual") + ".");
    }
    if (hasSlopeAcrossYears()) {
      throw error(
          "the spread of slopes within years is not the error of a trend across them.",
          "Add year, season or month to "
              + key("by")
              + ", or give a number as "
              + key("error.interannual")
              + ".");
    }
    return with(set, reduction, true);
  }

  private boolean hasSlopeAcrossYears() {
    return !period().isDated()
        && (reduction instanceof Reduction.Slope
            || (first != null
                && first.reduction() instanceof Reduction.Slope
                && !first.by().period().isDated()));
  }

  /** Returns the same recipe with another reduction. */
  public Recipe with(Reduction other) {
    return with(set, other, interannual);
  }

  private Recipe with(String otherSet, Reduction other, boolean spread) {
    return new Recipe(
        metric,
        otherSet,
        where,
        transform,
        weight,
        smooth,
        by,
        other,
        minRecords,
        spread,
        first,
        window);
  }

  /** Returns the files that it reads besides the observations. */
  public List<Location> files() {
    return filters().flatMap(one -> one.masks().stream()).map(Mask::path).distinct().toList();
  }

  /** Returns its own selection, and those of its regions. */
  public Stream<Where> filters() {
    return Stream.concat(Stream.of(where), by.regions().values().stream());
  }

  /** Returns whether it has an error even if the records carry none of their own. */
  public boolean bringsErrors() {
    return interannual || (reduction instanceof Eof eof && eof.recordErrors().sd(1) > 0);
  }

  /** Returns whether it compares members with observed values, and so needs real ones. */
  public boolean usesObserved() {
    return isComparison() || uses("observed");
  }

  private boolean isComparison() {
    return reduction.isComparison() || recordReduction().isComparison();
  }

  /** Returns whether the transform or the weight uses this name. */
  public boolean uses(String name) {
    return Stream.of(transform, weight, groupWeight())
        .anyMatch(one -> one != null && one.names().contains(name));
  }

  /** Returns whether each member has weights of its own. */
  public boolean weighsByValue() {
    return weight != null && weight.names().contains("value");
  }

  /** Returns whether a record with no time is of no use to it. */
  public boolean needsTime() {
    return groupings().anyMatch(one -> one.period() != Period.ALL)
        || smooth != null
        || window != null
        || interannual
        || reduction.needsTime()
        || recordReduction().needsTime();
  }

  /** Returns what divides its outputs, and then what divides them for a first reduction. */
  public Stream<Grouping> groupings() {
    return first == null ? Stream.of(by) : Stream.of(by, first.by());
  }

  /** Returns the reduction that takes the records themselves: the first, if there are two. */
  public Reduction recordReduction() {
    return first == null ? reduction : first.reduction();
  }

  /** Returns the stated weight of the groups of a first reduction. */
  public @Nullable Expression groupWeight() {
    return first == null ? null : first.groupWeight();
  }

  public boolean bySite() {
    return by.site();
  }

  public Period period() {
    return by.period();
  }

  /** Returns the study key of one of its settings. */
  public String key(String setting) {
    return "metrics." + metric + "." + setting;
  }

  /** Returns an error whose place is this metric. */
  public InputException error(String problem, String remedy) {
    return new InputException("metrics." + metric, problem, remedy);
  }

  @Override
  public String fingerprintKey() {
    return new FingerprintKey(this, "Recipe")
        .with("metric", metric)
        .with("set", set)
        .with("where", where)
        .with("transform", transform)
        .with("weight", weight)
        .with("smooth", smooth)
        .with("by", by)
        .with("reduction", reduction)
        .with("minRecords", minRecords)
        .with("interannual", interannual)
        .withLater("first", first, null)
        .withLater("window", window, null)
        .text();
  }
}
