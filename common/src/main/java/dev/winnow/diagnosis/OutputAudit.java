package dev.winnow.diagnosis;

import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import dev.winnow.metric.Output;
import dev.winnow.numeric.Outliers;
import dev.winnow.table.Design;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Warns of members whose outputs cannot be what the model made of their parameters.
 *
 * @param members the usable ones, in the design's order
 */
public record OutputAudit(int wave, Design design, List<String> members, Warnings warnings) {
  /** Two members may agree in everything with this probability, and not be suspected. */
  private static final double CHANCE = 0.02;

  /** Fewer members can train no emulator, so they are a trial and may well all be alike. */
  private static final int MIN_MEMBERS = 5;

  /** Names each member that has a fill value or a gross outlier, with its first such output. */
  public void checkOutliers(List<Output> outputs) {
    Map<Integer, String> odd = new TreeMap<>();
    for (Output output : outputs) {
      Outliers.Found found = Outliers.in(output.values());
      for (int m = 0; m < members.size(); m++) {
        if (found.has(output.values()[m]) && !odd.containsKey(m)) {
          odd.put(
              m,
              Text.format(
                  "%s of member %s is %s%s",
                  output.id(),
                  members.get(m),
                  Text.rounded(output.values()[m], 6),
                  found.range("the others")));
        }
      }
    }
    if (!odd.isEmpty()) {
      warnings.warn(
          Text.format(
              "in wave %d, some outputs look like fill values or gross outliers: %s. One such value"
                  + " spoils an emulator. Correct it or remove the member; in a table, empty the"
                  + " cell or list the value in tables.missing.",
              wave, Text.list(odd.values())));
    }
  }

  /**
   * Names members that agree in every column though their parameters differ, as when a file has
   * been copied. Agreement is honest where values are coarse or sit on a bound, and where a design
   * varies parameters that have no effect: one at a time, or throughout.
   */
  public void checkDuplicates(List<double[]> columns) {
    Map<Long, List<Integer>> alike = new LinkedHashMap<>();
    for (int m = 0; m < members.size(); m++) {
      long hash = 0;
      for (double[] column : columns) {
        hash =
            Long.rotateLeft((hash + Double.doubleToLongBits(column[m])) * 0x9e3779b97f4a7c15L, 29);
      }
      alike.computeIfAbsent(hash, key -> new ArrayList<>()).add(m);
    }
    int[] rows = design.rowsOf(members);
    List<List<Integer>> groups =
        alike.values().stream().filter(group -> differ(group, rows)).toList();
    if (alike.size() > 1 && groups.size() > Math.max(2, alike.size() / 2)) {
      return;
    }
    List<String> named =
        groups.stream()
            .filter(
                group ->
                    (alike.size() == 1 && group.size() >= MIN_MEMBERS)
                        || chance(columns, group.get(0)) < CHANCE)
            .map(group -> "members " + Text.list(group.stream().map(members::get).toList()))
            .toList();
    if (!named.isEmpty() && !columns.isEmpty()) {
      warnings.warn(
          Text.format(
              "in wave %d, some members have identical output though their parameters in %s differ:"
                  + " %s. Check that no file or row was copied, and that each run read its own"
                  + " parameters.",
              wave, design.file(), String.join("; ", named.stream().limit(Text.LISTED).toList())));
    }
  }

  /** Returns whether some member differs from the first in two parameters, or in the only one. */
  private boolean differ(List<Integer> group, int[] rows) {
    double[] first = design.values()[rows[group.get(0)]];
    return group.stream()
        .map(m -> design.values()[rows[m]])
        .anyMatch(
            other ->
                IntStream.range(0, first.length).filter(p -> first[p] != other[p]).count()
                    >= Math.max(1, Math.min(2, first.length)));
  }

  /** Returns roughly how likely it is that some two members agree as closely as this one's. */
  private double chance(List<double[]> columns, int member) {
    double chance = members.size();
    for (int c = 0; c < columns.size() && chance >= CHANCE; c++) {
      chance *= coincidence(columns.get(c), columns.get(c)[member]);
    }
    return chance;
  }

  /** Returns the column's resolution at a value, as a share of the distance to its neighbours. */
  private static double coincidence(double[] column, double value) {
    double[] sorted = Arrays.stream(column).filter(Double::isFinite).distinct().sorted().toArray();
    if (!Double.isFinite(value) || sorted.length < 3) {
      return 1;
    }
    String shortest = (float) value == value ? Float.toString((float) value) : "" + value;
    BigDecimal digits = new BigDecimal(shortest).stripTrailingZeros();
    if (digits.precision() < 3) {
      return 1;
    }
    double[] gaps =
        IntStream.range(1, sorted.length).mapToDouble(i -> sorted[i] - sorted[i - 1]).toArray();
    int at = Arrays.binarySearch(sorted, value);
    double spacing = (gaps[Math.max(0, at - 1)] + gaps[Math.min(gaps.length - 1, at)]) / 2;
    Arrays.sort(gaps);
    // The least gap recurs where the values lie on a lattice, as those of a regular design may.
    double lattice = gaps[1] < 1.001 * gaps[0] ? gaps[0] : 0;
    return Math.min(1, Math.max(lattice, digits.ulp().doubleValue()) / spacing);
  }
}
