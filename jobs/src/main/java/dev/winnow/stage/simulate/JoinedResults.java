package dev.winnow.stage.simulate;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.Text;
import dev.winnow.metric.OutputId;
import dev.winnow.simulator.Value;
import dev.winnow.stage.core.Session;
import dev.winnow.study.SimulatorSpec;
import dev.winnow.study.Study;
import dev.winnow.study.TableFormat;
import dev.winnow.table.CsvWriter;
import dev.winnow.workspace.OwnFiles;
import dev.winnow.workspace.WholeFile;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** The results of all a wave's members and simulators, as one long table. */
final class JoinedResults {
  private static final List<String> COLUMNS = List.of("member", "metric", "site", "part", "value");

  private final Session session;
  private final StringWriter text = new StringWriter();
  private final CsvWriter table = new CsvWriter(text, COLUMNS);
  private final Map<OutputId, String> givers = new HashMap<>();

  JoinedResults(Session session) {
    this.session = session;
  }

  /** Adds what a simulator gave, as far as it is among the metrics that it lists. */
  void add(String member, SimulatorSpec spec, List<Value> values) {
    Study study = session.study();
    Set<String> listed = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    listed.addAll(study.withInputs(spec.metrics()));
    listed.addAll(study.noises());
    for (Value value : values) {
      if (!spec.metrics().isEmpty() && !listed.contains(value.metric())) {
        continue;
      }
      String other = givers.putIfAbsent(value.id(), spec.key());
      if (other != null && !other.equals(spec.key())) {
        throw study.error(
            spec.key(),
            Text.format("%s and %s both give %s.", other, spec.key(), value.id()),
            "Rename it in one of them, or list what to take from each in its metrics.");
      }
      // The table is read back like any other of the study's.
      String number = Double.isFinite(value.value()) ? Text.exact(value.value()) : "";
      boolean comma = study.tables().decimal() == TableFormat.Decimal.COMMA;
      table.row(
          member,
          value.metric(),
          value.site(),
          value.part(),
          comma ? number.replace('.', ',') : number);
    }
  }

  boolean isEmpty() {
    return givers.isEmpty();
  }

  /** Writes the table, unless the file already holds it. */
  void write(Location file) {
    if (OwnFiles.isForeign(
        session.storage(), file, start -> start.startsWith(String.join(",", COLUMNS)))) {
      throw new InputException(
          file.toString(),
          "Winnow did not write this, and the members' results would replace it.",
          "Move it away.");
    }
    try {
      if (!isIn(file)) {
        WholeFile.write(session.storage(), file, out -> out.write(bytes()));
      }
    } catch (IOException e) {
      throw new UncheckedIOException("cannot write " + file, e);
    }
  }

  boolean isIn(Location file) {
    return OwnFiles.holds(session.storage(), file, bytes());
  }

  private byte[] bytes() {
    return text.toString().getBytes(StandardCharsets.UTF_8);
  }
}
