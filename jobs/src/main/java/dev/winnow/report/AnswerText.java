package dev.winnow.report;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.winnow.base.Secrets;
import dev.winnow.base.Text;
import dev.winnow.diagnosis.Conflict;
import dev.winnow.diagnosis.Diagnosis;
import dev.winnow.diagnosis.RankedRun;
import dev.winnow.emulator.training.Skill;
import dev.winnow.match.Risk;
import dev.winnow.metric.OutputId;
import dev.winnow.report.Constraints.Narrowing;
import dev.winnow.space.Space;
import dev.winnow.workspace.Summary;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The result in plain words, with which the report opens. */
final class AnswerText {
  private static final int MAX_NAMED = 4;

  private final PublishedResult findings;
  private final Summary.Wave wave;
  private final Diagnosis diagnosis;
  private final double fraction;

  /** One question and its answer; it is {@code doubtful} if the reader should take care. */
  record Part(String question, List<String> sentences, boolean doubtful) {}

  record Data(String headline, List<Part> parts, List<Narrowing> parameters) {}

  private AnswerText(PublishedResult findings) {
    this.findings = findings;
    wave = findings.deciding();
    diagnosis = requireNonNull(wave.diagnosis());
    fraction = requireNonNull(wave.fraction());
  }

  static Optional<Data> of(PublishedResult findings) {
    AnswerText answer = new AnswerText(findings);
    return Optional.of(
        new Data(
            answer.headline(),
            List.of(
                answer.left(),
                answer.constrained(),
                answer.trust(),
                answer.troubles(),
                answer.next()),
            answer.fraction == 0 ? List.of() : findings.constraints().all()));
  }

  private String headline() {
    return fraction == 0
        ? Text.format("No parameter values match all the observations after wave %d.", wave.wave())
        : Text.format(
            "%s of the parameter space is left after %s.",
            Text.share(fraction), Text.count(wave.wave(), "wave"));
  }

  private Part left() {
    List<String> said = new ArrayList<>();
    if (fraction == 0) {
      said.add(
          wave.wave() == 1
              ? "Nothing."
              : Text.format(
                  "Nothing. Wave %d had left %s.",
                  wave.wave() - 1,
                  Text.share(requireNonNull(findings.waves().get(wave.wave() - 2).fraction()))));
    } else {
      String odds =
          fraction < 0.1 ? ", or one parameter vector in " + odds(1 / fraction) + "," : "";
      said.add(
          Text.format(
              "%s%s is not ruled out yet (NROY). That figure is good to about %.0f%% of"
                  + " itself.",
              Text.share(fraction),
              odds,
              Math.max(1, 100 * requireNonNull(wave.fractionSd()) / fraction)));
    }
    bestRun()
        .ifPresent(
            run ->
                said.add(
                    Text.format(
                        "The best real run, member %s of wave %d, is within %s standard deviations"
                            + " of every target that it was judged on.",
                        run.member(),
                        run.wave(),
                        Text.rounded(requireNonNull(run.worstError()), 3))));
    return new Part("How much is left?", said, fraction == 0);
  }

  private static String odds(double count) {
    return count < 1e12
        ? Text.format("%,d", (long) PageJson.brief(count, 2))
        : Text.rounded(count, 2);
  }

  private Part constrained() {
    List<Narrowing> all = findings.constraints().all();
    List<Narrowing> narrowed = all.stream().filter(Narrowing::isConstrained).toList();
    List<String> free =
        all.stream().filter(one -> !one.isConstrained()).map(Narrowing::parameter).toList();
    List<String> said = new ArrayList<>();
    if (fraction == 0) {
      said.add("That cannot be said while the space is empty.");
    } else if (narrowed.isEmpty()) {
      said.add(
          fraction < 0.5
              ? "None on its own: the observations rule out combinations, which the matrix shows."
              : "None, or hardly: the observations rule out little.");
    } else {
      Map<List<String>, List<Narrowing>> byCause =
          narrowed.stream()
              .limit(MAX_NAMED)
              .collect(
                  Collectors.groupingBy(
                      Narrowing::metrics, LinkedHashMap::new, Collectors.toList()));
      said.add(
          "The spread of "
              + byCause.values().stream()
                  .map(AnswerText::narrowing)
                  .collect(Collectors.joining("; that of "))
              + "."
              + (narrowed.size() > MAX_NAMED
                  ? Text.format(" The table has %,d more.", narrowed.size() - MAX_NAMED)
                  : ""));
      if (!free.isEmpty()) {
        said.add("Hardly narrowed on their own: " + Text.list(free) + ".");
      }
    }
    List<String> held = new Space(findings.summary().parameters(), List.of()).held();
    if (!held.isEmpty()) {
      said.add("Not tuned: " + Text.list(held) + ".");
    }
    return new Part("Which parameters are constrained?", said, false);
  }

  private static String narrowing(List<Narrowing> alike) {
    List<String> metrics = alike.get(0).metrics();
    List<String> each = new ArrayList<>();
    for (Narrowing one : alike) {
      each.add(
          one.parameter()
              + (each.isEmpty() ? " falls to " : " to ")
              + Text.share(PageJson.brief(one.width(), 2)));
    }
    return and(each) + (metrics.isEmpty() ? "" : ", chiefly through " + and(metrics));
  }

  private static String and(List<String> items) {
    int last = items.size() - 1;
    return (last == 0 ? "" : String.join(", ", items.subList(0, last)) + " and ") + items.get(last);
  }

  private Optional<RankedRun> bestRun() {
    return findings.waves().stream()
        .flatMap(one -> Stream.ofNullable(one.diagnosis()))
        .flatMap(one -> one.bestRuns().stream())
        .min(RankedRun.BEST_FIRST);
  }

  private Part trust() {
    DoubleSummaryStatistics own =
        findings.waves().stream()
            .flatMap(one -> Stream.ofNullable(one.coverage()))
            .mapToDouble(x -> x)
            .summaryStatistics();
    List<Summary.Wave> tested =
        findings.waves().stream().filter(one -> later(one).isPresent()).toList();
    List<Summary.Wave> poor =
        tested.stream()
            .filter(one -> later(one).orElseThrow().coverage() < Skill.LEAST_COVERAGE)
            .toList();
    int sittingOut = total(one -> requireNonNullElse(one.sittingOut(), 0));
    int inflated = total(one -> requireNonNullElse(one.inflated(), 0));
    boolean doubtful =
        own.getMin() < Skill.LEAST_COVERAGE || !poor.isEmpty() || sittingOut > 0 || isRisky();
    List<String> said = new ArrayList<>();
    said.add(
        Text.format(
            "%s Their 95%% intervals hold %s of the runs left out of training.",
            doubtful ? "With care." : "Yes, as far as their tests go.", span(own)));
    risk().ifPresent(said::add);
    if (!tested.isEmpty()) {
      said.add(
          Text.format(
              "Of the next wave's runs, a harder test, they hold %s.",
              span(
                  tested.stream()
                      .mapToDouble(one -> later(one).orElseThrow().coverage())
                      .summaryStatistics())));
    }
    if (!poor.isEmpty()) {
      said.add(
          Text.format(
              "Wave%s %s failed that test, and may have ruled out good values.",
              poor.size() > 1 ? "s" : "",
              Text.list(poor.stream().map(Summary.Wave::wave).toList())));
    }
    if (inflated + sittingOut > 0) {
      said.add(
          Text.format(
              "For overconfidence, %s widened%s.",
              Text.count(inflated, "emulator") + (inflated == 1 ? " was" : " were"),
              sittingOut == 0 ? "" : Text.format(" and %,d not used", sittingOut)));
    }
    return new Part("Can the emulators be trusted?", said, doubtful);
  }

  private boolean isRisky() {
    return findings.waves().stream()
        .anyMatch(one -> Risk.isHigh(requireNonNullElse(one.risk(), 0.0)));
  }

  private Optional<String> risk() {
    return findings.summary().totalRisk().stream()
        .mapToObj(
            risk ->
                Text.format(
                    "The estimated risk of having ruled out the truth is %s%s.%s",
                    Text.chance(risk),
                    findings.waves().size() > 1 ? ", summed over the waves" : "",
                    isRisky() ? " Set match.risk to lower it." : ""))
        .findFirst();
  }

  private static Optional<Summary.Check> later(Summary.Wave wave) {
    return Optional.ofNullable(wave.checks()).map(checks -> checks.get("next_wave"));
  }

  private static String span(DoubleSummaryStatistics shares) {
    String low = Text.format("%.0f%%", 100 * shares.getMin());
    String high = Text.format("%.0f%%", 100 * shares.getMax());
    return shares.getCount() == 0
        ? "an unknown share"
        : low.equals(high) ? low : low + " to " + high;
  }

  private int total(ToIntFunction<Summary.Wave> count) {
    return findings.waves().stream().mapToInt(count).sum();
  }

  private Part troubles() {
    List<String> said = new ArrayList<>();
    Conflict conflict = diagnosis.conflict();
    if (conflict != null) {
      said.addAll(ConflictText.paragraphs(conflict, findings.summary(), wave));
    }
    findings.waves().stream()
        .flatMap(one -> Stream.ofNullable(one.diagnosis()))
        .flatMap(one -> Stream.ofNullable(one.readmit()))
        .forEach(said::add);
    Optional.ofNullable(wave.failures())
        .filter(own -> own.others() > 0)
        .ifPresent(own -> said.add("Failures are " + own.text() + "."));
    Diagnosis.Outputs outputs = diagnosis.outputs();
    if (outputs != null && outputs.neverMatched() > 0) {
      List<OutputId> first = outputs.unmatched();
      said.add("Never matched: " + ConflictText.names(first, outputs.neverMatched()) + ".");
    }
    int dropped = total(one -> one.dropped().size());
    if (dropped > 0) {
      said.add(Text.count(dropped, "member") + " failed.");
    }
    int unfitted = total(one -> one.unfitted() == null ? 0 : one.unfitted().size());
    if (unfitted > 0) {
      said.add(Text.count(unfitted, "output") + " could not be emulated.");
    }
    Stream.ofNullable(wave.records())
        .flatMap(all -> all.entrySet().stream())
        .filter(count -> !count.getValue().leftOut().isEmpty())
        .limit(1)
        .forEach(
            count ->
                said.add(
                    "Some records could not be used; they are counted under What was left out."));
    Stream.ofNullable(wave.unrepresented())
        .flatMap(all -> all.entrySet().stream())
        .filter(share -> share.getValue() > 0.5)
        .forEach(
            share ->
                said.add(
                    Text.format(
                        "The EOFs of %s miss %s of the observed anomaly.",
                        share.getKey(), Text.share(share.getValue()))));
    boolean any = !said.isEmpty();
    return new Part(
        "What went wrong?",
        any
            ? said
            : List.of(
                trust().doubtful()
                    ? "Nothing else that Winnow can see."
                    : "Nothing that Winnow can see."),
        any);
  }

  private Part next() {
    Diagnosis.Outputs outputs = diagnosis.outputs();
    Summary.Stop stop = findings.summary().stopped();
    List<String> said = new ArrayList<>();
    if (stop != null && fraction > 0) {
      said.add("The loop stopped, as " + Secrets.hide(stop.message()) + ".");
    }
    Conflict conflict = diagnosis.conflict();
    if (fraction == 0 && conflict != null && conflict.byChance()) {
      said.add("Match again with match.risk in place of the cutoff, or with a lower risk.");
    } else if (fraction == 0) {
      said.add(
          "Check the targets named above, and their units and errors. If they are right, the model"
              + " cannot match them all: allow a discrepancy, or mend the model.");
    } else if (outputs != null && outputs.anotherWaveHelps()) {
      said.add(
          Text.format(
              "Run another wave%s: the emulators' own uncertainty keeps %.0f%% of what is left.",
              findings.study().waves().size() > wave.wave() ? "" : ", from next-design.csv",
              100 * Objects.requireNonNullElse(outputs.doubtful(), 0.0)));
    } else {
      boolean matched =
          bestRun()
              .filter(run -> requireNonNull(run.worstError()) <= requireNonNull(wave.cutoff()))
              .isPresent();
      said.add(
          "Another wave like this will rule out little more, as the targets' errors now outweigh"
              + " the emulators'. To narrow the space, add metrics.");
      said.add(
          matched
              ? "To use the result, take the best runs or the NROY sample."
              : "No real run is within the cutoff yet: to get some, run the members of"
                  + " next-design.csv.");
    }
    return new Part("What next?", said, false);
  }
}
