package dev.winnow.stage;

import dev.winnow.base.Text;
import dev.winnow.collocate.Attendance;
import dev.winnow.collocate.Collocated;
import dev.winnow.collocate.Collocator;
import dev.winnow.collocate.Ensemble;
import dev.winnow.collocate.Member;
import dev.winnow.collocate.MemberFailure;
import dev.winnow.collocate.RecordFeed;
import dev.winnow.collocate.References;
import dev.winnow.collocate.Status;
import dev.winnow.observation.Column;
import dev.winnow.observation.Frame;
import dev.winnow.observation.Records;
import dev.winnow.study.Metric;
import dev.winnow.study.ObservationSet;
import dev.winnow.study.Recipe;
import dev.winnow.study.SimulatorSpec;
import dev.winnow.study.Study;
import dev.winnow.study.Wave;
import dev.winnow.workspace.Summary.RecordCount;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Looks over a study's inputs without Spark and without writing anything: the members' headers, and
 * the values of one member at every record.
 */
public final class Checkup {
  /** Headers are read for at most this long for each observation set. */
  private static final long HEADER_NANOSECONDS = 5_000_000_000L;

  private static final int SHOWN = 5;

  private final Session session;
  private final Consumer<String> lines;

  /** Will give each line of its report to the consumer as soon as it is known. */
  public Checkup(Session session, Consumer<String> lines) {
    this.session = session;
    this.lines = lines;
  }

  /** Reports on every wave, and ends with the error that a run would meet, if there is one. */
  public void run() {
    Study study = session.study();
    lines.accept("Study " + study.name() + ": " + Text.count(study.space().size(), "parameter"));
    List<Wave> waves = Schedule.waves(session, null);
    Inputs inputs = Inputs.read(session, waves, Step.COLLOCATE);
    for (Wave wave : inputs.planned()) {
      if (wave.isSimulated()) {
        simulated(wave);
      } else {
        wave(inputs.supplied(wave));
      }
    }
    if (study.metrics().isEmpty() && study.targets() == null) {
      lines.accept("\nThe study is ready to collocate. To go further, give it metrics or targets.");
      return;
    }
    Inputs.read(session, waves, Step.MATCH);
    lines.accept(
        study.targets() == null && study.metrics().values().stream().allMatch(this::lacksTarget)
            ? "\nThe study is ready to train and predict. To run it, give it targets."
            : "\nThe study is ready to run.");
  }

  private boolean lacksTarget(Metric metric) {
    Recipe recipe = metric.recipe();
    if (recipe == null || metric.target() != null) {
      return false;
    }
    ObservationSet set = session.study().set(recipe.set());
    return set.modelOnly() && set.reference() == null;
  }

  private void simulated(Wave wave) {
    RunFolder folder = new RunFolder(session, wave);
    lines.accept("\nWave " + wave.number());
    line(
        "Members",
        (folder.hasDesign()
                ? Text.format("%,d in %s", folder.design().size(), folder.designFile())
                : Text.format("%,d to be drawn", wave.plan().members()))
            + ", for "
            + Text.list(wave.plan().simulators().stream().map(SimulatorSpec::key).toList()));
  }

  private void wave(Inputs.OfWave inputs) {
    lines.accept("\nWave " + inputs.wave().number());
    Ensemble ensemble = inputs.ensemble();
    if (ensemble == null) {
      line(
          "Members",
          Text.format(
              "%,d in %s, with metrics from a table",
              inputs.design().size(), inputs.design().file()));
      return;
    }
    line(
        "Members",
        Text.format(
            "%,d found, %,d missing", ensemble.members().size(), ensemble.missing().size()));
    reasons("Missing", ensemble.missing());
    Map<String, String> failures = new HashMap<>(ensemble.missing());
    Roster.of(inputs.design(), failures);
    for (ObservationSet set : inputs.sets(session.study())) {
      String relation = set.modelOnly() ? " alone, for " : " against ";
      lines.accept("\nWave " + inputs.wave().number() + relation + set.name());
      Survey survey = new Survey(set, References.find(session.storage(), set));
      RecordFeed.read(
          session.tables(session.console()),
          set,
          ensemble.members(),
          true,
          (frame, records) -> survey.add(ensemble, frame, records));
      reasons("Failed", survey.failures);
      failures.putAll(survey.failures);
      Roster.of(inputs.design(), failures);
      RecordCount count = new RecordCount(survey.matched, survey.leftOut);
      line(
          "Records",
          Text.format(
              "%,d of %,d will match, judged by member %s",
              count.used(), survey.records, survey.sound.get(0).id()));
      survey.leftOut.forEach(
          (reason, n) ->
              line(
                  "Left out",
                  Text.format(
                      "%,d %s, such as record %d", n, reason, survey.examples.get(reason))));
      if (count.used() == 0) {
        throw inputs.noValues(session.study(), set.name(), count.reasons());
      }
      survey.reportReferences();
    }
  }

  private void reasons(String label, Map<String, String> byMember) {
    byMember.entrySet().stream()
        .limit(SHOWN)
        .forEach(one -> line(label, "member " + one.getKey() + ": " + one.getValue()));
    if (byMember.size() > SHOWN) {
      line(label, "and also " + Text.list(byMember.keySet().stream().skip(SHOWN).toList()));
    }
  }

  private void line(String label, String text) {
    lines.accept(Text.format("  %-9s %s", label, text));
  }

  /** What is found of one observation set. */
  private final class Survey {
    private final ObservationSet set;
    private final Optional<References> references;
    private final Attendance referenceCounts = new Attendance();
    private final List<Member> sound = new ArrayList<>();
    private final Map<String, String> failures = new LinkedHashMap<>();
    private final Map<String, Long> leftOut = new LinkedHashMap<>();
    private final Map<String, Long> examples = new HashMap<>();
    private long records;
    private long matched;

    Survey(ObservationSet set, Optional<References> references) {
      this.set = set;
      this.references = references;
    }

    void reportReferences() {
      references.ifPresent(
          runs -> {
            runs.requireComplete(referenceCounts);
            line("Reference", Text.count(runs.runs().size(), "run") + " in " + runs.set().path());
          });
    }

    private void addReferences(References runs, Frame frame, Records block) {
      Collocator collocator = new Collocator(session.storage(), runs.set(), frame, block);
      for (Member run : runs.runs()) {
        try {
          referenceCounts.add(run.id(), collocator.collocate(run).status());
        } catch (MemberFailure e) {
          throw runs.failed(run.id(), String.valueOf(e.getMessage()));
        }
      }
    }

    void add(Ensemble ensemble, Frame frame, Records block) {
      Collocator collocator = new Collocator(session.storage(), set, frame, block);
      if (records == 0) {
        line(
            "Observed",
            Text.format(
                    "%s, with %s",
                    set.modelOnly()
                        ? "nothing: the records are the model's own"
                        : set.value() + " in " + set.path(),
                    Text.list(block.columns().stream().skip(1).map(Column::key).toList()))
                + (frame.units() == null ? "" : "; units " + frame.units())
                + (block.has(Column.TIME) ? "; calendar " + frame.calendar().cfName() : ""));
        readHeaders(collocator, ensemble.members());
      }
      records += block.size();
      references.ifPresent(runs -> addReferences(runs, frame, block));
      while (!sound.isEmpty()) {
        try {
          count(block, collocator.collocate(sound.get(0)));
          return;
        } catch (MemberFailure e) {
          failures.put(sound.remove(0).id(), String.valueOf(e.getMessage()));
        }
      }
    }

    /** Lists each kind of output, the commonest first, since one that differs may have failed. */
    private void readHeaders(Collocator collocator, List<Member> members) {
      Map<String, List<Member>> kinds = new LinkedHashMap<>();
      long start = System.nanoTime();
      int read = 0;
      for (;
          read < members.size() && (read < SHOWN || System.nanoTime() - start < HEADER_NANOSECONDS);
          read++) {
        Member member = members.get(read);
        try {
          kinds.computeIfAbsent(collocator.describe(member), kind -> new ArrayList<>()).add(member);
        } catch (MemberFailure e) {
          failures.put(member.id(), String.valueOf(e.getMessage()));
        }
      }
      kinds.entrySet().stream()
          .sorted(Comparator.comparingInt(kind -> -kind.getValue().size()))
          .forEachOrdered(
              kind -> {
                List<String> ids = kind.getValue().stream().map(Member::id).toList();
                line(
                    "Model",
                    (sound.isEmpty() ? Text.count(ids.size(), "member") : "only " + Text.list(ids))
                        + ": "
                        + kind.getKey());
                sound.addAll(kind.getValue());
              });
      if (read < members.size()) {
        line(
            "Model",
            Text.count(members.size() - read, "further member") + " not opened, to save time");
        sound.addAll(members.subList(read, members.size()));
      }
    }

    private void count(Records block, Collocated values) {
      double[] observed = block.column(Column.OBSERVED);
      for (int r = 0; r < observed.length; r++) {
        Status status = Status.of(values.status()[r]);
        if (status == Status.OK && !Double.isNaN(observed[r])) {
          matched++;
        } else {
          String reason = Double.isNaN(observed[r]) ? "no observed value" : status.label();
          leftOut.merge(reason, 1L, Long::sum);
          examples.putIfAbsent(reason, block.numbers()[r]);
        }
      }
    }
  }
}
