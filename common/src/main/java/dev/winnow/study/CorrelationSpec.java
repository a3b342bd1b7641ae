package dev.winnow.study;

import dev.winnow.base.FingerprintKey;
import dev.winnow.base.Keyed;
import dev.winnow.base.Location;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * How an error is correlated between a metric's outputs. It is one of: a constant; a decay in time,
 * in distance or in both; a matrix.
 *
 * @param days the time over which it falls by a factor of e, or 0
 * @param metres the same distance, or 0
 * @param matrix a table of it
 */
public record CorrelationSpec(
    double constant, double days, double metres, @Nullable Location matrix)
    implements Serializable, Keyed {
  public boolean decays() {
    return days > 0 || metres > 0;
  }

  @Override
  public String fingerprintKey() {
    return new FingerprintKey(this, "Correlation")
        .with("constant", constant)
        .with("days", days)
        .with("metres", metres)
        .with("matrix", matrix == null ? null : matrix.fileName())
        .text();
  }
}
