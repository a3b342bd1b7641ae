package dev.winnow.match;

import dev.winnow.covariance.SharedEmulatorErrors;
import dev.winnow.metric.Target;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * An ensemble's members, each as emulators that never saw it predict it. Every array has a row for
 * each member and a column for each output.
 *
 * @param values NaN where a member has none, or was not left out
 * @param errors each value less its prediction. Where there is none, another member's stands in
 * @param sd that of the prediction
 */
public record HeldOutRuns(
    List<String> members, double[][] values, double[][] errors, double[][] sd) {
  /**
   * Emulators whose variances together are below this share of a target's are not worth relating.
   */
  private static final double NEGLIGIBLE = 0.01;

  /** One output's predictions of the members that were left out. */
  public record Column(String[] members, double[] values, double[] mean, double[] sd) {}

  public static HeldOutRuns of(List<Column> outputs) {
    Map<String, Integer> rows = new LinkedHashMap<>();
    for (Column output : outputs) {
      Arrays.stream(output.members()).forEach(member -> rows.putIfAbsent(member, rows.size()));
    }
    HeldOutRuns runs =
        new HeldOutRuns(
            List.copyOf(rows.keySet()),
            new double[rows.size()][outputs.size()],
            new double[rows.size()][outputs.size()],
            new double[rows.size()][outputs.size()]);
    for (int o = 0; o < outputs.size(); o++) {
      Column output = outputs.get(o);
      int count = output.members().length;
      int[] own = new int[rows.size()];
      Arrays.fill(own, -1);
      IntStream.range(0, count).forEach(i -> own[rows.getOrDefault(output.members()[i], 0)] = i);
      for (int row = 0; row < own.length; row++) {
        runs.values[row][o] = own[row] < 0 ? Double.NaN : output.values()[own[row]];
        if (count > 0) {
          int i = own[row] < 0 ? row % count : own[row];
          runs.errors[row][o] = output.values()[i] - output.mean()[i];
          runs.sd[row][o] = output.sd()[i];
        }
      }
    }
    return runs;
  }

  public int size() {
    return members.size();
  }

  /** Returns how the emulators of these targets err alike. Those of intervals are left apart. */
  public SharedEmulatorErrors shared(List<Target> targets) {
    double[][] standardised = new double[size()][targets.size()];
    double weight = 0;
    for (int m = 0; m < size(); m++) {
      for (int o = 0; o < targets.size(); o++) {
        if (sd[m][o] > 0 && targets.get(o).accepted().isPoint()) {
          standardised[m][o] = errors[m][o] / sd[m][o];
          weight += Math.pow(sd[m][o] / targets.get(o).sd(), 2) / size();
        }
      }
    }
    return SharedEmulatorErrors.of(
        weight < NEGLIGIBLE ? new double[0][] : standardised, targets.size());
  }
}
