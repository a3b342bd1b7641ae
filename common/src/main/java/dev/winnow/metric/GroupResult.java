package dev.winnow.metric;

import java.io.Serializable;
import java.util.Arrays;

/**
 * One group's output, and the count of the records behind it.
 *
 * @param records how many records the group has
 * @param withoutError how many of them lack the error that others in their set carry
 * @param severalYears whether its error includes a spread across years
 */
public record GroupResult(Output output, long records, long withoutError, boolean severalYears)
    implements Serializable {

  boolean hasGap() {
    return Double.isNaN(output.observed())
        || Arrays.stream(output.values()).anyMatch(Double::isNaN);
  }
}
