package dev.winnow.diagnosis;

import dev.winnow.numeric.Order;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The end of one parameter's range in which the model's runs fail.
 *
 * @param edge midway between the nearest members on either side, in physical units
 * @param failed how many members on that side failed
 * @param members how many there are
 */
public record FailingSide(int parameter, boolean above, double edge, int failed, int members) {
  /** With fewer failures, some parameter would often set them apart by chance. */
  private static final int FEWEST = 4;

  /**
   * Finds the split that sets the failures apart, if it errs on at most a fifth as many members.
   */
  public static Optional<FailingSide> find(double[][] design, boolean[] failed) {
    int total = (int) IntStream.range(0, failed.length).filter(m -> failed[m]).count();
    Optional<FailingSide> best = Optional.empty();
    int fewestErrors = total / 5 + 1;
    for (int p = 0; total >= FEWEST && total < failed.length && p < design[0].length; p++) {
      for (int sign : new int[] {1, -1}) {
        int column = p;
        int[] order = Order.by(design.length, m -> -sign * design[m][column]);
        int caught = 0;
        for (int size = 1; size < order.length; size++) {
          caught += failed[order[size - 1]] ? 1 : 0;
          int errors = size - caught + total - caught;
          double inner = design[order[size - 1]][p];
          double outer = design[order[size]][p];
          if (errors < fewestErrors && inner != outer) {
            fewestErrors = errors;
            best = Optional.of(new FailingSide(p, sign > 0, (inner + outer) / 2, caught, size));
          }
        }
      }
    }
    return best;
  }
}
