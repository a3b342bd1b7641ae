package dev.winnow.observation;

import dev.winnow.base.Location;
import dev.winnow.base.StoredFile;
import dev.winnow.base.TablePath;
import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import dev.winnow.numeric.Outliers;
import dev.winnow.numeric.Outliers.Suspect;
import dev.winnow.study.ObservationSet;
import dev.winnow.table.Table;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Watches a set's records as they are read, and warns of fill values, gross outliers and
 * duplicates. It changes no record: only the user can know that one is wrong.
 */
final class RecordAudit {
  private static final int SHOWN = 3;

  private final Table.Source source;
  private final ObservationSet set;
  private final DuplicateRecords duplicates = new DuplicateRecords();
  private final Outliers errors = new Outliers();

  /** By their units, since they are seen before they are converted. */
  private final Map<String, Outliers> values = new LinkedHashMap<>();

  /** Each file, by the number of its first record. */
  private final NavigableMap<Long, StoredFile> files = new TreeMap<>();

  RecordAudit(Table.Source source, ObservationSet set) {
    this.source = source;
    this.set = set;
  }

  /** Looks at the next run of records, and returns it. */
  Records add(StoredFile file, RecordFrame frame, Records run) {
    if (files.isEmpty() || !files.lastEntry().getValue().equals(file)) {
      files.put(run.numbers()[0], file);
    }
    feed(
        values.computeIfAbsent(String.valueOf(frame.units()), units -> new Outliers()),
        run,
        Column.OBSERVED);
    if (run.has(Column.ERROR)) {
      feed(errors, run, Column.ERROR);
    }
    duplicates.add(file, run, frame.cells() != null);
    return run;
  }

  private static void feed(Outliers outliers, Records run, Column column) {
    double[] observed = run.column(Column.OBSERVED);
    double[] numbers = run.column(column);
    for (int r = 0; r < numbers.length; r++) {
      if (!Double.isNaN(observed[r])) {
        outliers.add(numbers[r], run.numbers()[r]);
      }
    }
  }

  /** Gives the warnings, once every record has been seen. */
  void report() {
    for (Outliers own : values.values()) {
      Outliers.Found found = own.find();
      reportFills(set.value(), found);
      if (!found.gross().isEmpty()) {
        warn(
            "%s%s. That is used as an observation of %s. Correct it, or leave it out with a"
                + " condition in %s.",
            list(set.value(), found.gross()),
            found.range("the other records"),
            set.name(),
            set.key("keep"));
      }
    }
    reportFills("the error", errors.find());
    reportDuplicates();
  }

  private void reportFills(String what, Outliers.Found found) {
    if (found.fills().isEmpty()) {
      return;
    }
    String marks =
        found.fills().stream()
            // Written out in full, a number matches a cell however that spells it.
            .map(one -> BigDecimal.valueOf(one.value()).stripTrailingZeros().toPlainString())
            .collect(Collectors.joining(", "));
    warn(
        "%s%s. That looks like a fill value, but is used as a number. If it marks a missing value,"
            + " %s.",
        list(what, found.fills()),
        found.range("the other records"),
        isNetcdf(found.fills().get(0).first())
            ? "declare it as the variable's missing_value, or exclude it in " + set.key("keep")
            : "set " + set.key("tables.missing") + " to [" + marks + "]");
  }

  private String list(String what, List<Suspect> suspects) {
    List<String> clauses = new ArrayList<>();
    for (Suspect one : suspects.subList(0, Math.min(SHOWN, suspects.size()))) {
      clauses.add(
          Text.format(
              "%s: %s is %s%s",
              place(one.first()),
              what,
              Text.rounded(one.value(), 7),
              one.count() == 1 ? "" : ", as in " + Text.count(one.count() - 1, "later record")));
    }
    long more = suspects.stream().skip(SHOWN).mapToLong(Suspect::count).sum();
    return String.join("; ", clauses) + (more == 0 ? "" : Text.format("; and %,d more", more));
  }

  private void reportDuplicates() {
    List<String> copies = new ArrayList<>();
    duplicates.copies().forEach((copy, first) -> copies.add(copy + " repeats " + first));
    String harm = "count twice, which gives them more weight and makes their errors too small";
    if (!copies.isEmpty()) {
      warn(
          "%s. Those records of %s %s. Remove each copy, or narrow %s.",
          Text.list(copies), set.name(), harm, set.key("path"));
    }
    duplicates
        .repeats()
        .ifPresent(
            found ->
                warn(
                    "%s: this record repeats %s, in place, time and value. The repeats in %s, %,d"
                        + " in all, %s. Remove them, unless they are separate measurements.",
                    place(found.record()),
                    place(found.original()),
                    set.name(),
                    found.count(),
                    harm));
  }

  private void warn(String pattern, Object... arguments) {
    source.warnings().warn(Text.format(pattern, arguments));
  }

  private Map.Entry<Long, StoredFile> fileOf(long record) {
    return Objects.requireNonNull(files.floorEntry(record));
  }

  private boolean isNetcdf(long record) {
    return FieldReader.isNetcdf(source.storage(), fileOf(record).getValue());
  }

  /** Records do not carry their lines, so a table is read again for the few that are named. */
  private String place(long record) {
    StoredFile file = fileOf(record).getValue();
    String[] place = {file + ", record " + record};
    if (!isNetcdf(record)) {
      Warnings said = message -> {};
      Table.Source again = new Table.Source(source.storage(), set.reading().format(), said);
      long[] next = {fileOf(record).getKey()};
      Location sheet = TablePath.of(set.path()).in(file.location());
      try (RecordTableFile table = RecordTableFile.open(again, sheet, UsualNames.expected(set))) {
        table.table().forEach(row -> place[0] = next[0]++ == record ? row.place() : place[0]);
      }
    }
    return place[0];
  }
}
