package dev.winnow.parquet;

import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.PrimitiveType;
import org.jspecify.annotations.Nullable;

/**
 * The least and greatest values of one page, and its nulls, by which other readers skip row groups.
 */
final class PageStatistics {
  private final Statistics<?> statistics;
  private double least = Double.POSITIVE_INFINITY;
  private double greatest = Double.NEGATIVE_INFINITY;
  private @Nullable String lastText;

  PageStatistics(PrimitiveType type) {
    statistics = Statistics.createStats(type);
  }

  void addNulls(int count) {
    statistics.incrementNumNulls(count);
  }

  void add(long whole) {
    statistics.updateStats(whole);
  }

  /** Passes over NaN, as the format asks. */
  void add(double number) {
    if (number < least) {
      least = number;
    }
    if (number > greatest) {
      greatest = number;
    }
  }

  void add(String text) {
    if (!text.equals(lastText)) {
      lastText = text;
      statistics.updateStats(Binary.fromString(text));
    }
  }

  Statistics<?> finish() {
    if (least <= greatest) {
      // The format wants a zero's sign to be the one that covers both.
      statistics.updateStats(least == 0 ? -0.0 : least);
      statistics.updateStats(greatest == 0 ? 0.0 : greatest);
    }
    return statistics;
  }
}
