package dev.winnow.study;

import dev.winnow.base.FingerprintKey;
import dev.winnow.base.Keyed;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The encoding, decimal mark, date order and missing values of a study's text tables.
 *
 * @param encoding the character set of text that is neither marked nor valid UTF-8
 * @param decimal the decimal mark
 * @param dates the order of day and month in a date that ends with its year
 * @param missing further spellings of a missing value
 * @param hashRows what a row is that starts with # and has the form of the data
 */
public record TableFormat(
    @Nullable String encoding,
    Decimal decimal,
    DateOrder dates,
    List<String> missing,
    HashRows hashRows)
    implements Serializable, Keyed {
  public static final TableFormat DETECT =
      new TableFormat(null, Decimal.DETECT, DateOrder.DETECT, List.of(), HashRows.DETECT);

  /** What rows that start with # are. */
  public enum HashRows {
    DETECT,
    DATA,
    COMMENTS
  }

  /** The decimal mark. */
  public enum Decimal {
    DETECT,
    POINT,
    COMMA
  }

  /** The order of day and month. */
  public enum DateOrder {
    DETECT,
    DAY_FIRST,
    MONTH_FIRST
  }

  @Override
  public String fingerprintKey() {
    return new FingerprintKey(this, "TableFormat")
        .with("encoding", encoding)
        .with("decimal", decimal)
        .with("dates", dates)
        .with("missing", missing)
        .withLater("hashRows", hashRows, HashRows.DETECT)
        .text();
  }
}
