package dev.winnow.observation;

import dev.winnow.study.MeanPeriod;
import dev.winnow.study.Reading.Station;
import dev.winnow.table.Row;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What an observing network's conventions say of its tables. The defaults are any table's. */
interface ObservingNetwork {
  /** A table of no known network. */
  ObservingNetwork NONE = new ObservingNetwork() {};

  /** Returns what the table's name or preamble says of its site. */
  default Station station() {
    return Station.UNKNOWN;
  }

  /** Returns the name of the column in a role, where that is not a usual name. */
  default Optional<String> column(String role) {
    return Optional.empty();
  }

  /** Returns the period of which each row is a mean. */
  default @Nullable MeanPeriod period() {
    return null;
  }

  /** Returns whether times are UTC wherever the site is. */
  default boolean keepsUtc() {
    return false;
  }

  /** Returns the reader of the network's own way of writing times. */
  default Optional<RowTimes> times(String offsetRemedy, @Nullable MeanPeriod period) {
    return Optional.empty();
  }

  /** Returns what the user should know before comparing a column with a model. */
  default Optional<String> caveat(String heading) {
    return Optional.empty();
  }

  /** Returns the documented units of a column, which may depend on the span of a row. */
  default Optional<String> units(String heading, Row first) {
    return Optional.empty();
  }
}
