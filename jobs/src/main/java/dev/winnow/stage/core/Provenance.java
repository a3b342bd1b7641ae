package dev.winnow.stage.core;

import dev.winnow.base.FileFinder;
import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.base.StoredFile;
import dev.winnow.base.TablePath;
import dev.winnow.base.ZarrFolder;
import dev.winnow.collocate.SitePattern;
import dev.winnow.study.Metric;
import dev.winnow.study.ModelOutput;
import dev.winnow.study.ObservationSet;
import dev.winnow.study.Recipe;
import dev.winnow.study.SiteArray;
import dev.winnow.study.Study;
import dev.winnow.study.Wave;
import dev.winnow.workspace.Fingerprint;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Digests of what a result was made from, by the study's key for each, so that its reader can be
 * told when it is out of date. Paths and settings are not stored, as they may hold credentials.
 */
public final class Provenance {
  private final Storage storage;
  private final FileFinder finder;
  private final Map<String, String> digests = new LinkedHashMap<>();

  /** Looks at the study's settings and at those of its inputs that are there. */
  public Provenance(Session session) {
    Study study = session.study();
    storage = session.storage();
    finder = new FileFinder(storage);
    Map<String, String> settings = new TreeMap<>(study.settings());
    // These change no wave's result, and an analysis is told apart by its own.
    settings.keySet().removeIf(key -> key.matches("(calibrate|sensitivity)\\..*|match\\.memory"));
    digests.put("settings", new Fingerprint().add(settings).finish());
    addContents("targets", study.targets());
    for (ObservationSet set : study.observations().values()) {
      ObservationSet reference = set.reference();
      if (reference != null) {
        addListings(reference.key(), reference.path());
      } else if (!set.modelOnly()) {
        addContents(set.key("path"), set.path());
        addContents(set.key("sites"), set.reading().sites());
      }
    }
    for (Metric metric : study.metrics().values()) {
      metric
          .error()
          .files()
          .forEach(file -> addContents(metric.key() + ".error." + file.fileName(), file));
      Recipe recipe = metric.recipe();
      if (recipe != null) {
        Fingerprint masks = new Fingerprint();
        recipe.files().stream()
            .flatMap(file -> storage.find(file).stream())
            .forEach(file -> masks.addContent(storage, file));
        put(metric.key(), masks);
      }
    }
    List<Wave> waves = new ArrayList<>(study.waves());
    SiteArray array = study.sites();
    if (array != null) {
      addContents("sites.locations", array.locations());
      waves.add(array.reference());
    }
    for (Wave wave : waves) {
      addContents(wave.key() + ".design", wave.design());
      addContents(wave.key() + ".results", wave.results());
      ModelOutput output = wave.output();
      if (output != null) {
        output
            .streams()
            .forEach(
                (name, pattern) ->
                    addListings(
                        wave.key() + ".output" + (name.isEmpty() ? "" : "." + name),
                        SitePattern.asGlob(pattern)));
      }
    }
  }

  private void addContents(String key, @Nullable Location pattern) {
    Fingerprint fingerprint = new Fingerprint();
    if (pattern != null) {
      for (StoredFile file : finder.files(pattern)) {
        fingerprint.add(TablePath.of(pattern).partition(file.location()).entrySet().toArray());
        fingerprint.addContent(storage, file);
      }
    }
    put(key, fingerprint);
  }

  private void addListings(String key, Location pattern) {
    Fingerprint fingerprint = new Fingerprint();
    for (StoredFile match :
        finder.matches(pattern.withName(pattern.name().replace(ModelOutput.MEMBER, "*")))) {
      boolean holdsFiles = match.isFolder() && !ZarrFolder.isStore(storage, match);
      for (StoredFile file : holdsFiles ? storage.list(match.location()) : List.of(match)) {
        fingerprint.addListing(ZarrFolder.summed(storage, file).orElse(file));
      }
    }
    put(key, fingerprint);
  }

  private void put(String key, Fingerprint fingerprint) {
    String digest = fingerprint.finish();
    if (!digest.equals(new Fingerprint().finish())) {
      digests.put(key, digest);
    }
  }

  /** Adds the contents of the observations and masks of a study, which may have held-out ones. */
  public static void addObserved(Session session, Study study, Fingerprint fingerprint) {
    new Provenance(
            new Session(
                study, session.storage(), session.workspace(), session.engine(), session.console()))
        .digests.forEach(
            (key, digest) -> {
              if (key.matches("(observations|metrics)\\..*")) {
                fingerprint.add(key, digest);
              }
            });
  }

  /** Returns a test of whether a result's digests are those of the study as it stands. */
  public static Predicate<Map<String, String>> test(Session session) {
    Provenance now = new Provenance(session);
    return earlier -> now.changedSince(earlier).isEmpty();
  }

  public Map<String, String> digests() {
    return digests;
  }

  /** Returns the keys that differ. An input that has gone, as from an archive, has not changed. */
  public List<String> changedSince(Map<String, String> earlier) {
    return digests.entrySet().stream()
        .filter(entry -> !entry.getValue().equals(earlier.get(entry.getKey())))
        .map(Map.Entry::getKey)
        .toList();
  }
}
