package dev.winnow.site;

import dev.winnow.base.InputException;
import dev.winnow.cf.time.Calendar;
import dev.winnow.cf.time.TimeAxis;
import dev.winnow.collocate.ColumnAxes;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * The steps that a site simulator covers: all of the 3-D output's but its first, since the state
 * where that ends is the mean of the steps on either side.
 *
 * @param edges those of all the 3-D output's steps, in seconds since 1970
 * @param middles the time at which each of those is sampled
 * @param bounded whether they are means between their edges, and not instants
 * @param units the output's, or empty
 */
public record Period(
    String calendar, double[] edges, double[] middles, boolean bounded, String units)
    implements Serializable {
  private static final double DAY = 86_400;

  static Period of(ColumnAxes output, String place) {
    List<TimeAxis.Step> steps = output.steps();
    if (steps.size() < 3 || !output.hasDepth()) {
      throw new InputException(
          place,
          "this needs depths and at least three time steps.",
          "Name a tracer of the 3-D model that has them.");
    }
    double[] middles =
        steps.stream().mapToDouble(step -> (step.start() + step.end()) / 2).toArray();
    boolean bounded = steps.get(0).end() > steps.get(0).start();
    int last = steps.size() - 1;
    double[] edges = new double[last + 2];
    Arrays.setAll(
        edges,
        e ->
            e == 0 || e > last
                ? 0
                : bounded ? steps.get(e).start() : (middles[e - 1] + middles[e]) / 2);
    edges[0] = 2 * middles[0] - edges[1];
    edges[last + 1] = 2 * middles[last] - edges[last];
    return new Period(
        output.frame().calendar().cfName(),
        edges,
        middles,
        bounded,
        Objects.requireNonNullElse(output.frame().units(), ""));
  }

  /** Returns the edges of the simulator's steps, in days from its start. */
  public double[] days() {
    return Arrays.stream(edges).skip(1).map(edge -> (edge - edges[1]) / DAY).toArray();
  }

  /** Returns the date of the middle of each of them. */
  public List<String> dates() {
    return Arrays.stream(middles)
        .skip(1)
        .mapToObj(time -> Calendar.named(calendar).date(time).toString())
        .toList();
  }

  /** Returns the simulator's step that holds a time of another calendar, or -1. */
  int step(double time, Calendar of) {
    double own =
        Double.isNaN(time)
            ? Double.POSITIVE_INFINITY
            : of.translate(time, Calendar.named(calendar));
    int found = Arrays.binarySearch(edges, own);
    int step = (found >= 0 ? found : -found - 2) - 1;
    return step < edges.length - 2 ? Math.max(-1, step) : -1;
  }
}
