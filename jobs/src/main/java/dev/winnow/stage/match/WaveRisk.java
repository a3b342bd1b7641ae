package dev.winnow.stage.match;

import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import dev.winnow.covariance.ErrorCovariance;
import dev.winnow.match.JointTest;
import dev.winnow.match.PerfectModel;
import dev.winnow.match.Risk;
import dev.winnow.match.Rule;
import dev.winnow.metric.OutputId;
import dev.winnow.metric.Target;
import dev.winnow.numeric.Seeds;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.tables.TargetTable;
import dev.winnow.stage.tables.ValidationTable;
import dev.winnow.study.MatchRule;
import dev.winnow.study.Wave;
import dev.winnow.workspace.Folder;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A trained wave's rule, and the chance that it rules out the truth.
 *
 * @param targets those of the outputs in use that have an error
 * @param stated the covariance of their errors
 * @param chance the estimated risk, that of the classifier of failures included
 */
public record WaveRisk(
    List<Target> targets,
    ErrorCovariance stated,
    PerfectModel experiment,
    Risk risk,
    Rule rule,
    double chance) {
  static WaveRisk of(Session session, TrainedWaves.Trained wave) {
    MatchRule asked = wave.inputs().wave().rule();
    Folder reduced = session.folder(wave.reduced());
    Map<OutputId, Target> targetOf = TargetTable.read(reduced);
    Map<OutputId, ValidationTable.Entry> entries =
        ValidationTable.read(session.folder(wave.emulators()));
    List<Target> targets =
        entries.entrySet().stream()
            .filter(entry -> !entry.getValue().status().equals(ValidationTable.SITS_OUT))
            .flatMap(entry -> Stream.ofNullable(targetOf.get(entry.getKey())))
            .filter(target -> target.sd() > 0)
            .toList();
    ErrorCovariance stated = TargetTable.errors(session, List.of(reduced), targets);
    int allowed = asked.allowed(targets.size());
    PerfectModel experiment =
        new PerfectModel(
            ValidationTable.heldOut(entries, targets),
            targets,
            stated,
            asked.joint(),
            allowed,
            Seeds.derive(session.study().seed(), wave.inputs().wave().number()));
    double byFailures = wave.failures() == null ? 0 : wave.failures().facts().risk(asked);
    double left = Math.max(0, asked.risk() - byFailures);
    Risk risk = new Risk(experiment, left);
    double cutoff = asked.risk() > 0 ? risk.cutoff(left) : asked.cutoff();
    return new WaveRisk(
        targets,
        stated,
        experiment,
        risk,
        new Rule(cutoff, allowed),
        Math.min(1, risk.at(cutoff) + byFailures));
  }

  public @Nullable JointTest joint() {
    return experiment.joint(risk.jointScale());
  }

  public boolean isHigh() {
    return Risk.isHigh(chance);
  }

  void warn(Wave wave, Warnings warnings) {
    double asked = wave.rule().risk();
    int members = experiment.runs().size();
    if (isHigh()) {
      warnings.warn(
          Text.format(
              "wave %d has an estimated risk of %s of ruling out the truth, at its cutoff of %s"
                  + " over %s. Set match.risk: 5%%, which takes a cutoff of about %s here.",
              wave.number(),
              Text.chance(chance),
              Text.exact(rule.cutoff()),
              Text.count(targets.size(), "output"),
              Text.exact(risk.cutoff(Risk.USUAL))));
    }
    if (asked > 0 && risk.extrapolates(asked)) {
      warnings.warn(
          Text.format(
              "the %s left out in wave %d are too few to show a risk of %s, so its cutoff rests on"
                  + " a tail fitted to their errors. %,.0f would be enough.",
              Text.count(members, "member"),
              wave.number(),
              Text.chance(asked),
              Math.ceil(1 / asked - 1)));
    }
  }
}
