package dev.winnow.report;

import dev.winnow.report.Constraints.Narrowing;
import dev.winnow.workspace.Summary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/**
 * The implausibility matrices. A cell is two base-64 digits, as 30 parameters have 200,000 cells in
 * each wave; where even that is too much, a wave has only its most constrained parameters.
 */
final class MatrixData {
  private static final String DIGITS =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  private static final int MISSING = 4095;
  private static final int MAX_CHARACTERS = 2_400_000;

  /** Shares are stored to this part of the greatest in their panel, as a square root. */
  private static final int STEPS = 4000;

  /** Implausibilities are stored in hundredths, up to 40. */
  private static final int HUNDREDTHS = 100;

  private MatrixData() {}

  record Panel(String x, String y, double peak, String share, String implausibility) {}

  record OfWave(List<String> parameters, List<Panel> panels) {}

  record Data(int bins, List<OfWave> waves) {}

  static Optional<Data> of(PublishedResult findings) {
    int bins = findings.study().bins();
    List<String> ranked = findings.constraints().all().stream().map(Narrowing::parameter).toList();
    List<OfWave> waves = new ArrayList<>();
    for (Summary.Wave wave : findings.waves()) {
      double panels = findings.allowance(wave, MAX_CHARACTERS) / (4.0 * bins * bins);
      int fit = Math.max(2, (int) (0.5 + Math.sqrt(2 * panels)));
      waves.add(new OfWave(ranked.subList(0, Math.min(fit, ranked.size())), new ArrayList<>()));
    }
    findings.read(
        findings.deciding(),
        "matrix",
        row -> {
          OfWave wave = waves.get((int) row.whole("wave") - 1);
          if (wave.parameters().containsAll(List.of(row.text("x"), row.text("y")))) {
            double[] shares = row.numbers("share");
            double peak = Arrays.stream(shares).filter(Double::isFinite).max().orElse(0);
            wave.panels()
                .add(
                    new Panel(
                        row.text("x"),
                        row.text("y"),
                        peak,
                        encode(
                            shares,
                            share -> share == 0 ? 0 : Math.max(1, STEPS * Math.sqrt(share / peak))),
                        encode(
                            row.numbers("implausibility"),
                            value -> Math.min(STEPS, value * HUNDREDTHS))));
          }
        });
    return Optional.of(new Data(bins, waves));
  }

  private static String encode(double[] values, DoubleUnaryOperator steps) {
    StringBuilder text = new StringBuilder();
    for (double value : values) {
      int code = Double.isNaN(value) ? MISSING : (int) Math.round(steps.applyAsDouble(value));
      text.append(DIGITS.charAt(code / DIGITS.length()))
          .append(DIGITS.charAt(code % DIGITS.length()));
    }
    return text.toString();
  }
}
