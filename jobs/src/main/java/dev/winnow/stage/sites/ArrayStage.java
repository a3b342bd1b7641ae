package dev.winnow.stage.sites;

import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import dev.winnow.metric.Output;
import dev.winnow.site.ArrayMetrics;
import dev.winnow.stage.core.CachedStage;
import dev.winnow.stage.core.RunRevisions;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.core.Step;
import dev.winnow.stage.inputs.StudyInputs;
import dev.winnow.stage.tables.MetricTable;
import dev.winnow.stage.tables.UsableMembers;
import dev.winnow.study.Wave;
import dev.winnow.table.Design;
import dev.winnow.workspace.Fingerprint;
import dev.winnow.workspace.Folder;
import dev.winnow.workspace.Manifest;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Runs a wave's members on the site array. An output's error takes in the array's mean variance
 * over them, since no emulator of the array can be surer of the 3-D model than the array is.
 */
public record ArrayStage(Session session, SiteRuns runs, Wave wave, Design design)
    implements CachedStage<ArrayStage.Facts> {
  /** Why each failed member failed, by its id. */
  public record Facts(Map<String, String> failures) {}

  @Override
  public Step step() {
    return Step.SITES;
  }

  @Override
  public Class<Facts> facts() {
    return Facts.class;
  }

  @Override
  public void describe(Fingerprint fingerprint) {
    runs.describeOutputs(fingerprint);
    fingerprint.about("the design").add(design.ids(), wave.metrics());
    Stream.of(design.values()).forEach(fingerprint::addNumbers);
  }

  @Override
  public Facts run(Folder folder, Warnings warnings) {
    Set<String> names = new LinkedHashSet<>(session.study().metrics().keySet());
    names.removeIf(name -> !wave.uses(name));
    Set<String> said = new HashSet<>();
    Warnings once = message -> Optional.of(message).filter(said::add).ifPresent(warnings::warn);
    List<Output> outputs =
        runs.predict(runs.metrics(names, once), List.of(design.values()), once).stream()
            .map(ArrayMetrics.Estimated::withError)
            .toList();
    runs.count()
        .warning()
        .ifPresent(text -> warnings.warn("in wave " + wave.number() + ", " + text + "."));
    Map<String, String> failures = new LinkedHashMap<>();
    IntStream.range(0, design.size())
        .filter(m -> outputs.stream().allMatch(output -> Double.isNaN(output.values()[m])))
        .forEach(m -> failures.put(design.ids().get(m), "a site's column diverged"));
    UsableMembers.of(design, failures);
    outputs.forEach(output -> names.remove(output.id().metric()));
    if (!names.isEmpty()) {
      warnings.warn(
          Text.format(
              "wave %d does without what the site array cannot give: %s.",
              wave.number(), Text.list(names)));
    }
    MetricTable.write(folder, design.ids(), outputs);
    RunRevisions.stamp(folder);
    return new Facts(failures);
  }

  /** Returns the wave's inputs, with the outputs of this stage. */
  public StudyInputs.OfWave inputs(Manifest<Facts> done) {
    return new StudyInputs.OfWave(
        wave,
        design,
        null,
        List.of(),
        null,
        MetricTable.read(session.folder(done)),
        List.of(),
        done.facts().failures(),
        List.of());
  }
}
