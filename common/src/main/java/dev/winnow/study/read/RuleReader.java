package dev.winnow.study.read;

import dev.winnow.study.ErrorBudget;
import dev.winnow.study.MatchRule;
import java.util.ArrayList;
import java.util.List;

/** Reads the keys by which a wave keeps a candidate: its own, or else those under {@code match}. */
final class RuleReader {
  static final List<String> MATCH_KEYS =
      List.of(
          "candidates",
          "cutoff",
          "risk",
          "joint",
          "failures",
          "tau",
          "tolerance",
          "sample",
          "least",
          "memory");

  private static final double LEAST_RISK = 1e-4;
  private static final double MAX_RISK = 0.5;

  private RuleReader() {}

  /** Returns the rule of an entry's waves by their numbers; the last holds from then on. */
  static List<MatchRule> schedule(Setting match, Setting entry) {
    Setting count = source(match, entry, "tau", "tolerance");
    int tau = (int) count.get("tau").whole(0, Integer.MAX_VALUE, 0);
    double tolerance =
        count.get("tolerance").given().map(one -> share(one, "the outputs")).orElse(0.0);
    if (tau > 0 && tolerance > 0) {
      throw count.error(
          "has both tau and tolerance",
          "Keep one: tau counts the outputs that may exceed the cutoff, tolerance is their share.");
    }
    boolean joint = (entry.get("joint").isGiven() ? entry : match).get("joint").flag();
    Setting failures = match.get("failures");
    boolean avoids =
        failures.isGiven() && failures.oneOf(List.of("ignore", "avoid")).equals("avoid");
    Setting level = source(match, entry, "cutoff", "risk");
    boolean byRisk = level.get("risk").isGiven();
    if (byRisk && level.get("cutoff").isGiven()) {
      throw level.error(
          "has both cutoff and risk", "Keep one: from a risk, Winnow finds the cutoff itself.");
    }
    Setting given = level.get(byRisk ? "risk" : "cutoff");
    List<MatchRule> rules = new ArrayList<>();
    for (Setting one : level.equals(match) ? given.list() : List.of(given)) {
      rules.add(
          new MatchRule(
              byRisk ? 0 : cutoff(one), byRisk ? risk(one) : 0, tau, tolerance, joint, avoids));
    }
    return rules.isEmpty()
        ? List.of(new MatchRule(MatchRule.DEFAULT.cutoff(), 0, tau, tolerance, joint, avoids))
        : rules;
  }

  private static Setting source(Setting match, Setting entry, String key, String otherKey) {
    return entry.get(key).isGiven() || entry.get(otherKey).isGiven() ? entry : match;
  }

  private static double cutoff(Setting setting) {
    if (setting.number() <= 0) {
      throw setting.error("is " + setting.text(), "Give a number above zero; 3 is usual.");
    }
    return setting.number();
  }

  private static double risk(Setting setting) {
    ErrorBudget.Term term = ErrorReader.amount(setting);
    double risk = term.isPercentage() ? term.size() / 100 : term.size();
    if (risk < LEAST_RISK || risk > MAX_RISK) {
      throw setting.error("is " + setting.text(), "Give a chance from 0.01% to 50%; 5% is usual.");
    }
    return risk;
  }

  static double share(Setting setting, String whole) {
    ErrorBudget.Term term = ErrorReader.amount(setting);
    double share = term.isPercentage() ? term.size() / 100 : term.size();
    if (share >= 1) {
      throw setting.error(
          "is " + setting.text() + ", which is all of " + whole,
          "Give a share of " + whole + " below 1, such as 0.1.");
    }
    return share;
  }
}
