package dev.winnow.study;

import dev.winnow.base.FingerprintKey;
import dev.winnow.base.Keyed;
import java.io.Serializable;

/** The length of the periods over which records are means: so many months, or else seconds. */
public record MeanPeriod(int months, int seconds) implements Serializable, Keyed {
  private static final int SECONDS_IN_DAY = 86_400;

  public static final MeanPeriod DAY = new MeanPeriod(0, SECONDS_IN_DAY);
  public static final MeanPeriod MONTH = new MeanPeriod(1, 0);

  @Override
  public String fingerprintKey() {
    return new FingerprintKey(this, "MeanPeriod")
        .with("months", months)
        .with("seconds", seconds)
        .text();
  }
}
