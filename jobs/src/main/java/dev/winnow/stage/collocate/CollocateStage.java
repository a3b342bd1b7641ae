package dev.winnow.stage.collocate;

import dev.winnow.base.StoredFile;
import dev.winnow.base.TablePath;
import dev.winnow.base.Warnings;
import dev.winnow.collocate.Collocator;
import dev.winnow.collocate.Ensemble;
import dev.winnow.collocate.Member;
import dev.winnow.collocate.References;
import dev.winnow.collocate.StatusCounts;
import dev.winnow.engine.Engine;
import dev.winnow.engine.SparkWarmup;
import dev.winnow.observation.ObservationFiles;
import dev.winnow.stage.collocate.CollocateTask.Outcome;
import dev.winnow.stage.collocate.RecordStore.Source;
import dev.winnow.stage.core.CachedStage;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.core.Step;
import dev.winnow.stage.inputs.MemberScreen;
import dev.winnow.stage.inputs.StudyInputs;
import dev.winnow.stage.tables.CollocationIndex;
import dev.winnow.stage.tables.UsableMembers;
import dev.winnow.stage.tables.ValueTable;
import dev.winnow.study.ObservationSet;
import dev.winnow.workspace.Fingerprint;
import dev.winnow.workspace.Folder;
import dev.winnow.workspace.Summary.Work;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds every member's value at every record. A task takes one block of records and some members.
 */
public final class CollocateStage implements CachedStage<CollocationIndex> {
  /** With fewer bytes of observations, a fault in them is reported before Spark could start. */
  private static final long SLOW_BYTES = 4 << 20;

  private final Session session;
  private final StudyInputs.OfWave inputs;
  private final Ensemble ensemble;
  private final List<ObservationSet> sets;

  /** By the name of the set at whose records they are collocated. */
  private final Map<String, References> references = new LinkedHashMap<>();

  public CollocateStage(Session session, StudyInputs.OfWave inputs, Ensemble ensemble) {
    this.session = session;
    this.inputs = inputs;
    this.ensemble = ensemble;
    this.sets = inputs.sets(session.study());
    for (ObservationSet set : sets) {
      References.find(session.storage(), set).ifPresent(runs -> references.put(set.name(), runs));
    }
  }

  @Override
  public Step step() {
    return Step.COLLOCATE;
  }

  @Override
  public Class<CollocationIndex> facts() {
    return CollocationIndex.class;
  }

  @Override
  public void describe(Fingerprint fingerprint) {
    fingerprint.about("the list of members").add(inputs.design().ids(), ensemble.missing());
    fingerprint.about("tables").add(session.study().tables());
    ensemble
        .members()
        .forEach(one -> addFiles(fingerprint.about("member " + one.id()).add(one), one));
    for (ObservationSet set : sets) {
      addSampling(fingerprint.about(set.key()).add(set), set);
      for (StoredFile file : files(set)) {
        fingerprint
            .about(file.location().fileName() + " of " + set.name())
            .add(TablePath.of(set.path()).partition(file.location()).entrySet().toArray())
            .addContent(session.storage(), file);
      }
    }
    for (References runs : references.values()) {
      addSampling(fingerprint.about(runs.set().key()).add(runs.set()), runs.set());
      runs.runs().forEach(one -> addFiles(fingerprint.add(one), one));
    }
  }

  private static Fingerprint addFiles(Fingerprint fingerprint, Member member) {
    member.files().forEach(fingerprint::addListing);
    fingerprint.add(member.dimension(), member.positions());
    return member.isLabelled() ? fingerprint.add(member.labels()) : fingerprint;
  }

  private Fingerprint addSampling(Fingerprint fingerprint, ObservationSet set) {
    Optional.ofNullable(set.sampling().model().grid())
        .flatMap(session.storage()::find)
        .ifPresent(fingerprint::addListing);
    return fingerprint.add(set.howSampled().toArray());
  }

  /** Returns the members' keys: all that their values depend on, but for the records. */
  private List<String> keys(ObservationSet set, List<Member> members) {
    String sampling = addSampling(new Fingerprint().add(step().revision()), set).finish();
    return members.stream()
        .map(one -> addFiles(new Fingerprint().add(sampling), one).finish())
        .toList();
  }

  @Override
  public CollocationIndex run(Folder folder, Warnings warnings) {
    Map<String, String> failures = new HashMap<>(ensemble.missing());
    UsableMembers.of(inputs.design(), failures);
    Set<String> wanted = new HashSet<>();
    sets.forEach(set -> wanted.addAll(keys(set, ensemble.members())));
    Optional<EarlierValues> earlier = EarlierValues.find(session, inputs.wave().number(), wanted);
    RecordStore store = new RecordStore(session, folder, warnings);
    Map<String, List<String>> doubts = new LinkedHashMap<>();
    Runnable storing = () -> sets.forEach(set -> storeRecords(set, store, earlier, doubts));
    if (isSlowToStore()) {
      SparkWarmup.during(session.engine(), storing);
    } else {
      storing.run();
    }
    doubts.values().forEach(ofSet -> ofSet.forEach(warnings::warn));
    List<Source> sources = store.sources();
    List<CollocateTask> tasks = tasks(sources);
    List<Outcome> outcomes = collocate(folder, tasks, earlier.orElse(null));
    MemberScreen screen = new MemberScreen(session.study(), inputs);
    for (CollocateTask task : tasks) {
      Outcome outcome = outcomes.get(task.part());
      if (task.ofReferences()) {
        continue;
      }
      outcome.failures().forEach(failures::putIfAbsent);
      screen.add(task.source().set().name(), outcome.statusCounts(), outcome.audit());
    }
    UsableMembers usable =
        screen.judge(ensemble.members().stream().map(Member::id).toList(), failures, warnings);
    references.values().forEach(runs -> judge(runs, tasks, outcomes));
    UsableMembers.warn(inputs.wave().number(), usable.dropped(), warnings);
    return new CollocationIndex(
        usable,
        sources.stream().map(Source::block).toList(),
        tasks.stream().map(t -> new ValueTable.Part(t.part(), t.source().block().index())).toList(),
        modelOnly(),
        outcomes.stream().map(Outcome::held).toList(),
        doubts,
        outcomes.stream().map(Outcome::work).reduce(Work.NONE, Work::plus));
  }

  /** Opens no member's file if an earlier collocation made the same check, but keeps its doubts. */
  private void storeRecords(
      ObservationSet set,
      RecordStore store,
      Optional<EarlierValues> earlier,
      Map<String, List<String>> doubts) {
    String settings = new Fingerprint().add(set).finish();
    List<String> checked =
        keys(set, ensemble.members()).stream().limit(Collocator.CHECKED).toList();
    Optional<List<String>> known =
        earlier
            .filter(values -> values.members().containsAll(checked))
            .map(values -> values.doubts().get(settings));
    List<String> found = new ArrayList<>(known.orElse(List.of()));
    store.add(set, ensemble.members(), known.isPresent() ? null : found::add);
    doubts.put(settings, found);
  }

  /** Returns whether the driver will be a while on the records, with no need of Spark. */
  private boolean isSlowToStore() {
    return sets.stream().noneMatch(set -> set.sampling().average())
        && sets.stream().flatMap(set -> files(set).stream()).mapToLong(StoredFile::size).sum()
            >= SLOW_BYTES;
  }

  private List<StoredFile> files(ObservationSet set) {
    return set.modelOnly()
        ? List.of()
        : new ObservationFiles(session.tables(session.console()), set).inputs();
  }

  private Map<String, List<String>> modelOnly() {
    Map<String, List<String>> runs = new LinkedHashMap<>();
    sets.stream().filter(ObservationSet::modelOnly).forEach(set -> runs.put(set.name(), List.of()));
    references.forEach((set, own) -> runs.put(set, own.runs().stream().map(Member::id).toList()));
    return runs;
  }

  private List<CollocateTask> tasks(List<Source> sources) {
    int cores = session.engine().cores();
    long records = sources.stream().mapToLong(source -> source.block().size()).sum();
    int perBlock = TaskCount.perBlock(cores, sources.size(), records, ensemble.members().size());
    List<CollocateTask> tasks = new ArrayList<>();
    for (Source source : sources) {
      addTasks(source, Engine.divide(ensemble.members(), perBlock), tasks);
      References runs = references.get(source.set().name());
      if (runs != null) {
        Source sampled = new Source(runs.set(), source.frame(), source.block());
        addTasks(sampled, Engine.divide(runs.runs(), perBlock), tasks);
      }
    }
    return tasks;
  }

  private void addTasks(Source source, List<List<Member>> shares, List<CollocateTask> tasks) {
    for (List<Member> some : shares) {
      tasks.add(new CollocateTask(tasks.size(), source, some, keys(source.set(), some)));
    }
  }

  private List<Outcome> collocate(
      Folder folder, List<CollocateTask> tasks, @Nullable EarlierValues earlier) {
    return session
        .engine()
        .map(
            new Engine.Meter<CollocateTask>(
                "wave " + inputs.wave().number() + " collocate",
                "value",
                task -> (long) task.members().size() * task.source().block().size()),
            tasks,
            task -> task.run(folder, earlier));
  }

  private static void judge(References runs, List<CollocateTask> tasks, List<Outcome> outcomes) {
    StatusCounts statusCounts = new StatusCounts();
    Map<String, String> failures = new HashMap<>();
    for (CollocateTask task : tasks) {
      if (task.ofReferences() && task.source().set().name().equals(runs.set().name())) {
        outcomes.get(task.part()).failures().forEach(failures::putIfAbsent);
        statusCounts.merge(outcomes.get(task.part()).statusCounts());
      }
    }
    runs.requireNone(failures);
    runs.requireComplete(statusCounts);
  }
}
