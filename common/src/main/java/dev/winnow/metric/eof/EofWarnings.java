package dev.winnow.metric.eof;

import dev.winnow.base.Text;
import dev.winnow.study.Eof;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Says where a metric's EOFs fall short of what was asked, or of the observations. */
public final class EofWarnings {
  private EofWarnings() {}

  /** Returns the warnings about a metric's bases: one, or one for each site. */
  public static List<String> of(
      String metric,
      Eof eof,
      List<Eofs> bases,
      Function<Eofs, ScoreErrors> errors,
      boolean observed) {
    List<String> warnings = new ArrayList<>();
    int needed = eof.variance() == null ? eof.modes() : 1;
    List<Eofs> few = bases.stream().filter(basis -> basis.outputs().size() < needed).toList();
    if (!few.isEmpty()) {
      warnings.add(
          Text.format(
              "%s has %s, not %d%s: the members differ in no more ways than that.",
              metric,
              few.size() == 1 ? Text.count(few.get(0).outputs().size(), "EOF") : "fewer EOFs",
              needed,
              where(few)));
    }
    Double share = eof.rotation() == null ? null : eof.rotation().variance();
    List<Eofs> unturned =
        bases.stream().filter(basis -> share != null && basis.leadingFraction() < share).toList();
    if (!unturned.isEmpty()) {
      warnings.add(
          Text.format(
              "%s is not rotated%s: not even its first EOF explains that much variance."
                  + " Lower metrics.%s.reduce.eof.rotate.variance.",
              metric, where(unturned), metric));
    }
    List<Eofs> poor =
        bases.stream().filter(basis -> basis.missesObservations(errors.apply(basis))).toList();
    if (observed && !poor.isEmpty()) {
      warnings.add(
          Text.format(
              "the EOFs of %s cannot represent the observations%s: they miss %.0f%% of the observed"
                  + " anomaly, which matching will not see. %s",
              metric, where(poor), 100 * Eofs.unrepresented(poor), remedy(metric, eof, poor)));
    }
    return warnings;
  }

  private static String remedy(String metric, Eof eof, List<Eofs> poor) {
    if (poor.stream().noneMatch(Eofs::spansObservations)) {
      return "No mixture of the members comes close either: check the observations' units and"
          + " noise, widen the parameters' ranges, or add a metric with reduce: rmsd.";
    }
    return Text.format(
        "Under metrics.%s.reduce.eof, raise modes or variance, or %s.",
        metric, eof.rotation() == null ? "add rotate: true" : "lower rotate.variance");
  }

  private static String where(List<Eofs> bases) {
    List<String> sites = bases.stream().map(Eofs::site).toList();
    return sites.get(0).isEmpty() ? "" : " at " + Text.list(sites);
  }
}
