package dev.winnow.study;

import dev.winnow.base.FingerprintKey;
import dev.winnow.base.Keyed;
import java.io.Serializable;

/**
 * A length of time.
 *
 * @param days its length; a month counts as 30
 * @param inMonths whether it follows the calendar's months, whatever their lengths
 */
public record Span(double days, boolean inMonths) implements Serializable, Keyed {
  public static final Span DAY = new Span(1, false);

  @Override
  public String fingerprintKey() {
    return new FingerprintKey(this, "Span").with("days", days).with("inMonths", inMonths).text();
  }
}
