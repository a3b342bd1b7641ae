package dev.winnow.report;

import dev.winnow.base.Secrets;
import dev.winnow.workspace.Summary;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;

/**
 * The study, inputs and versions that produced a result. The report is mailed, so secrets stay out.
 */
final class Origin {
  private static final int MAX_SETTINGS = 3_000;

  private Origin() {}

  record Data(PageTable versions, PageTable settings, PageTable inputs, PageTable stages) {}

  static Optional<Data> of(PublishedResult findings) {
    Summary summary = findings.summary();
    PageTable versions = PageTable.of("name", "value");
    versions.add("Study file", findings.study().file().fileName());
    versions.add("Seed", String.valueOf(summary.seed()));
    versions.add("Written", Instant.now().truncatedTo(ChronoUnit.SECONDS).toString());
    versions.add("Winnow", summary.winnow());
    versions.add("Workspace format", String.valueOf(summary.format()));
    versions.add("Spark", findings.session().engine().version());
    versions.add("Java", Runtime.version().toString());

    PageTable settings = PageTable.of("key", "value");
    Secrets.hide(findings.study().settings()).entrySet().stream()
        .limit(MAX_SETTINGS)
        .forEach(one -> settings.add(one.getKey(), one.getValue()));
    PageTable inputs = PageTable.of("key", "digest");
    summary.inputs().forEach(inputs::add);
    PageTable stages = PageTable.of("wave", "stage", "seconds", "folder");
    for (Summary.Wave wave : summary.waves()) {
      wave.stages()
          .forEach((name, run) -> stages.add(wave.wave(), name, run.seconds(), run.folder()));
    }
    return Optional.of(new Data(versions, settings, inputs, stages));
  }
}
