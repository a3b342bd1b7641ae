package dev.winnow.observation;

import dev.winnow.base.InputException;
import dev.winnow.base.StoredFile;
import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import dev.winnow.cf.units.Conversion;
import dev.winnow.cf.units.Salinity;
import dev.winnow.study.ObservationSet;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Joins consecutive records into blocks, converting all to the units of the set's first file. */
final class Blocks {
  private final ObservationSet set;
  private final Warnings warnings;
  private final int blockSize;
  private final BiConsumer<RecordFrame, Records> sink;
  private @Nullable String units;
  private @Nullable StoredFile unitless;
  private @Nullable RecordFrame frame;
  private List<Column> layout = List.of();
  private @Nullable RecordBuffer buffer;

  Blocks(
      ObservationSet set, Warnings warnings, int blockSize, BiConsumer<RecordFrame, Records> sink) {
    this.set = set;
    this.warnings = warnings;
    this.blockSize = blockSize;
    this.sink = sink;
  }

  /** Takes over a run, which its reader must not use again. */
  void add(StoredFile file, RecordFrame own, Records run) {
    RecordFrame next = own.withUnits(convert(file, own.units(), run));
    List<Column> columns = List.copyOf(run.columns());
    if (buffer == null || !next.equals(frame) || !columns.equals(layout)) {
      finish();
      frame = next;
      layout = columns;
      buffer = new RecordBuffer(columns, blockSize, block -> sink.accept(next, trimmed(block)));
    }
    buffer.addAll(run);
  }

  /** Warns if only some of the files said what their units are. */
  void reportUnits() {
    if (unitless != null && units != null) {
      warnings.warn(
          Text.format(
              "%s gives no units and is used as it is, beside files in %s. State them in its"
                  + " heading or attributes, or for every file in %s.",
              unitless, units, set.key("units")));
    }
  }

  /** Hands on what is waiting, and returns whether there has been any record. */
  boolean finish() {
    if (buffer != null) {
      buffer.flush();
    }
    return buffer != null;
  }

  /** A metric pools the files, so they must agree in their units. Returns those of the run. */
  private @Nullable String convert(StoredFile file, @Nullable String own, Records run) {
    String first = units;
    unitless = unitless == null && own == null ? file : unitless;
    if (own == null || first == null || own.equals(first)) {
      units = first == null ? own : first;
      return own;
    }
    Conversion conversion =
        (Salinity.isNamed(set.value())
                ? Salinity.between(own, first)
                : Conversion.between(own, first))
            .orElseThrow(
                () ->
                    new InputException(
                        file.toString(),
                        Text.format(
                            "its values are in %s, but earlier files' are in %s.", own, first),
                        "Make it a set of its own, or state the units of all in "
                            + set.key("units")
                            + "."));
    double[] observed = run.column(Column.OBSERVED);
    double[] errors = run.column(Column.ERROR);
    Arrays.setAll(observed, r -> conversion.apply(observed[r]));
    Arrays.setAll(errors, r -> Math.abs(conversion.scale()) * errors[r]);
    return first;
  }

  /** Whether records are means shows only row by row, so a block of instants sheds its bounds. */
  private static Records trimmed(Records block) {
    if (!block.has(Column.START)
        || !Arrays.stream(block.column(Column.START)).allMatch(Double::isNaN)) {
      return block;
    }
    Map<Column, double[]> columns = new EnumMap<>(Column.class);
    block.columns().forEach(column -> columns.put(column, block.column(column)));
    columns.remove(Column.START);
    columns.remove(Column.END);
    return new Records(block.numbers(), block.sites(), columns);
  }
}
