package dev.winnow.stage.tables;

import dev.winnow.parquet.Schema;
import dev.winnow.parquet.Schema.Kind;
import dev.winnow.stage.core.Session;
import dev.winnow.workspace.History;
import dev.winnow.workspace.History.Arrival;
import dev.winnow.workspace.History.Run;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The history of a workspace, as it is exported. */
final class HistoryTable {
  private static final Schema COLUMNS =
      Schema.EMPTY
          .with(Kind.WHOLE, "run")
          .with(Kind.TEXT, "time", "stage", "changed", "redone")
          .with(Kind.WHOLE, "waves")
          .with(Kind.NUMBER, "fraction_before", "fraction", "fraction_sd")
          .with(Kind.TEXT, "set", "change")
          .with(Kind.WHOLE, "records_before", "records")
          .with(Kind.NUMBER, "ruled_out");

  private HistoryTable() {}

  /** Returns the history: a row for each command, or for each of its sets that changed. */
  static TableContents contents(Session session, int lastRun) {
    List<Object[]> rows = new ArrayList<>();
    List<Run> runs =
        new ArrayList<>(new History(session.storage(), session.workspace()).backwards().toList());
    runs.removeIf(run -> run.number() > lastRun);
    Collections.reverse(runs);
    for (Run run : runs) {
      List<Object> own =
          List.of(
              run.number(),
              run.time(),
              run.stage(),
              String.join(" ", run.changed()),
              String.join(" ", run.redone()),
              run.waves(),
              cell(run.fractionBefore()),
              cell(run.fraction()),
              cell(run.fractionSd()));
      if (run.sets().isEmpty()) {
        rows.add(Stream.concat(own.stream(), Stream.of("", "", null, null, null)).toArray());
      }
      for (Arrival one : run.sets()) {
        Stream<Object> set =
            Stream.of(
                one.set(), one.change(), one.recordsBefore(), one.records(), cell(one.ruledOut()));
        rows.add(Stream.concat(own.stream(), set).toArray());
      }
    }
    return TableContents.of(COLUMNS, rows);
  }

  private static double cell(@Nullable Double number) {
    return Objects.requireNonNullElse(number, Double.NaN);
  }
}
