package dev.winnow.report;

import dev.winnow.base.Text;
import dev.winnow.diagnosis.Conflict;
import dev.winnow.metric.OutputId;
import dev.winnow.workspace.Summary;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Says which targets disagree, and what to do about it. */
public final class ConflictText {
  private static final int DIGITS = 3;

  private ConflictText() {}

  /** Explains a wave's conflict. */
  public static List<String> paragraphs(Conflict conflict, Summary summary, Summary.Wave wave) {
    boolean scaled =
        summary.waves().stream()
            .limit(wave.wave())
            .anyMatch(other -> !Objects.equals(other.cutoff(), wave.cutoff()));
    String level =
        Text.format(
            "%s against a cutoff of %s%s",
            Text.rounded(conflict.implausibility(), DIGITS),
            Text.exact(Objects.requireNonNull(wave.cutoff())),
            scaled ? " (to which earlier waves are scaled)" : "");
    if (!Objects.equals(wave.fraction(), 0.0)) {
      return List.of(
          Text.format(
              "The targets strain against each other: at best, the worst output has an"
                  + " implausibility of %s. %s",
              level, suspects(conflict)));
    }
    String closest =
        Text.format(
            "The least implausible point, with %s, is %s.",
            level,
            conflict.point().entrySet().stream()
                .map(
                    value ->
                        value.getKey()
                            + " = "
                            + (value.getValue() instanceof Double number
                                ? Text.rounded(number, 2 * DIGITS)
                                : value.getValue()))
                .collect(Collectors.joining(", ")));
    if (conflict.byChance()) {
      return List.of(
          closest,
          "Chance explains that: the truth itself would be as implausible more than once in a"
              + " hundred times, so no target is to blame. Set match.risk: 1%, which raises the"
              + " cutoff enough.");
    }
    if (conflict.outputs().isEmpty()) {
      return List.of(
          closest
              + " It is plausible, so a region is left that is too small to have been sampled."
              + " Narrow the parameters' ranges about it, or raise match.candidates.");
    }
    return List.of(closest, conflicting(conflict) + " " + suspects(conflict), remedies(conflict));
  }

  /** Lists the first outputs of so many. */
  public static String names(List<OutputId> first, int count) {
    return Text.list(first)
        + (count > first.size() ? Text.format(" and %,d more", count - first.size()) : "");
  }

  private static String conflicting(Conflict conflict) {
    return conflict.size() == 1
        ? Text.format("No point matches %s, even alone.", conflict.outputs().get(0))
        : Text.format(
            "These outputs together rule out everything%s: %s.",
            conflict.smallest() ? ", and no fewer do" : "",
            names(conflict.outputs(), conflict.size()));
  }

  private static String suspects(Conflict conflict) {
    List<OutputId> leading = leading(conflict).map(Conflict.Suspect::output).toList();
    String without = Text.format("%.2f", conflict.suspects().get(0).without());
    if (conflict.together()) {
      return Text.format(
          "Check the targets of %s, the likeliest first: without all of them the least"
              + " implausibility is %s.",
          names(leading, conflict.suspected()), without);
    }
    return leading.size() == 1
        ? Text.format(
            "Check the target of %s: without it the least implausibility is %s.",
            leading.get(0), without)
        : Text.format(
            "Check the targets of %s, the likeliest first: the rest agree about as well without any"
                + " one of them, so the emulators cannot tell which is wrong.",
            Text.list(leading));
  }

  private static String remedies(Conflict conflict) {
    if (conflict.suspected() > conflict.suspects().size() && conflict.together()) {
      return Text.format(
          "If the targets are right, export conflict gives a discrepancy for each that would"
              + " reconcile them. A tau of %d would also leave a point.",
          conflict.tau());
    }
    // Outputs of one metric share a key, and the larger value serves both.
    Map<String, Conflict.Remedy> byKey = new LinkedHashMap<>();
    leading(conflict)
        .flatMap(suspect -> Stream.ofNullable(suspect.remedy()))
        .forEach(one -> byKey.merge(one.key(), one, (a, b) -> size(b) > size(a) ? b : a));
    return "If the targets are right, a discrepancy would reconcile them: set "
        + byKey.values().stream()
            .map(remedy -> remedy.key() + "=" + remedy.value())
            .collect(Collectors.joining(conflict.together() ? " and " : " or "))
        + ".";
  }

  private static double size(Conflict.Remedy remedy) {
    return Double.parseDouble(remedy.value().replace("%", ""));
  }

  private static Stream<Conflict.Suspect> leading(Conflict conflict) {
    return conflict.suspects().stream().filter(Conflict.Suspect::leading);
  }
}
