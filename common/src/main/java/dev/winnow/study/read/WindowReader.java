package dev.winnow.study.read;

import dev.winnow.base.Text;
import dev.winnow.study.Grouping;
import dev.winnow.study.MemberWindow;
import dev.winnow.study.Metric;
import dev.winnow.study.Recipe;
import dev.winnow.study.Span;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a metric's {@code window}, whose ends other metrics give. */
final class WindowReader {
  private WindowReader() {}

  /** Takes the metric's entry, and the list of all the study's metrics. */
  static @Nullable MemberWindow read(Setting metric, Setting entries) {
    Setting window = metric.get("window").allow("start", "end", "length");
    if (!window.isGiven()) {
      return null;
    }
    Setting length = window.get("length");
    long ends = Stream.of("start", "end").filter(key -> window.get(key).isGiven()).count();
    if (ends == 0 || (ends == 2 && length.isGiven())) {
      throw window.error(
          "does not give one span", "Give a start, an end or both; or one of them and a length.");
    }
    Span span =
        length.isGiven() ? SpanReader.read(length) : new Span(Double.POSITIVE_INFINITY, false);
    if (span.inMonths()) {
      throw length.error("is " + length.text(), "Give it in days.");
    }
    if (metric.get("first").isGiven()) {
      throw window.error("cannot go with first", "Remove one of the two.");
    }
    return new MemberWindow(
        edge(window.get("start"), entries), edge(window.get("end"), entries), span.days());
  }

  private static MemberWindow.@Nullable Edge edge(Setting name, Setting entries) {
    if (!name.isGiven()) {
      return null;
    }
    Setting other = entries.get(name.text());
    if (!other.isGiven()) {
      throw name.error(
          "is " + name.text() + ", which is not a metric",
          Text.suggestion(name.text(), entries.map().keySet()) + "Name one that gives a day.");
    }
    Setting target = other.get("target");
    return new MemberWindow.Edge(
        name.text(),
        other.get("of").isGiven(),
        target.entries() == null ? target.numberOrNull() : null);
  }

  /** Refuses a window whose ends could not be found for each of the metric's outputs. */
  static void check(Setting entry, Metric metric, Map<String, Metric> metrics) {
    Recipe own = metric.recipe();
    MemberWindow window = own == null ? null : own.window();
    if (own == null || window == null) {
      return;
    }
    for (String name : metric.inputs()) {
      Recipe edge = Objects.requireNonNull(metrics.get(name)).recipe();
      if (edge == null || !edge.reduction().givesDay()) {
        throw entry
            .get("window")
            .error(
                "uses " + name + ", which gives no day",
                "Reduce that by time_of_sum, time_of_reaching, time_of_max or time_of_min.");
      }
      if (!isCoarser(edge.by(), own.by())) {
        throw entry
            .get("window")
            .error(
                "uses " + name + ", which is grouped in another way",
                "Group both alike, by site, by a period or by both; or leave those out of "
                    + name
                    + ".");
      }
    }
    if (entry.get("of").isGiven()
        && !window.isObserved()
        && !own.reduction().isComparison()
        && metric.target() == null) {
      throw entry
          .get("window")
          .error(
              "has no days for the observations",
              "Give "
                  + Text.list(metric.inputs())
                  + " observed records or a target, or state this metric's target.");
    }
  }

  private static boolean isCoarser(Grouping edge, Grouping own) {
    return (own.site() || !edge.site())
        && isPlain(edge)
        && (edge.period() == Recipe.Period.ALL || (edge.period() == own.period() && isPlain(own)));
  }

  private static boolean isPlain(Grouping by) {
    return !by.level() && by.regions().isEmpty() && by.bins().isEmpty();
  }
}
