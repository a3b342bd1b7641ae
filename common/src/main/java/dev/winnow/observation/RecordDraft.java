package dev.winnow.observation;

import dev.winnow.cf.time.Calendar;
import dev.winnow.study.MeanPeriod;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The observation record that a reader is filling in. Columns outside its layout are set to no
 * effect.
 */
final class RecordDraft {
  private final double[] byColumn = new double[Column.values().length];
  private final int[] layout;
  private final double[] values;
  private final RecordBuffer buffer;

  RecordDraft(Set<Column> columns, int blockSize, Consumer<Records> sink) {
    List<Column> ordered = columns.stream().sorted().toList();
    layout = ordered.stream().mapToInt(RecordDraft::slot).toArray();
    values = new double[layout.length];
    buffer = new RecordBuffer(ordered, blockSize, sink);
    Arrays.fill(byColumn, Double.NaN);
  }

  void set(Column column, double value) {
    byColumn[slot(column)] = value;
  }

  /** Makes the record a mean from one time to another. */
  void during(double start, double end) {
    set(Column.TIME, (start + end) / 2);
    set(Column.START, start);
    set(Column.END, end);
  }

  /**
   * Makes the record an instant, or a mean over the period that holds it.
   *
   * @param utcOffset how many seconds ahead of UTC the clocks are by which periods start
   */
  void at(double time, @Nullable MeanPeriod period, Calendar calendar, double utcOffset) {
    double local = time + utcOffset;
    if (period == null || Double.isNaN(time)) {
      during(Double.NaN, Double.NaN);
      set(Column.TIME, time);
    } else {
      double start = calendar.startOf(period, local);
      double end =
          period.months() == 0
              ? start + period.seconds()
              : calendar.plusMonths(start, period.months());
      during(start - utcOffset, end - utcOffset);
    }
  }

  /** Adds the record as it stands. */
  void add(long number, String site) {
    for (int c = 0; c < layout.length; c++) {
      values[c] = byColumn[layout[c]];
    }
    buffer.add(number, site, values);
  }

  void flush() {
    buffer.flush();
  }

  @SuppressWarnings("EnumOrdinal")
  private static int slot(Column column) {
    return column.ordinal();
  }
}
