package dev.winnow.stage.simulate;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.base.StoredFile;
import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import dev.winnow.cf.format.FileFormats;
import dev.winnow.collocate.Member;
import dev.winnow.collocate.OutputFiles;
import dev.winnow.collocate.SitePattern;
import dev.winnow.simulator.Launcher;
import dev.winnow.simulator.Log;
import dev.winnow.simulator.ResultTable;
import dev.winnow.simulator.RunFailure;
import dev.winnow.simulator.RunOutcome;
import dev.winnow.simulator.Trial;
import dev.winnow.simulator.Value;
import dev.winnow.stage.core.Session;
import dev.winnow.study.ModelOutput;
import dev.winnow.study.SimulatorSpec;
import dev.winnow.study.Study;
import dev.winnow.study.TableFormat;
import dev.winnow.workspace.Fingerprint;
import dev.winnow.workspace.WriteException;
import java.io.IOException;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.apache.spark.TaskContext;
import org.jspecify.annotations.Nullable;

/**
 * Runs one simulator's members, each in its folder, and finds what they left. Tasks carry it.
 *
 * @param storage the file systems
 * @param spec the simulator's settings
 * @param launcher the simulator, unless it cannot run here
 * @param table the reader of a member's results
 * @param folder the folder of the members' folders
 * @param code a digest of the program and its scripts
 */
public record MemberRunner(
    Storage storage,
    SimulatorSpec spec,
    @Nullable Launcher launcher,
    ResultTable table,
    Location folder,
    String code)
    implements Serializable {
  private static final long MAX_BYTES_READ = 8 << 20;

  /** Prepares a simulator whose members lie under a wave's folder. */
  public static MemberRunner of(Session session, SimulatorSpec spec, Location wave) {
    Study study = session.study();
    Storage storage = session.storage();
    Object[] identity = Launcher.identity(storage, study, spec).toArray();
    Launcher launcher;
    try {
      launcher = Launcher.of(storage, study, spec, session.console());
    } catch (InputException e) {
      launcher = null; // Finished members can be read where the model is not installed.
    }
    Set<String> metrics = new TreeSet<>(study.metrics().keySet());
    metrics.addAll(spec.metrics());
    return new MemberRunner(
        storage,
        spec,
        launcher,
        new ResultTable(study.tables(), List.copyOf(metrics), List.copyOf(study.space().names())),
        wave.child(
            fileName(spec.name())
                + "-"
                + new Fingerprint().add(identity).finish().substring(0, 10)),
        launcher == null ? "" : digest(storage, launcher.code()));
  }

  public static String digest(Storage storage, List<Path> files) {
    Fingerprint code = new Fingerprint();
    for (Path path : files) {
      for (StoredFile file : storage.filesAt(Location.of(path.toString()))) {
        if (file.size() > MAX_BYTES_READ || !Files.isReadable(path)) {
          code.add(file.size(), file.modified());
        } else {
          code.addContent(storage, file);
        }
      }
    }
    return code.finish();
  }

  /** Returns a name that is one plain part of a path, and that no other text has. */
  static String fileName(String text) {
    StringBuilder name = new StringBuilder();
    for (byte b : text.getBytes(StandardCharsets.UTF_8)) {
      boolean plain =
          (b > 0 && Character.isLetterOrDigit(b))
              || "_-+".indexOf(b) >= 0
              || (b == '.' && !name.isEmpty());
      name.append(plain ? String.valueOf((char) b) : Text.format("=%02X", b));
    }
    return name.toString();
  }

  Location home(Trial trial) {
    return folder.child(fileName(trial.member()));
  }

  Optional<MemberMarker> marker(Trial trial) {
    return MemberMarker.read(storage, home(trial), trial);
  }

  private double timeout() {
    return spec.timeout().toMillis() / 1e3;
  }

  boolean hasOtherCode(MemberMarker marker) {
    return launcher != null && !marker.code().equals(code);
  }

  /** Returns whether something has changed that may have made this member fail. */
  boolean mayDiffer(MemberMarker failed) {
    return hasOtherCode(failed)
        || Double.compare(failed.timeout(), timeout()) != 0
        || !reading().equals(failed.table());
  }

  /** Runs members in a Spark task. */
  List<MemberMarker> runAll(List<Trial> trials) {
    TaskContext task = TaskContext.get();
    List<MemberMarker> markers = new ArrayList<>();
    for (Trial trial : trials) {
      try {
        markers.add(run(trial, task::isInterrupted));
      } catch (IOException e) {
        throw WriteException.in(home(trial), e);
      }
    }
    return markers;
  }

  /** Runs a member, unless another attempt has finished it. */
  MemberMarker run(Trial trial, BooleanSupplier cancelled) throws IOException {
    try (MemberFolder place = new MemberFolder(storage, home(trial))) {
      place.acquire(spec.timeout().plusMinutes(1), cancelled);
      if (cancelled.getAsBoolean()) {
        throw new CancellationException();
      }
      Optional<MemberMarker> done = marker(trial).filter(MemberMarker::finished);
      if (done.isPresent()) {
        return done.get();
      }
      place.clear();
      MemberMarker marker = attempt(trial, place.path(), cancelled);
      place.keep();
      marker.write(storage, home(trial));
      return marker;
    }
  }

  /** Runs a member in a local folder. */
  MemberMarker attempt(Trial trial, Path path, BooleanSupplier cancelled) throws IOException {
    long start = System.nanoTime();
    try {
      storage.requireShared(Objects.requireNonNull(launcher).code());
      RunOutcome answer = launcher.run(trial, path, cancelled);
      double seconds = (System.nanoTime() - start) / 1e9;
      Location here = new Location(path.toString(), "");
      for (StoredFile file : output(trial, here).files()) {
        checkReadable(file);
      }
      List<String> warnings = new ArrayList<>();
      boolean given = !answer.values().isEmpty() && spec.results() == null;
      List<Value> results = given ? usable(answer.values()) : read(trial, here, warnings::add);
      if (!given && !answer.values().isEmpty()) {
        throw new RunFailure("it gave results itself, though the study names a table of them");
      }
      return new MemberMarker(
          trial.values(),
          answer.seeded() ? trial.seed() : null,
          seconds,
          null,
          "",
          code,
          timeout(),
          given ? null : reading(),
          results,
          warnings);
    } catch (RunFailure e) {
      return new MemberMarker(
          trial.values(),
          trial.seed(),
          (System.nanoTime() - start) / 1e9,
          e.reason(),
          Log.lastLine(path),
          code,
          timeout(),
          reading(),
          List.of(),
          List.of());
    }
  }

  /** Says where and how results are read, so that a change needs no new run. */
  private String reading() {
    TableFormat format = table.format();
    return spec.table() == null
        ? ""
        : spec.table() + (format.equals(TableFormat.DETECT) ? "" : " " + format);
  }

  /** Returns a finished member's results. */
  List<Value> results(Trial trial, MemberMarker marker, Warnings warnings) throws RunFailure {
    if (marker.table() != null && !marker.table().equals(reading())) {
      return read(trial, home(trial), warnings);
    }
    marker.warnings().forEach(warnings::warn);
    return marker.results();
  }

  private List<Value> read(Trial trial, Location here, Warnings warnings) throws RunFailure {
    String name = spec.table();
    if (name == null) {
      return List.of();
    }
    Location file = here.child(name.replace(ModelOutput.MEMBER, trial.member()));
    if (storage.find(file).isEmpty()) {
      throw new RunFailure(
          spec.className() == null || spec.results() != null
              ? "it wrote no " + name
              : "it gave no result");
    }
    try {
      return usable(table.read(storage, file, warnings));
    } catch (InputException e) {
      throw new RunFailure(
          e.place() + ": " + e.problem() + " " + e.remedy().replaceFirst("\\.$", ""));
    }
  }

  private static List<Value> usable(List<Value> values) throws RunFailure {
    if (values.stream().noneMatch(value -> Double.isFinite(value.value()))) {
      throw new RunFailure("its results hold no finite number");
    }
    return values;
  }

  /** Returns a member's model output in this folder, which must have some of each stream. */
  Member output(Trial trial, Location here) throws RunFailure {
    List<Member> streams = new ArrayList<>();
    for (Map.Entry<String, String> stream : spec.output().entrySet()) {
      Location pattern = here.child(stream.getValue().replace(ModelOutput.MEMBER, trial.member()));
      List<StoredFile> files =
          OutputFiles.matching(storage, SitePattern.asGlob(pattern)).stream()
              .filter(file -> !isOwn(file.location().fileName()))
              .toList();
      if (files.isEmpty()) {
        throw new RunFailure("it wrote no file that matches " + stream.getValue());
      }
      streams.add(new Member(trial.member(), files).labelled(stream.getKey(), pattern));
    }
    return Member.joined(trial.member(), streams);
  }

  /** A wide pattern also matches the files that are not model output. */
  private boolean isOwn(String name) {
    return Arrays.asList(Log.NAME, MemberMarker.NAME, spec.parameters().name(), spec.results())
        .contains(name);
  }

  private void checkReadable(StoredFile file) throws RunFailure {
    try {
      FileFormats.open(storage, file, table.format()).close();
    } catch (IOException | InputException e) {
      String why = e instanceof InputException input ? input.problem() : e.getMessage();
      throw new RunFailure(
          file + " cannot be read: " + String.valueOf(why).replaceFirst("\\.$", ""));
    }
  }

  /** Returns why a member failed, with the end of its log and where that is. */
  String reason(Trial trial, MemberMarker marker) {
    Location log = home(trial).child(Log.NAME);
    return marker.lastLine().isEmpty()
        ? Text.format("%s; its log, %s, is empty", marker.failure(), log)
        : Text.format("%s; %s ends with \"%s\"", marker.failure(), log, marker.lastLine());
  }
}
