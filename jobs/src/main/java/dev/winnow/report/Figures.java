package dev.winnow.report;

import dev.winnow.base.Text;
import dev.winnow.workspace.Summary;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;

/** An analysis's headline numbers in words, for the terminal and the page alike. */
public final class Figures {
  private record Wording(String key, String label, DoubleFunction<String> format) {}

  private static final List<Wording> WORDINGS =
      List.of(
          new Wording(
              "hamiltonian",
              "Sampler",
              value ->
                  value == 1
                      ? "Hamiltonian, with analytic gradients"
                      : "adaptive Metropolis, for want of gradients"),
          new Wording("outputs", "Outputs", Figures::whole),
          new Wording("sites", "Sites", Figures::whole),
          new Wording("points", "Points", Figures::whole),
          new Wording("members", "Members", Figures::whole),
          new Wording("draws", "Draws", Figures::whole),
          new Wording("steps", "Tempering steps", Figures::whole),
          new Wording("acceptance", "Acceptance", Text::share),
          new Wording("r_hat", "Greatest R-hat", value -> Text.format("%.3f", value)),
          new Wording("ess", "Effective sample size", Figures::whole),
          new Wording("distinct", "Distinct particles", Figures::whole),
          new Wording("jumping", "Chains that also jumped", Figures::whole),
          new Wording("jumps", "Jumps tried", Figures::whole),
          new Wording("divergences", "Divergences", Figures::whole),
          new Wording("log_evidence", "Log evidence", value -> Text.format("%.2f", value)),
          new Wording("cost", "Least cost", value -> Text.format("%.3f", value)),
          new Wording("starts", "Starts", Figures::whole),
          new Wording("agreeing", "Starts that reached it", Figures::whole),
          new Wording("modes", "Modes", Figures::whole),
          new Wording("backgrounds", "Perturbed backgrounds", Figures::whole),
          new Wording("shared_modes", "Errors that the emulators share", Figures::whole),
          new Wording("twins", "Members taken as the truth", Figures::whole),
          new Wording("cutoff", "Cutoff", Text::exact),
          new Wording("lost", "Truths lost", Text::share),
          new Wording("risk", "Estimated risk, over many draws", Text::chance),
          new Wording("fraction", "Median share of the space left", Text::share),
          new Wording("posteriors", "Posteriors", Figures::whole),
          new Wording("coverage", "Truths inside 90% intervals", Text::share),
          new Wording("in_nroy", "Share of the sample in NROY", Text::share),
          new Wording("runs", "Runs of the model", Figures::whole),
          new Wording("failed", "Failed runs", Figures::whole),
          new Wording("site_runs", "Runs at a site", Figures::whole),
          new Wording("diverged", "Diverged", Figures::whole));

  private Figures() {}

  private static String whole(double value) {
    return Text.format("%,.0f", value);
  }

  public static String title(Summary.Analysis analysis) {
    return analysis.on().equals("simulator") || analysis.wave() == 0
        ? analysis.label()
        : analysis.label() + ", from wave " + analysis.wave();
  }

  /** Returns a label and a value for each. */
  public static List<List<String>> of(Summary.Analysis analysis) {
    return WORDINGS.stream()
        .flatMap(
            one ->
                Stream.ofNullable(analysis.figures().get(one.key()))
                    .map(value -> List.of(one.label(), one.format().apply(value))))
        .toList();
  }
}
