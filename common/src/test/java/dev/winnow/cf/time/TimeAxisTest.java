package dev.winnow.cf.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** The expected values are integrals in closed form. */
class TimeAxisTest {
  @Property(seed = "1", tries = 200)
  void aMeanOfStepsIsTheIntegralOfAStaircase(@ForAll long seed) throws Exception {
    Random random = new Random(seed);
    double[] edges = irregular(random);
    TimeAxis axis = axis(Arrays.copyOf(edges, 11), Arrays.copyOfRange(edges, 1, 12));
    int rise = 1 + random.nextInt(10);
    double[] ends = random.doubles(2, edges[0], edges[11]).sorted().toArray();
    double above = Math.max(0, ends[1] - Math.max(ends[0], edges[rise]));
    assertThat(value(axis, axis.over(ends[0], ends[1]), step -> step < rise ? 3 : 4))
        .isCloseTo(3 + above / (ends[1] - ends[0]), within(1e-9));
    assertThat(axis.over(edges[0] - 2, ends[1])).isNull();
    assertThat(axis.over(ends[0], edges[11] + 2)).isNull();
  }

  @Property(seed = "2", tries = 200)
  void instantsReproduceALineWithAKink(@ForAll long seed) throws Exception {
    Random random = new Random(seed);
    double[] times = irregular(random);
    TimeAxis axis = axis(times, times);
    double kink = times[random.nextInt(12)];
    IntToDoubleFunction values = step -> Math.abs(times[step] - kink);
    double[] ends = random.doubles(2, times[0], times[11]).sorted().toArray();
    double from = ends[0] - kink;
    double to = ends[1] - kink;
    assertThat(value(axis, axis.over(ends[0], ends[1]), values))
        .isCloseTo((to * Math.abs(to) - from * Math.abs(from)) / 2 / (to - from), within(1e-4));
    assertThat(value(axis, axis.at(ends[0], false), values))
        .isCloseTo(Math.abs(from), within(1e-6));
  }

  @Test
  void instantsMayFallShortByOneSpacing() throws Exception {
    double[] times = {50, 150, 250};
    TimeAxis axis = axis(times, times);
    assertThat(value(axis, axis.over(0, 300), step -> step * step))
        .isCloseTo(5 / 3.0, within(1e-12));
    assertThat(axis.over(-50, 350)).isNotNull();
    assertThat(axis.over(-60, 300)).isNull();
    assertThat(axis.over(0, 360)).isNull();
    assertThat(axis.over(250, 300)).isNull();
  }

  @Test
  void aMeanDoesNotCrossAHole() throws Exception {
    TimeAxis axis = axis(new double[] {0, 100, 300}, new double[] {100, 200, 400});
    assertThat(axis.over(0, 200)).isEqualTo(new Window(0, 2, 0, 200));
    assertThat(axis.over(150, 350)).isNull();
    assertThat(axis.over(150, 250)).isNull();
    assertThat(axis.over(220, 280)).isNull();
  }

  private static double[] irregular(Random random) {
    double[] times = random.doubles(12, 1e5, 1e7).toArray();
    Arrays.parallelPrefix(times, Double::sum);
    return times;
  }

  private static TimeAxis axis(double[] starts, double[] ends) throws TimeAxis.Conflict {
    return TimeAxis.join(
        List.of(new TimeSteps(Calendar.STANDARD, starts, ends, StepMeaning.UNKNOWN)), List.of("a"));
  }

  private static double value(TimeAxis axis, Window window, IntToDoubleFunction values) {
    return IntStream.rangeClosed(window.first(), window.last())
        .mapToDouble(step -> axis.weight(window, step) * values.applyAsDouble(step))
        .sum();
  }
}
