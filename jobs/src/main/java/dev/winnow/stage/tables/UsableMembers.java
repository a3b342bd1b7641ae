package dev.winnow.stage.tables;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import dev.winnow.diagnosis.DesignAudit;
import dev.winnow.emulator.training.FailureClassifier;
import dev.winnow.stage.core.Session;
import dev.winnow.study.Wave;
import dev.winnow.table.Design;
import dev.winnow.workspace.Summary.Dropped;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Which of a wave's members are usable, in the design's order.
 *
 * @param members the usable ones
 * @param dropped the failed ones
 */
public record UsableMembers(List<String> members, List<Dropped> dropped) {
  private static final int SHOWN = 5;

  /** Drops the members that have a reason to fail, and stops the run if they are more than half. */
  public static UsableMembers of(Design design, Map<String, String> failures) {
    UsableMembers usable =
        new UsableMembers(
            design.ids().stream().filter(id -> !failures.containsKey(id)).toList(),
            design.ids().stream()
                .filter(failures::containsKey)
                .map(id -> new Dropped(id, String.valueOf(failures.get(id))))
                .toList());
    if (usable.dropped.size() > usable.members.size()) {
      throw new InputException(
          design.file().toString(),
          Text.format(
              "%,d of its %s failed, which is more than half.%s",
              usable.dropped.size(), Text.count(design.size(), "member"), reasons(usable.dropped)),
          "Mend the cause, or remove the failed members from the design.");
    }
    return usable;
  }

  public static void warn(int wave, List<Dropped> dropped, Warnings warnings) {
    if (!dropped.isEmpty()) {
      warnings.warn(
          Text.format(
              "wave %d drops %s.%s", wave, Text.count(dropped.size(), "member"), reasons(dropped)));
    }
  }

  /** Warns of what these members cannot teach an emulator, unless Winnow drew them itself. */
  public void auditDesign(Session session, Wave wave, Design design, Warnings warnings) {
    if (!wave.isDrawn()) {
      DesignAudit.check(session.study().space(), wave, design, members, warnings);
    }
  }

  /**
   * No emulator learns from a failed run, so where the model fails is ruled out only on request.
   */
  public static void warnOfCrashes(Wave wave, int failures, Warnings warnings) {
    if (failures >= FailureClassifier.FEWEST && !wave.rule().avoidsFailures()) {
      warnings.warn(
          Text.format(
              "in wave %d, %,d runs failed. A failure rules nothing out: if the model cannot run at"
                  + " some parameters, set match.failures: avoid, and Winnow will learn where.",
              wave.number(), failures));
    }
  }

  private static String reasons(List<Dropped> dropped) {
    String first =
        dropped.stream()
            .limit(SHOWN)
            .map(one -> "\n  member " + one.member() + ": " + one.reason())
            .collect(Collectors.joining());
    List<String> rest = dropped.stream().skip(SHOWN).map(Dropped::member).toList();
    return rest.isEmpty() ? first : first + "\n  and also " + Text.list(rest);
  }
}
