package dev.winnow.cli;

import dev.winnow.base.Location;
import dev.winnow.base.Secrets;
import dev.winnow.base.Storage;
import dev.winnow.engine.Deployment;
import dev.winnow.engine.Engine;
import dev.winnow.stage.core.DamageRepair;
import dev.winnow.stage.core.Session;
import dev.winnow.study.Study;
import dev.winnow.study.read.StudyReader;
import dev.winnow.workspace.Workspace;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A verb that takes a study, with the options that all of them share. */
abstract class StudyVerb implements Verb {
  private static final String HADOOP_PREFIX = "spark.hadoop.";

  @Parameters(index = "0", paramLabel = "STUDY", description = "The study file.")
  private String studyFile = "";

  @Option(
      names = "--workspace",
      paramLabel = "URI",
      description = "Where results are kept. The default is winnow-out/NAME.")
  private @Nullable String workspace;

  @Option(
      names = "--master",
      paramLabel = "URL",
      description = "The Spark master. The default is every core of this machine.")
  private @Nullable String master;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Overrides a key of the study, as in match.candidates=1e8. May be repeated.")
  private List<String> overrides = new ArrayList<>();

  /** Returns the overrides for which the verb's own options stand. */
  Stream<String> settings() {
    return Stream.empty();
  }

  /** Does the verb's work, and writes its result to standard output. */
  abstract void run(Session session, Writer out) throws IOException;

  @Override
  public final void execute(Winnow winnow) throws IOException {
    Storage storage = storage();
    Study study =
        StudyReader.read(
            storage,
            Deployment.study(storage, studyFile),
            Stream.concat(overrides.stream(), settings()).toList());
    Secrets.learnStudy(study.settings());
    Workspace results =
        new Workspace(storage, workspace == null ? study.workspace() : Location.of(workspace));
    Engine engine = new Engine(study.name(), master, winnow.console);
    try (results) {
      try (engine) {
        Session session = new Session(study, storage, results, engine, winnow.console);
        DamageRepair.during(
            session,
            () -> {
              run(session, winnow.out);
              return session;
            });
        winnow.out.flush();
      }
      if (engine.wasUsed()) {
        winnow.log.copyTo(results, winnow.console);
      }
    }
  }

  /** spark-submit passes its settings as system properties; files are read before Spark starts. */
  static Storage storage() {
    Map<String, String> settings = new TreeMap<>();
    for (String key : System.getProperties().stringPropertyNames()) {
      if (key.startsWith(HADOOP_PREFIX)) {
        settings.put(key.substring(HADOOP_PREFIX.length()), System.getProperty(key));
      }
    }
    Secrets.learn(settings);
    return new Storage(settings);
  }
}
