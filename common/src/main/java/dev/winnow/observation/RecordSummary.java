package dev.winnow.observation;

import dev.winnow.base.Text;
import dev.winnow.cf.time.Calendar;
import dev.winnow.cf.time.Climatology;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Says how an observation set was understood: the extent of its times, positions and levels. */
public final class RecordSummary {
  private final Map<Column, DoubleSummaryStatistics> ranges = new EnumMap<>(Column.class);
  private final DoubleSummaryStatistics lengths = new DoubleSummaryStatistics();
  private final Set<String> sites = new HashSet<>();
  private @Nullable RecordFrame first;

  /** Takes in the next block. */
  public void add(RecordFrame frame, Records block) {
    first = first == null ? frame : first;
    for (Column column : block.columns()) {
      DoubleSummaryStatistics range =
          ranges.computeIfAbsent(column, key -> new DoubleSummaryStatistics());
      Arrays.stream(block.column(column)).filter(Double::isFinite).forEach(range);
    }
    double[] starts = block.column(Column.START);
    double[] ends = block.column(Column.END);
    IntStream.range(0, starts.length)
        .mapToDouble(r -> ends[r] - starts[r])
        .filter(s -> s > 0)
        .forEach(lengths);
    Stream.of(block.sites()).filter(site -> !site.isEmpty()).forEach(sites::add);
  }

  /** Returns a phrase for each of the time, positions, levels and values, under those names. */
  public Map<String, String> phrases() {
    RecordFrame frame = Objects.requireNonNull(first);
    Map<String, String> phrases = new LinkedHashMap<>();
    phrases.put("Time", time(frame));
    phrases.put("Positions", positions(frame));
    phrases.put("Levels", levels());
    phrases.put(
        "Values",
        span(Column.OBSERVED).orElse("none")
            + (frame.units() == null ? ", with no units" : " in " + frame.units())
            + span(Column.ERROR).map(errors -> "; errors " + errors).orElse(""));
    return phrases;
  }

  private String time(RecordFrame frame) {
    DoubleSummaryStatistics times = ranges.get(Column.TIME);
    if (times == null || times.getCount() == 0) {
      return "none";
    }
    Climatology years = frame.climatology();
    if (years != null && lengths.getCount() == 0) {
      return "a climatology with no bounds";
    }
    boolean intervals = lengths.getCount() > 0;
    double from = Math.min(times.getMin(), ranges.getOrDefault(Column.START, times).getMin());
    double to = Math.max(times.getMax(), ranges.getOrDefault(Column.END, times).getMax());
    String kind =
        frame.method().isOverInterval() ? frame.method().plural() + " over" : "intervals of";
    String length =
        Stream.of(lengths.getMin(), lengths.getMax())
            .map(RecordSummary::duration)
            .distinct()
            .collect(Collectors.joining(" to "));
    return Text.format(
        "%s from %s to %s UTC%s, in the %s calendar",
        intervals ? kind + " " + length : "instants",
        frame.calendar().date(from),
        frame.calendar().date(to),
        years == null
            ? ""
            : ", as a climatology "
                + (Double.isNaN(years.end())
                    ? "of unknown years"
                    : "of every year until " + frame.calendar().date(years.end())),
        frame.calendar().cfName());
  }

  private static String duration(double seconds) {
    if (seconds >= Calendar.DAY) {
      return Text.rounded(seconds / Calendar.DAY, 4) + " d";
    }
    return seconds >= 3600
        ? Text.rounded(seconds / 3600, 4) + " h"
        : Text.rounded(seconds / 60, 4) + " min";
  }

  private String positions(RecordFrame frame) {
    RecordFrame.Cells cells = frame.cells();
    String all =
        Stream.of(
                Optional.ofNullable(cells).map(own -> "cells of " + own.grid()),
                Optional.of(sites.size()).filter(n -> n > 0).map(n -> Text.count(n, "site")),
                span(Column.LAT).map(span -> span + " north"),
                span(Column.LON).map(span -> span + " east"))
            .flatMap(Optional::stream)
            .collect(Collectors.joining(", "));
    return all.isEmpty() ? "none" : all;
  }

  private String levels() {
    String all =
        VerticalColumn.COLUMNS.stream()
            .flatMap(
                column ->
                    span(column)
                        .map(
                            span ->
                                column.key()
                                    + " "
                                    + span
                                    + (column == Column.PRESSURE ? " Pa" : " m"))
                        .stream())
            .collect(Collectors.joining(", "));
    return all.isEmpty() ? "none" : all;
  }

  private Optional<String> span(Column column) {
    return Optional.ofNullable(ranges.get(column))
        .filter(range -> range.getCount() > 0)
        .map(
            range ->
                Stream.of(range.getMin(), range.getMax())
                    .map(value -> Text.rounded(value, 6))
                    .distinct()
                    .collect(Collectors.joining(" to ")));
  }
}
