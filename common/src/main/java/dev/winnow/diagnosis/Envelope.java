package dev.winnow.diagnosis;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * An ensemble beside its observations, along time or a level.
 *
 * @param at the places along the axis, rising
 * @param low the members' 5th percentile at each
 * @param high their 95th
 */
public record Envelope(
    double[] at, double[] observed, double[] low, double[] median, double[] high) {

  /**
   * Averages the records that share a place, and neighbouring places too if there are more than
   * {@code most}. Only records that the observations and every member have are used.
   */
  public static Envelope of(double[] at, double[] observed, List<double[]> members, int most) {
    int[] used =
        IntStream.range(0, at.length)
            .filter(r -> Double.isFinite(at[r]) && Double.isFinite(observed[r]))
            .filter(r -> members.stream().allMatch(member -> Double.isFinite(member[r])))
            .toArray();
    double[] places = Arrays.stream(used).mapToDouble(r -> at[r]).sorted().distinct().toArray();
    int count = Math.min(most, places.length);
    int[] group =
        Arrays.stream(used)
            .map(r -> (int) ((long) Arrays.binarySearch(places, at[r]) * count / places.length))
            .toArray();
    List<double[]> means = members.stream().map(one -> means(one, used, group, count)).toList();
    List<QuantileSummary> spreads =
        IntStream.range(0, count)
            .mapToObj(
                g -> QuantileSummary.of(means.stream().mapToDouble(member -> member[g]).toArray()))
            .toList();
    return new Envelope(
        means(at, used, group, count),
        means(observed, used, group, count),
        spreads.stream().mapToDouble(QuantileSummary::q05).toArray(),
        spreads.stream().mapToDouble(QuantileSummary::q50).toArray(),
        spreads.stream().mapToDouble(QuantileSummary::q95).toArray());
  }

  private static double[] means(double[] values, int[] used, int[] group, int count) {
    double[] sums = new double[count];
    int[] sizes = new int[count];
    for (int i = 0; i < used.length; i++) {
      sums[group[i]] += values[used[i]];
      sizes[group[i]]++;
    }
    Arrays.setAll(sums, g -> sums[g] / sizes[g]);
    return sums;
  }
}
