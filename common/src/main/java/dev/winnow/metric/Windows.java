package dev.winnow.metric;

import dev.winnow.cf.time.Calendar;
import dev.winnow.metric.RecordLabels.Batch;
import dev.winnow.study.MemberWindow;
import dev.winnow.study.Recipe;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The days that some runs' metrics have given so far, from which later metrics take their {@link
 * MemberWindow}s.
 */
public final class Windows implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Stands for a run's place, where the observations are meant. */
  static final int OBSERVATIONS = -1;

  /** A record on an end is inside, though days carry rounding. */
  private static final double SECONDS_OF_ROUNDING = 0.01;

  private final Map<OutputId, GroupResult> days = new HashMap<>();

  /** Returns only what one recipe needs. */
  public Windows of(Recipe recipe) {
    Windows some = new Windows();
    MemberWindow window = recipe.window();
    days.forEach(
        (id, day) -> {
          if (window != null
              && window.edges().stream().anyMatch(edge -> edge.metric().equals(id.metric()))) {
            some.days.put(id, day);
          }
        });
    return some;
  }

  /** Keeps a metric's results if they are days. */
  public void add(List<GroupResults> shards) {
    shards.stream()
        .flatMap(shard -> shard.kept().stream())
        .filter(group -> group.yearStart() != null)
        .forEach(group -> days.put(group.output().id(), group));
  }

  /**
   * Returns the records of a batch that lie in a run's window. It has none if the run has no day
   * for an end. Observations with no window of their own keep all.
   *
   * @param seconds the time of each of the shard's records, in this calendar
   */
  Batch narrow(Recipe recipe, Batch batch, int run, double[] seconds, Calendar calendar) {
    MemberWindow window = recipe.window();
    if (window == null || (run == OBSERVATIONS && !window.isObserved())) {
      return batch;
    }
    Double start = time(recipe, window.start(), batch.id(), run, calendar);
    Double end = time(recipe, window.end(), batch.id(), run, calendar);
    double length = window.days() * Calendar.DAY;
    double from =
        (start != null ? start : Objects.requireNonNull(end) - length) - SECONDS_OF_ROUNDING;
    double to = (end != null ? end : Objects.requireNonNull(start) + length) + SECONDS_OF_ROUNDING;
    int[] inside =
        Arrays.stream(batch.records())
            .filter(r -> seconds[r] >= from && seconds[r] <= to)
            .toArray();
    return new Batch(batch.id(), batch.yearless(), batch.first(), batch.year(), inside, List.of());
  }

  /** An end that is not divided by site, or by period, serves all of them. */
  private @Nullable Double time(
      Recipe recipe, MemberWindow.@Nullable Edge edge, OutputId id, int run, Calendar calendar) {
    if (edge == null) {
      return null;
    }
    GroupResult day =
        Stream.of(id.site(), "")
            .flatMap(
                site ->
                    Stream.of(id.part(), "").map(part -> new OutputId(edge.metric(), site, part)))
            .flatMap(key -> Stream.ofNullable(days.get(key)))
            .findFirst()
            .orElseThrow(
                () ->
                    recipe.error(
                        edge.metric() + " has no output to bound the window of " + id + ".",
                        "Select the same sites and years in both metrics."));
    double[] values = day.output().values();
    if (run >= values.length) {
      throw recipe.error(
          "its reference runs have no window, as " + edge.metric() + " lacks them.",
          "Give both metrics the same reference.");
    }
    double value =
        run == OBSERVATIONS
            ? Objects.requireNonNullElse(edge.stated(), day.output().observed())
            : values[run];
    return Objects.requireNonNull(day.yearStart()).seconds(value, calendar);
  }
}
