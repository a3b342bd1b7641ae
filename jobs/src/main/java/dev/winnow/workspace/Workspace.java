package dev.winnow.workspace;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.base.StoredFile;
import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where a study's results are kept.
 *
 * <p>Each run of a stage writes a folder of its own, which is never changed afterwards. Readers
 * start from {@code summary.json}, and replacing that one file is what publishes a result. Nothing
 * depends on renaming a folder, which object stores cannot do in one step.
 *
 * <p>A writer calls {@link #lock} before it looks at what it can reuse, and {@link #close} frees
 * the workspace again. A reader needs neither.
 */
public final class Workspace implements AutoCloseable {
  /** The version of the layout and of every table in it. */
  public static final int FORMAT = 1;

  /** These two are drawn from the summary, and never outlive it. */
  public static final String REPORT = "report.html";

  public static final String NEXT_DESIGN = "next-design.csv";

  private static final String LOG = "spark.log";
  static final String SUMMARY = "summary.json";
  static final String MANIFEST = "_stage.json";
  static final String STARTED = "_started";
  static final String RETIRED = "_retired";
  static final Pattern STAGE_FOLDER =
      Pattern.compile("(?:wave-\\d+|all-waves)/[^/]+-\\p{XDigit}{24}-\\p{XDigit}{6}");

  private static final String ELSEWHERE = "Choose another folder with --workspace.";

  private final Storage storage;
  private final Location root;
  private final List<Location> written = new ArrayList<>();
  private final List<Location> parentsMade = new ArrayList<>();
  private final List<Location> unfinished = new ArrayList<>();
  private @Nullable Lock lock;

  /** Opens a workspace, which need not exist. Nothing is written until it is locked. */
  public Workspace(Storage storage, Location root) {
    this.storage = storage;
    this.root = root;
    if (!storage.find(root).map(StoredFile::isFolder).orElse(true)) {
      throw new InputException(
          root.toString(), "the workspace is a file, not a folder.", ELSEWHERE);
    }
    published();
  }

  public Location root() {
    return root;
  }

  /** Becomes the one writer, unless it is already, or says who is. */
  public void lock(Warnings warnings) {
    if (lock == null) {
      lock = Lock.take(storage, root, Lock.LEASE, warnings);
      published(); // The last writer may have been a newer Winnow.
    }
  }

  /** Fails unless this is still the one writer. */
  public void checkLock() {
    Objects.requireNonNull(lock, "a writer must lock the workspace first").check();
  }

  /** Frees the lock, if it was taken. */
  @Override
  public void close() {
    abandonUnfinished();
    if (lock != null) {
      lock.release();
      lock = null;
    }
  }

  private void abandonUnfinished() {
    unfinished.forEach(AbandonedWriteGuard::abandon);
    unfinished.clear();
  }

  /** Returns the last whole result, if there is one. */
  public Optional<Summary> published() {
    Location file = root.child(SUMMARY);
    if (storage.find(file).isEmpty()) {
      return Optional.empty();
    }
    try (InputStream in = storage.open(file)) {
      JsonNode summary = Json.MAPPER.readTree(in);
      checkFormat(file, summary);
      if (summary.path("format").asInt() < 1
          || !summary.path("waves").isArray()
          || !summary.has("winnow")) {
        throw notOurs(file);
      }
      return Optional.of(Json.MAPPER.treeToValue(summary, Summary.class));
    } catch (JacksonException e) {
      throw notOurs(file);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read " + file, e);
    }
  }

  static void checkFormat(Location place, JsonNode stored) {
    if (stored.path("format").asInt() > FORMAT) {
      throw new InputException(
          place.toString(),
          Text.format(
              "the workspace has format %d, and Winnow %s reads up to format %d.",
              stored.path("format").asInt(), Version.CURRENT, FORMAT),
          "Upgrade Winnow, or choose another folder with --workspace.");
    }
  }

  private static InputException notOurs(Location file) {
    return new InputException(
        file.toString(),
        "this is not a summary that Winnow wrote, or it is damaged.",
        "Remove it, or choose another folder with --workspace.");
  }

  /**
   * Makes this the workspace's result, in one step. The report and the design of another result go
   * just before, so that a crash can leave them absent but never stale.
   */
  public void publish(Summary summary) {
    checkLock();
    Optional<Summary> old = published();
    boolean same = old.map(Workspace::essence).equals(Optional.of(essence(summary)));
    boolean sameAnalyses = old.map(Workspace::analyses).equals(Optional.of(analyses(summary)));
    put(
        SUMMARY,
        out -> Json.MAPPER.writeValue(out, summary),
        () -> {
          if (old.isPresent()) {
            retire(old.get(), summary);
          }
          if ((!same || !sameAnalyses) && !OwnFiles.isForeignReport(storage, root.child(REPORT))) {
            checkLock();
            Entries.remove(storage, root.child(REPORT));
          }
          if (!same && !derivedFiles().hasForeignDesign()) {
            Entries.remove(storage, root.child(NEXT_DESIGN));
          }
        });
    written.clear();
    parentsMade.clear();
  }

  /** Returns what tells one result from another, which is not whether its stages were reused. */
  private static List<Object> essence(Summary summary) {
    return List.of(
        summary.study(),
        summary.inputs(),
        Optional.ofNullable(summary.stopped()).map(Summary.Stop::reason),
        summary.waves().stream().map(Summary.Wave::tables).toList());
  }

  private static List<String> analyses(Summary summary) {
    return summary.analyses().stream().map(one -> one.stage().folder()).toList();
  }

  /** Notes when stages left the result, so that {@link Cleaner} can give their readers time. */
  private void retire(Summary old, Summary next) throws IOException {
    Set<String> folders = foldersIn(Json.MAPPER.valueToTree(old));
    folders.removeAll(foldersIn(Json.MAPPER.valueToTree(next)));
    for (String folder : folders) {
      if (storage.find(root.child(folder).child(MANIFEST)).isPresent()) {
        Entries.mark(storage, root.child(folder).child(RETIRED));
      }
    }
  }

  /** Returns the stages' folders that a summary names under any key, known or not. */
  static Set<String> foldersIn(JsonNode summary) {
    Set<String> folders = new TreeSet<>();
    Matcher path = STAGE_FOLDER.matcher(summary.asText());
    if (path.lookingAt()) {
      folders.add(path.group());
    }
    summary.forEach(child -> folders.addAll(foldersIn(child)));
    return folders;
  }

  /** Returns the writer of the report and the proposed designs. */
  public DerivedFiles derivedFiles() {
    return new DerivedFiles(this, storage);
  }

  /** Replaces a file, named relative to the workspace, if this is still the one writer. */
  void put(String name, WholeFile.Content content) {
    put(name, content, () -> {});
  }

  private void put(String name, WholeFile.Content content, WholeFile.Action last) {
    try {
      WholeFile.write(
          storage,
          root.child(name),
          content,
          () -> {
            last.run();
            checkLock();
          });
    } catch (IOException e) {
      throw new UncheckedIOException("cannot write " + root.child(name), e);
    }
  }

  /** Finds a whole earlier run of a stage, such as {@code wave-1/train}, with this fingerprint. */
  public <F> Optional<Manifest<F>> find(String stage, String fingerprint, Class<F> facts) {
    String parent = stage.substring(0, stage.lastIndexOf('/') + 1);
    return storage.list(root.child(parent)).stream()
        .map(folder -> parent + folder.location().fileName())
        .filter(folder -> folder.startsWith(stage + "-" + fingerprint + "-"))
        .flatMap(folder -> manifest(folder, facts).stream())
        .findFirst();
  }

  /** Returns the latest few whole runs of a stage, newest first, and then the published one. */
  public <F> List<Manifest<F>> recent(String stage, Class<F> facts) {
    String parent = stage.substring(0, stage.lastIndexOf('/') + 1);
    Stream<Manifest<F>> latest =
        storage.list(root.child(parent)).stream()
            .map(folder -> parent + folder.location().fileName())
            .filter(folder -> folder.startsWith(stage + "-"))
            // The folder's own time moves when it is retired, and object stores keep none.
            .flatMap(
                folder ->
                    storage.find(root.child(folder).child(MANIFEST)).stream()
                        .map(file -> Map.entry(folder, file.modified())))
            .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
            .map(Map.Entry::getKey)
            .flatMap(folder -> manifest(folder, facts).stream())
            .limit(3);
    return Stream.concat(latest, published(stage, facts).stream()).toList();
  }

  /** Returns the run of a stage that the published result rests on, if it is whole. */
  public <F> Optional<Manifest<F>> published(String stage, Class<F> facts) {
    return published().stream()
        .flatMap(summary -> summary.waves().stream())
        .flatMap(wave -> wave.stages().values().stream())
        .map(Summary.StageRun::folder)
        .filter(folder -> folder.startsWith(stage + "-"))
        .findFirst()
        .flatMap(folder -> manifest(folder, facts));
  }

  /** Returns a published stage's manifest, having checked that all its files are there. */
  public <F> Manifest<F> open(String folder, Class<F> facts) {
    return manifest(folder, facts)
        .orElseThrow(
            () ->
                new InputException(
                    root.child(folder).toString(),
                    "files of this stage are missing or have changed.",
                    "Run the study again to remake them."));
  }

  private <F> Optional<Manifest<F>> manifest(String folder, Class<F> facts) {
    Location file = root.child(folder).child(MANIFEST);
    if (storage.find(file).isEmpty()) {
      return Optional.empty();
    }
    try (InputStream in = storage.open(file)) {
      Manifest<F> manifest =
          Json.MAPPER.readValue(
              in, Json.MAPPER.getTypeFactory().constructParametricType(Manifest.class, facts));
      return Optional.of(manifest).filter(found -> files(folder).equals(found.files()));
    } catch (JacksonException e) {
      return Optional.empty();
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read " + file, e);
    }
  }

  /** Returns whether a published stage still has its manifest and all its files. */
  public boolean isWhole(String folder) {
    return manifest(folder, Object.class).isPresent();
  }

  /**
   * Marks the stage that holds a damaged file as unfinished, so that nothing reuses it or copies
   * from it. Returns the stage's name and fingerprint; or nothing if this is no writer, or that is
   * no stage.
   */
  public Optional<String> discard(Location file) {
    Matcher folder = Pattern.compile("(" + STAGE_FOLDER + ")/[^/]+/[^/]+$").matcher(file.name());
    if (lock == null || !folder.find()) {
      return Optional.empty();
    }
    checkLock();
    abandonUnfinished();
    try {
      Entries.remove(storage, root.child(folder.group(1)).child(MANIFEST));
    } catch (WriteException e) {
      throw new UncheckedIOException(e);
    }
    return Optional.of(folder.group(1).replaceFirst("-\\w+$", ""));
  }

  /** Returns a new folder for a run of a stage, relative to the workspace. */
  public String begin(String stage, String fingerprint) {
    String name = stage + "-" + fingerprint + "-" + UUID.randomUUID().toString().substring(0, 6);
    Location folder = root.child(name);
    checkLock();
    parentsMade.addAll(Entries.missingAbove(storage, folder));
    written.add(folder);
    unfinished.add(folder);
    try {
      Entries.mark(storage, folder.child(STARTED));
    } catch (IOException e) {
      throw new UncheckedIOException("cannot write " + folder, e);
    }
    return name;
  }

  /** Returns the tables of a stage, given its folder relative to the workspace. */
  public Folder folder(String name) {
    return new Folder(storage, root.child(name));
  }

  /** Marks a stage's folder as whole, so that later runs may reuse it. */
  public <F> Manifest<F> finish(
      String folder,
      String fingerprint,
      Map<String, String> topics,
      double seconds,
      List<String> warnings,
      F facts) {
    Manifest<F> manifest =
        new Manifest<>(
            FORMAT,
            Version.CURRENT,
            folder,
            fingerprint,
            topics,
            seconds,
            warnings,
            files(folder),
            facts);
    put(folder + "/" + MANIFEST, out -> Json.MAPPER.writeValue(out, manifest));
    unfinished.remove(root.child(folder));
    return manifest;
  }

  private Map<String, Long> files(String folder) {
    Map<String, Long> files = new TreeMap<>();
    for (StoredFile table : storage.list(root.child(folder))) {
      String name = table.location().fileName();
      for (StoredFile part : folder(folder).parts(name)) {
        files.put(name + "/" + part.location().fileName(), part.size());
      }
    }
    return files;
  }

  /** Removes all that was written through this object and not published. */
  public void rollBack() {
    abandonUnfinished();
    if (lock == null || !lock.isHeld()) {
      return; // The next writer may have reused it.
    }
    try {
      for (Location folder : written) {
        storage.fileSystem(folder).delete(Storage.path(folder), true);
      }
      parentsMade.sort((one, other) -> other.path().length() - one.path().length());
      for (Location parent : parentsMade) {
        if (storage.list(parent).isEmpty()) {
          storage.fileSystem(parent).delete(Storage.path(parent), false);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException("cannot tidy " + root, e);
    }
  }

  /** Keeps a copy of Spark's log, in place of the last run's. A reader keeps none. */
  public void keepLog(Path log, Warnings warnings) {
    if (lock != null && OwnFiles.isForeignLog(storage, root.child(LOG))) {
      warnings.warn(
          root.child(LOG) + " is not Winnow's, so it is left alone and Spark's log is not kept.");
    } else if (lock != null) {
      put(LOG, out -> Files.copy(log, out));
    }
  }
}
