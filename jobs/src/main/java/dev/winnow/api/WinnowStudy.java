package dev.winnow.api;

import dev.winnow.analysis.Calibrator;
import dev.winnow.analysis.Evaluation;
import dev.winnow.analysis.Sensitivities;
import dev.winnow.analysis.TwinExperiment;
import dev.winnow.base.Location;
import dev.winnow.base.Secrets;
import dev.winnow.base.Storage;
import dev.winnow.base.Supported;
import dev.winnow.console.Console;
import dev.winnow.console.LogRedaction;
import dev.winnow.engine.Engine;
import dev.winnow.export.Datasets;
import dev.winnow.pipeline.Pipeline;
import dev.winnow.report.Report;
import dev.winnow.stage.core.DamageRepair;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.core.Step;
import dev.winnow.stage.sites.SiteRuns;
import dev.winnow.study.Study;
import dev.winnow.study.read.StudyReader;
import dev.winnow.workspace.Summary;
import dev.winnow.workspace.Workspace;
import dev.winnow.workspace.WorkspaceException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * A study in your own Spark session, which it never stops. It is immutable and holds nothing open:
 * each call reads the study and the session's Hadoop settings afresh, as a command would.
 */
@Supported
public final class WinnowStudy {
  private final SparkSession spark;
  private final String file;
  private final List<String> overrides;
  private final @Nullable String workspace;

  /** What a verb does; it returns the summary that it leaves published. */
  private interface Verb {
    Summary run(Session session) throws IOException;
  }

  private WinnowStudy(
      SparkSession spark, String file, List<String> overrides, @Nullable String workspace) {
    this.spark = spark;
    this.file = file;
    this.overrides = overrides;
    this.workspace = workspace;
  }

  /** Names a study file, by a local path or a Hadoop URI. Nothing is read yet. */
  public static WinnowStudy of(SparkSession spark, String file) {
    return new WinnowStudy(spark, file, List.of(), null);
  }

  /** Returns the study with a key overridden by a YAML value, as {@code --set} does. */
  public WinnowStudy with(String key, String value) {
    List<String> more = Stream.concat(overrides.stream(), Stream.of(key + "=" + value)).toList();
    return new WinnowStudy(spark, file, more, workspace);
  }

  /** Returns the study with its results kept elsewhere, as {@code --workspace} does. */
  public WinnowStudy withWorkspace(String uri) {
    return new WinnowStudy(spark, file, overrides, uri);
  }

  /** Does everything that is out of date, through to the report. */
  public Result run() {
    return runTo(Stage.REPORT);
  }

  /** Runs this stage, and any earlier one that is out of date. */
  public Result runTo(Stage last) {
    return run(Step.valueOf(last.name()), null);
  }

  /** Goes on to the wave with this number, drawing and simulating waves beyond those listed. */
  public Result runWaves(int waves) {
    return run(Step.REPORT, waves);
  }

  /**
   * Finds the posterior by abc, hmc, smc, lbfgsb or ga, with the study's {@code calibrate} keys.
   */
  public Result calibrate(String method) {
    return with("calibrate.method", method).analyse(Calibrator::run);
  }

  /** Finds sensitivities by sobol, morris, oat or r2, with the study's {@code sensitivity} keys. */
  public Result sensitivity(String method) {
    return with("sensitivity.method", method).analyse(Sensitivities::run);
  }

  /** Runs the simulator on so many members of a sample, as {@code winnow evaluate} does. */
  public Result evaluate(String sample, int members) {
    return analyse(session -> Evaluation.run(session, sample, members));
  }

  /**
   * Takes each of a wave's members as the truth, as {@code winnow twin} does, and finds posteriors
   * for so many of them; 0 for none.
   */
  public Result twin(int wave, int posteriors) {
    return analyse(session -> TwinExperiment.run(session, wave, posteriors));
  }

  /** Builds and validates the site array, as {@code winnow sites} does. */
  public Result sites() {
    return analyse(SiteRuns::validate);
  }

  private Result analyse(Verb verb) {
    return execute(
        session -> {
          Summary summary = verb.run(session);
          Report.write(session, summary);
          return summary;
        });
  }

  /** Returns the workspace's last whole result. It takes no lock and writes nothing. */
  public Result result() {
    return execute(Datasets::published);
  }

  private Result run(Step last, @Nullable Integer waves) {
    return execute(
        session -> {
          Summary summary = Pipeline.run(session, last, waves);
          if (last == Step.REPORT) {
            Report.write(session, summary);
          }
          return summary;
        });
  }

  private Result execute(Verb verb) {
    Session session = open();
    try {
      return new Result(session, spark, DamageRepair.during(session, () -> verb.run(session)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (Exception e) { // SparkException is checked, but Scala does not declare it.
      WorkspaceException known = WorkspaceException.behind(e).orElse(null);
      if (known != null) {
        throw known;
      }
      throw e;
    } finally {
      session.workspace().close();
    }
  }

  private Session open() {
    if (spark.sparkContext().isStopped()) {
      throw new IllegalStateException("The Spark session has been stopped. Start another.");
    }
    LogRedaction.guard();
    Stream.concat(Stream.of(file), Stream.ofNullable(workspace)).forEach(Secrets::learn);
    Storage storage = new Storage(hadoopSettings());
    Study study = StudyReader.read(storage, Location.of(file), overrides);
    Secrets.learnStudy(study.settings());
    Console console = Console.logging();
    return new Session(
        study,
        storage,
        new Workspace(storage, workspace == null ? study.workspace() : Location.of(workspace)),
        new Engine(study.name(), null, console),
        console);
  }

  /** Every task carries these, so those that the class path gives anyway are left out. */
  private Map<String, String> hadoopSettings() {
    Configuration usual = new Configuration();
    Map<String, String> settings = new HashMap<>();
    for (Map.Entry<String, String> one : spark.sessionState().newHadoopConf()) {
      if (!one.getValue().equals(usual.getRaw(one.getKey()))) {
        settings.put(one.getKey(), one.getValue());
      }
    }
    Secrets.learn(settings);
    return settings;
  }
}
