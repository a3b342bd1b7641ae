package dev.winnow.stage.sites;

import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import dev.winnow.collocate.Ensemble;
import dev.winnow.collocate.Member;
import dev.winnow.column.SiteSimulator;
import dev.winnow.engine.Engine;
import dev.winnow.model.AnalysisResult;
import dev.winnow.model.PriorDomain;
import dev.winnow.simulator.JavaModel;
import dev.winnow.site.ArrayMetrics;
import dev.winnow.site.ArrayMetrics.Estimated;
import dev.winnow.site.EnvironmentExtractor;
import dev.winnow.site.Period;
import dev.winnow.site.Place;
import dev.winnow.site.SiteEmulator.Estimate;
import dev.winnow.site.SiteRunner;
import dev.winnow.site.SiteTrial;
import dev.winnow.site.TrialTables;
import dev.winnow.space.Parameter;
import dev.winnow.stage.core.AnalysisStage;
import dev.winnow.stage.core.Provenance;
import dev.winnow.stage.core.RunRevisions;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.core.StageInspector;
import dev.winnow.stage.core.StageResults;
import dev.winnow.stage.core.StageRunner;
import dev.winnow.stage.core.Step;
import dev.winnow.stage.inputs.Preflight;
import dev.winnow.stage.simulate.DesignProposer;
import dev.winnow.stage.simulate.MemberRunner;
import dev.winnow.stage.simulate.RunFolder;
import dev.winnow.stage.simulate.Simulations;
import dev.winnow.study.ModelOutput;
import dev.winnow.study.SimulatorSpec;
import dev.winnow.study.SiteArray;
import dev.winnow.study.Study;
import dev.winnow.study.Wave;
import dev.winnow.table.Design;
import dev.winnow.workspace.Fingerprint;
import dev.winnow.workspace.Folder;
import dev.winnow.workspace.Manifest;
import dev.winnow.workspace.Summary;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/** A study's site array, on its 3-D ensemble. Its runs are Spark tasks, by sites and by vectors. */
public final class SiteRuns {
  private static final int FEWEST_MEMBERS = 4;
  private static final int TASKS_PER_CORE = 4;

  /** Sites × steps × vectors that the driver holds at once. */
  private static final int MAX_VALUES = 1 << 22;

  private final Session session;
  private final Study study;
  private final SiteArray array;
  private final JavaModel simulator;
  private final List<Place> places;
  private final List<Member> members;
  private final double[][] design;
  private @Nullable Ready ready;
  private SiteRunner.Count count = SiteRunner.Count.NONE;

  private record Ready(EnvironmentStage.Facts environments, Broadcast<ArrayTaskInputs> kit) {}

  /** Some vectors, or members, at the sites of one part. */
  private record Task<T>(int part, List<T> items) implements Serializable {}

  private SiteRuns(
      Session session,
      Study study,
      JavaModel simulator,
      List<Place> places,
      List<Member> members,
      double[][] design) {
    this.session = session;
    this.study = study;
    this.array = settings(study);
    this.simulator = simulator;
    this.places = places;
    this.members = members;
    this.design = design;
  }

  /** Finds the 3-D ensemble, and runs whatever members of it are lacking. */
  public static SiteRuns prepare(Session session, Study study) {
    SiteArray array = settings(study);
    JavaModel simulator = new JavaModel(study, array.simulator(), SiteSimulator.class);
    List<Place> places = Place.read(session.tables(session.console()), array.locations());
    Wave wave = array.reference();
    RunFolder folder = new RunFolder(session, wave);
    requireMembers(
        study, wave.isDrawn() ? wave.plan().members() : folder.design().size(), List.of());
    wave.plan().simulators().stream()
        .filter(spec -> !folder.hasDesign())
        .forEach(spec -> Simulations.check(session, spec));
    if (!folder.hasDesign()) {
      DesignProposer proposer = new DesignProposer(session);
      proposer.write(folder, proposer.draw(wave, null));
    }
    Design table = folder.design();
    ModelOutput output = wave.output();
    Ensemble ensemble =
        output == null
            ? Objects.requireNonNull(
                new Simulations(session, wave, table, folder.location()).run(false).ensemble())
            : Ensemble.find(session.storage(), output, table.ids(), table.idsGiven());
    List<String> lost =
        ensemble.missing().entrySet().stream()
            .map(one -> one.getKey() + " (" + one.getValue() + ")")
            .toList();
    List<Member> members = ensemble.members();
    requireMembers(study, members.size(), lost);
    if (!lost.isEmpty()) {
      session
          .console()
          .warn(
              "the site array does without these members of its 3-D ensemble: "
                  + Text.list(lost)
                  + ".");
    }
    int[] rows = table.rowsOf(members.stream().map(Member::id).toList());
    return new SiteRuns(
        session, study, simulator, places, members, PriorDomain.rows(table.values(), rows));
  }

  private static SiteArray settings(Study study) {
    if (study.space().parameters().isEmpty()) {
      throw Preflight.noParameters(study);
    }
    for (Parameter one : study.space().parameters()) {
      if (one.unordered()) {
        throw study.error(
            "parameters." + one.name(),
            "a site array cannot take " + one.name() + ", which has choices.",
            "Make it an integer, or one of the simulator's options.");
      }
    }
    return Optional.ofNullable(study.sites())
        .orElseThrow(
            () ->
                study.error(
                    "sites",
                    "the study has no site array.",
                    "Describe one under sites, as conf/examples/ocean-sites.yaml does."));
  }

  /** Returns whether the 3-D ensemble is there, so that the array can be made without writing. */
  public static boolean hasReference(Session session) {
    Wave wave = settings(session.study()).reference();
    RunFolder folder = new RunFolder(session, wave);
    return !wave.isSimulated()
        || (folder.hasDesign()
            && new Simulations(session, wave, folder.design(), folder.location()).isDone(false));
  }

  /**
   * If any of these waves takes the array and its 3-D ensemble is there, refuses an ensemble that
   * lacks a variable or a site, and metrics that the array cannot give.
   */
  public static void checkReference(Session session, List<Wave> waves) {
    List<Wave> own = waves.stream().filter(Wave::isOfArray).toList();
    if (!own.isEmpty() && hasReference(session)) {
      Set<String> metrics = new LinkedHashSet<>(session.study().metrics().keySet());
      metrics.removeIf(name -> own.stream().noneMatch(wave -> wave.uses(name)));
      SiteRuns.prepare(session, session.study()).checkReference(metrics);
    }
  }

  private void checkReference(Set<String> metrics) {
    Period period =
        new StageInspector(session.workspace())
            .find(StageResults.ALL_WAVES, environments())
            .map(stored -> stored.facts().period())
            .orElseGet(this::readReference);
    new ArrayMetrics(study, session.tables(session.console()), metrics, places, period);
  }

  private Period readReference() {
    Period period = EnvironmentExtractor.period(session.storage(), array.fields(), members.get(0));
    members.stream()
        .skip(1)
        .forEach(member -> EnvironmentExtractor.period(session.storage(), array.fields(), member));
    new EnvironmentExtractor(session.storage(), array.fields(), members, places);
    return period;
  }

  private static void requireMembers(Study study, int usable, List<String> lost) {
    if (usable < FEWEST_MEMBERS) {
      throw study.error(
          "sites.reference",
          Text.format(
              "the 3-D ensemble has %s, and the array's errors need at least %d.%s",
              Text.count(usable, "usable member"),
              FEWEST_MEMBERS,
              lost.isEmpty() ? "" : " These are lacking: " + Text.list(lost) + "."),
          "Run more members. Hemmings et al. use ten.");
    }
  }

  private List<String> ids() {
    return members.stream().map(Member::id).toList();
  }

  /** Validates the array, and returns the summary, whose last analysis is this one. */
  public static Summary validate(Session session) {
    session.workspace().lock(session.console());
    session.workspace().derivedFiles().checkReport();
    SiteRuns runs = SiteRuns.prepare(session, session.study());
    AnalysisStage stage =
        new AnalysisStage(
            Step.SITES,
            fingerprint -> runs.describe(fingerprint.add(runs.array.methods())),
            runs::trials);
    Summary summary = stage.publish(session, "leave-one-out", "site array", false, 0);
    Summary.Analysis published = summary.analyses().get(summary.analyses().size() - 1);
    Folder folder = session.workspace().folder(published.stage().folder());
    if (RunRevisions.isEarlier(folder)) {
      session.console().warn(RunRevisions.warning(folder.location()));
    }
    return summary;
  }

  /** Adds all that the array's series depend on. */
  void describe(Fingerprint fingerprint) {
    environments().describe(fingerprint);
    Stream.of(design).forEach(fingerprint::addNumbers);
    SimulatorSpec spec = array.simulator();
    fingerprint
        .about("sites")
        .add(
            array.tuning(),
            spec.className(),
            spec.options(),
            spec.version(),
            study.seed(),
            study.space().names());
    fingerprint.add(
        RunRevisions.FIRST_ENVIRONMENT,
        Step.SITES.revision(),
        MemberRunner.digest(session.storage(), simulator.code()));
  }

  /** Adds that, and all that takes them to outputs. */
  public void describeOutputs(Fingerprint fingerprint) {
    describe(fingerprint);
    fingerprint
        .about("the observations or metrics")
        .add(study.observations().values(), study.tables());
    study
        .metrics()
        .values()
        .forEach(metric -> fingerprint.add(metric.name(), metric.recipe(), metric.derivation()));
    Provenance.addObserved(session, study, fingerprint);
  }

  private EnvironmentStage environments() {
    return new EnvironmentStage(session, array.fields(), members, places);
  }

  private Ready ready() {
    if (ready == null) {
      Manifest<EnvironmentStage.Facts> stored =
          new StageRunner(session).run(StageResults.ALL_WAVES, "", environments());
      ArrayTaskInputs kit =
          new ArrayTaskInputs(
              study, simulator, session.folder(stored), stored.facts().period(), design);
      ready = new Ready(stored.facts(), session.engine().broadcast(kit));
    }
    return ready;
  }

  /**
   * Returns a task for each part, or several where the parts are too few to keep the cores busy.
   */
  private <T> List<Task<T>> tasks(List<T> items) {
    int parts = ready().environments().parts().size();
    List<List<T>> shares =
        Engine.divide(items, ((long) TASKS_PER_CORE * session.engine().cores() - 1) / parts + 1);
    return IntStream.range(0, parts)
        .boxed()
        .flatMap(part -> shares.stream().map(some -> new Task<>(part, some)))
        .toList();
  }

  private <T> Engine.Meter<Task<T>> meter(String label) {
    return new Engine.Meter<>(
        label,
        "site trial",
        task -> (long) task.items().size() * ready().environments().parts().get(task.part()));
  }

  private AnalysisResult trials() {
    Broadcast<ArrayTaskInputs> kit = ready().kit();
    List<SiteArray.Method> methods = array.methods();
    List<SiteTrial> trials = new ArrayList<>();
    for (ArrayTaskInputs.Done<SiteTrial> done :
        session
            .engine()
            .map(
                meter("sites"),
                tasks(IntStream.range(0, design.length).boxed().toList()),
                task -> kit.value().validate(task.part(), task.items(), methods))) {
      trials.addAll(done.results());
      count = count.plus(done.count());
    }
    requireSome();
    AnalysisResult found =
        TrialTables.of(trials, places, ids(), ready().environments().period().dates());
    found.figure("sites", places.size());
    found.figure("members", members.size());
    report(found);
    return found;
  }

  private void requireSome() {
    if (count.diverged() == count.runs() && count.runs() > 0) {
      throw study.error(
          "sites.simulator",
          count.warning().orElseThrow() + ".",
          "Mend the simulator, or shorten its time step.");
    }
  }

  /** Adds how many runs were made, and how many diverged. */
  public void report(AnalysisResult found) {
    found.figure("site_runs", (double) count.runs());
    found.figure("diverged", (double) count.diverged());
    count.warning().ifPresent(text -> found.cautions().add(text + "."));
  }

  SiteRunner.Count count() {
    return count;
  }

  /** Reads the records of those of these metrics that the array can give. */
  public ArrayMetrics metrics(Set<String> names, Warnings warnings) {
    return new ArrayMetrics(
        study, session.tables(warnings), names, places, ready().environments().period());
  }

  /** Returns the outputs at some vectors of physical values; none if every vector fails. */
  public List<Estimated> predict(ArrayMetrics metrics, List<double[]> vectors, Warnings warnings) {
    int batch =
        Math.max(1, MAX_VALUES / places.size() / ready().environments().period().middles().length);
    List<Estimated> all = new ArrayList<>();
    for (int from = 0; from < vectors.size(); from += batch) {
      List<Estimated> some =
          metrics.reduce(
              series(vectors.subList(from, Math.min(vectors.size(), from + batch))), warnings);
      for (int o = 0; o < some.size(); o++) {
        if (all.size() == o) {
          all.add(some.get(o).unknown(vectors.size()));
        }
        all.get(o).copy(some.get(o), from);
      }
    }
    requireSome();
    return all;
  }

  /** Returns the estimates by vector and then by site. */
  private List<List<Estimate>> series(List<double[]> vectors) {
    Broadcast<ArrayTaskInputs> kit = ready().kit();
    List<List<Estimate>> series =
        Stream.<List<Estimate>>generate(ArrayList::new).limit(vectors.size()).toList();
    int next = 0;
    for (ArrayTaskInputs.Done<List<Estimate>> done :
        session
            .engine()
            .map(
                meter("sites"),
                tasks(vectors),
                task -> kit.value().predict(task.part(), task.items()))) {
      for (List<Estimate> sites : done.results()) {
        series.get(next++ % vectors.size()).addAll(sites);
      }
      count = count.plus(done.count());
    }
    return series;
  }
}
