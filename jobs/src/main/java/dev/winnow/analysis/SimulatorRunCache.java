package dev.winnow.analysis;

import dev.winnow.base.Secrets;
import dev.winnow.base.StoredFile;
import dev.winnow.parquet.RowReader;
import dev.winnow.parquet.Schema;
import dev.winnow.parquet.Schema.Kind;
import dev.winnow.simulator.RunReducer.Reading;
import dev.winnow.stage.core.RunRevisions;
import dev.winnow.workspace.Folder;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Every run that analyses have made of one model, by its point. A method's points follow from the
 * seed and the runs before them, so after an interruption it retraces its steps here and goes on.
 */
final class SimulatorRunCache implements AutoCloseable {
  private static final String TABLE = "runs";
  private static final Schema SCHEMA =
      Schema.EMPTY.with(Kind.TEXT, "key", "failure").with(Kind.NUMBERS, "point", "values");

  /** Runs are saved at least this often, so no more time than this is ever lost. */
  private static final long NANOSECONDS = 2_000_000_000L;

  private final Folder folder;
  private final Map<String, Integer> parts = new HashMap<>();
  private final Map<String, Entry> waiting = new LinkedHashMap<>();
  private Map<String, Reading> lastRead = Map.of();
  private int count;
  private long saved = System.nanoTime();

  private record Entry(double[] point, Reading reading) {}

  SimulatorRunCache(Folder folder) {
    this.folder = folder;
    for (StoredFile file : folder.parts(TABLE)) {
      int part = Integer.parseInt(file.location().fileName().replaceAll("\\D", ""));
      folder.read(TABLE, part, row -> parts.put(row.text("key"), part), "key");
      count = part + 1;
    }
  }

  /** Returns a warning if its first runs were collocated under earlier revisions. */
  Optional<String> warning() {
    return count > 0 && RunRevisions.isEarlier(folder)
        ? Optional.of(RunRevisions.warning(folder.location()))
        : Optional.empty();
  }

  /** Returns those of these runs that it has. */
  Map<String, Reading> find(Collection<String> keys) {
    Map<String, Reading> found = new HashMap<>();
    SortedMap<Integer, List<String>> stored = new TreeMap<>();
    for (String key : keys) {
      Entry entry = waiting.get(key);
      Integer part = parts.get(key);
      if (entry != null) {
        found.put(key, entry.reading());
      } else if (part != null) {
        stored.computeIfAbsent(part, any -> new ArrayList<>()).add(key);
      }
    }
    stored.forEach(
        (part, own) -> {
          if (!lastRead.containsKey(own.get(0))) {
            Map<String, Reading> all = new HashMap<>();
            folder.read(TABLE, part, row -> all.put(row.text("key"), reading(row)));
            lastRead = all;
          }
          own.forEach(key -> found.put(key, lastRead.get(key)));
        });
    return found;
  }

  private static Reading reading(RowReader row) {
    return new Reading(row.numbers("values"), row.text("failure"));
  }

  void add(String key, double[] point, Reading reading) {
    waiting.put(key, new Entry(point, reading));
  }

  void saveIfDue() {
    if (System.nanoTime() - saved > NANOSECONDS) {
      close();
    }
  }

  /** Saves the runs that are waiting. */
  @Override
  public void close() {
    if (!waiting.isEmpty()) {
      if (count == 0) {
        RunRevisions.stamp(folder);
      }
      folder.write(
          TABLE,
          count,
          SCHEMA,
          rows ->
              waiting.forEach(
                  (key, run) ->
                      rows.row(
                          key,
                          Secrets.hide(run.reading().failure()),
                          run.point(),
                          run.reading().values())));
      waiting.keySet().forEach(key -> parts.put(key, count));
      waiting.clear();
      count++;
    }
    saved = System.nanoTime();
  }
}
