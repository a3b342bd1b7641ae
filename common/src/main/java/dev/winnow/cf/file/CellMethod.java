package dev.winnow.cf.file;

import java.util.Locale;

/** What a value is of its time step, as section 7.3 of the CF conventions names it. */
public enum CellMethod {
  /** The file does not say. */
  UNSTATED("value"),
  POINT("snapshot"),
  MEAN("mean"),
  SUM("sum"),
  MAXIMUM("maximum"),
  MINIMUM("minimum"),
  /** A variance, a median or the like, which does not follow from its values over shorter steps. */
  OTHER("statistic");

  private final String noun;

  CellMethod(String noun) {
    this.noun = noun;
  }

  /** Returns the method with this name in CF, or in a model that has its own. */
  public static CellMethod named(String name) {
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "point", "instant", "instantaneous", "inst", "snapshot", "end", "beg" -> POINT;
      case "mean", "average", "averaged", "time-averaged", "avg", "ave" -> MEAN;
      case "sum", "accumulate", "accumulated", "accumulation", "total", "t_sum" -> SUM;
      case "maximum", "max", "t_max", "maximum_absolute_value" -> MAXIMUM;
      case "minimum", "min", "t_min", "minimum_absolute_value" -> MINIMUM;
      case "mean_absolute_value", "mean_square" -> MEAN;
      case "variance", "standard_deviation", "median", "mode", "range", "mid_range" -> OTHER;
      case "root_mean_square", "root_mean_squared", "mean_of_upper_decile" -> OTHER;
      default -> UNSTATED;
    };
  }

  /** Returns whether the value is known to stand for an interval, and not for an instant. */
  public boolean isOverInterval() {
    return this != UNSTATED && this != POINT;
  }

  public boolean isExtreme() {
    return this == MAXIMUM || this == MINIMUM;
  }

  /** Returns what one such value is called in a message. */
  public String noun() {
    return noun;
  }

  /** Returns what several are called. */
  public String plural() {
    return isExtreme() ? noun.replace("um", "a") : noun + "s";
  }
}
