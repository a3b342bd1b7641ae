package dev.winnow.emulator.gp;

import dev.winnow.emulator.DistinctMembers;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * The design, output values and known noise on which a Gaussian process is trained.
 *
 * @param design a row per run, on the unit scale
 * @param outputs a row per output, with a value per run
 * @param noise each run's known noise, as a standard deviation
 */
record GpRuns(double[][] design, double[][] outputs, double[] noise) {
  int size() {
    return design.length;
  }

  boolean isNoisy() {
    return Arrays.stream(noise).anyMatch(sd -> sd > 0);
  }

  /** Returns the runs at these places. */
  GpRuns at(int[] places) {
    return new GpRuns(
        Arrays.stream(places).mapToObj(i -> design[i]).toArray(double[][]::new),
        Arrays.stream(outputs).map(values -> pick(values, places)).toArray(double[][]::new),
        pick(noise, places));
  }

  /** Returns, for each run, the first that is an exact copy of it. */
  int[] originals() {
    double[][] values = Arrays.copyOf(outputs, outputs.length + 1);
    values[outputs.length] = noise;
    return DistinctMembers.originals(design, values);
  }

  static double[] pick(double[] values, int[] places) {
    return Arrays.stream(places).mapToDouble(i -> values[i]).toArray();
  }

  /** Returns at most {@code most} places below {@code count}, drawn at random, in rising order. */
  static int[] draw(int count, int most, Random random) {
    int[] places = IntStream.range(0, count).toArray();
    for (int i = 0; count > most && i < most; i++) {
      int other = i + random.nextInt(count - i);
      int place = places[other];
      places[other] = places[i];
      places[i] = place;
    }
    return Arrays.stream(places).limit(most).sorted().toArray();
  }
}
