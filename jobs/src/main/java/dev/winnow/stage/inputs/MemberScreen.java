package dev.winnow.stage.inputs;

import dev.winnow.base.Warnings;
import dev.winnow.collocate.MemberAudit;
import dev.winnow.collocate.StatusCounts;
import dev.winnow.diagnosis.OutputAudit;
import dev.winnow.stage.tables.UsableMembers;
import dev.winnow.study.Study;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Decides from their collocated values which members are usable, for a run and a check alike. */
public final class MemberScreen {
  private final Study study;
  private final StudyInputs.OfWave inputs;
  private final Map<String, StatusCounts> attendances = new LinkedHashMap<>();
  private final Map<String, MemberAudit> audits = new LinkedHashMap<>();

  public MemberScreen(Study study, StudyInputs.OfWave inputs) {
    this.study = study;
    this.inputs = inputs;
  }

  /** Adds what was found of some members at some records of a set. */
  public void add(String set, StatusCounts statusCounts, MemberAudit audit) {
    attendances.computeIfAbsent(set, name -> new StatusCounts()).merge(statusCounts);
    audits.computeIfAbsent(set, name -> new MemberAudit()).merge(audit);
  }

  /**
   * Adds to the failures those that show only beside other members, and warns of suspect values.
   *
   * @param read the members that were tried at every record, in the design's order
   */
  public UsableMembers judge(List<String> read, Map<String, String> failures, Warnings warnings) {
    UsableMembers.of(inputs.design(), failures);
    attendances.forEach(
        (set, statusCounts) -> {
          statusCounts.retain(usable(read, failures));
          if (!statusCounts.anyValue()) {
            throw inputs.noValues(study, set, statusCounts.whyNone());
          }
          statusCounts.requireEqualLengths(inputs.design().file().toString(), set);
          failures.putAll(statusCounts.failures(set));
        });
    audits.forEach(
        (set, audit) -> failures.putAll(audit.failures(set, usable(read, failures), warnings)));
    UsableMembers roster = UsableMembers.of(inputs.design(), failures);
    List<String> members = usable(read, failures);
    List<double[]> signatures = new ArrayList<>();
    audits.forEach(
        (set, audit) -> {
          audit.warnOfOutliers(study.set(set), members, warnings);
          signatures.addAll(audit.signatures(members));
        });
    new OutputAudit(inputs.wave().number(), inputs.design(), members, warnings)
        .checkDuplicates(signatures);
    return roster;
  }

  private static List<String> usable(List<String> members, Map<String, String> failures) {
    return members.stream().filter(member -> !failures.containsKey(member)).toList();
  }
}
