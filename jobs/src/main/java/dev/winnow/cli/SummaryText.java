package dev.winnow.cli;

import static dev.winnow.cli.Page.percent;

import dev.winnow.base.Location;
import dev.winnow.base.Text;
import dev.winnow.space.Parameter;
import dev.winnow.space.Space;
import dev.winnow.stage.core.Step;
import dev.winnow.workspace.History;
import dev.winnow.workspace.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The short summary that ends a run. */
final class SummaryText {

  /** With fewer survivors than this, the fraction is uncertain by more than a tenth. */
  private static final int FEW = 100;

  private static final int MAX_IN_FULL = 4;

  private final Page page = new Page();

  private SummaryText() {}

  /** Describes the stages up to the last that was asked for. */
  static String of(Summary summary, Step last, Location workspace) {
    SummaryText text = new SummaryText();
    text.page.paragraph("Study " + summary.study());
    Summary.Wave deciding = summary.deciding();
    if (summary.waves().size() > MAX_IN_FULL) {
      text.overview(summary.waves());
      text.wave(deciding, last);
    } else {
      summary.waves().forEach(wave -> text.wave(wave, last));
    }
    if (last.reaches(Step.MATCH)) {
      text.totalRisk(summary);
      text.ranges(summary.parameters(), deciding);
      new DiagnosisText(text.page).write(summary, deciding);
      text.arrivals(summary.run());
    }
    Summary.Stop stop = summary.stopped();
    if (stop != null) {
      text.page.paragraph(
          Text.format(
              "The loop stopped after wave %d, as %s.", summary.waves().size(), stop.message()));
    }
    text.page.line("\nThe results are in " + workspace);
    return text.page.toString();
  }

  private void totalRisk(Summary summary) {
    if (summary.waves().size() > 1) {
      summary
          .totalRisk()
          .ifPresent(
              risk ->
                  page.paragraph(
                      "Over all waves, the risk is at most their sum: " + Text.chance(risk) + "."));
    }
  }

  private void arrivals(History.@Nullable Run run) {
    if (run == null || run.sets().isEmpty()) {
      return;
    }
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Observations", "", "Records", "Rule out of what was left"));
    for (History.Arrival one : run.sets()) {
      rows.add(
          List.of(
              one.set(),
              one.change(),
              Text.format("%,d to %,d", one.recordsBefore(), one.records()),
              cell(one.ruledOut(), Page::percent)));
    }
    page.table(
        Text.format(
            "Since the last match, which left %s of the space",
            cell(run.fractionBefore(), Text::share)),
        rows);
  }

  private void overview(List<Summary.Wave> waves) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        List.of(
            "Wave",
            "Members",
            "Carried",
            "Dropped",
            "Outputs",
            "Coverage",
            "Cutoff",
            "Risk",
            "NROY"));
    for (Summary.Wave wave : waves) {
      rows.add(
          List.of(
              String.valueOf(wave.wave()),
              cell(wave.members(), String::valueOf),
              cell(wave.carried(), String::valueOf),
              wave.dropped().isEmpty() ? "" : String.valueOf(wave.dropped().size()),
              cell(wave.outputs(), String::valueOf),
              cell(wave.coverage(), Page::percent),
              cell(wave.cutoff(), Text::exact),
              cell(wave.risk(), Text::chance),
              cell(wave.fraction(), Text::share)));
    }
    page.table("Waves", rows);
  }

  private static <T> String cell(@Nullable T value, Function<T, String> format) {
    return value == null ? "" : format.apply(value);
  }

  private void wave(Summary.Wave wave, Step last) {
    List<List<String>> rows = new ArrayList<>();
    if (wave.members() == null) {
      rows.add(List.of("Members", "no model output to collocate"));
    } else {
      List<String> dropped = wave.dropped().stream().map(Summary.Dropped::member).toList();
      rows.add(
          List.of(
              "Members",
              Text.format(
                      "%,d used%s, %,d dropped",
                      wave.members(),
                      cell(
                          wave.carried(), count -> Text.format(" (%,d from earlier waves)", count)),
                      dropped.size())
                  + (dropped.isEmpty() ? "" : ": " + Text.list(dropped))));
    }
    if (last.reaches(Step.REDUCE) && wave.outputs() != null) {
      orEmpty(wave.records())
          .forEach((metric, count) -> rows.add(List.of("Records", records(metric, count))));
      orEmpty(wave.unrepresented())
          .forEach(
              (metric, share) ->
                  rows.add(
                      List.of(
                          "EOFs",
                          metric + ": they miss " + percent(share) + " of the observed anomaly")));
      int unfitted =
          last.reaches(Step.TRAIN) && wave.unfitted() != null ? wave.unfitted().size() : 0;
      rows.add(
          List.of(
              "Outputs",
              Text.format("%,d", wave.outputs())
                  + (unfitted == 0 ? "" : ", " + unfitted + " with no emulator")));
    }
    if (last.reaches(Step.TRAIN) && wave.coverage() != null) {
      rows.add(
          List.of(
              "Coverage",
              percent(wave.coverage()) + " of left-out members are inside the 95% intervals"));
    }
    if (last.reaches(Step.TRAIN)) {
      validation(wave, rows);
    }
    if (last.reaches(Step.MATCH) && wave.fraction() != null) {
      Optional.ofNullable(wave.risk())
          .map(
              risk ->
                  Text.chance(risk)
                      + " of ruling out the truth, at a cutoff of "
                      + cell(wave.cutoff(), Text::exact))
          .ifPresent(risk -> rows.add(List.of("Risk", risk)));
      rows.add(List.of("NROY", nroy(wave, wave.fraction())));
    }
    page.table("Wave " + wave.wave(), rows);
  }

  private static String nroy(Summary.Wave wave, double fraction) {
    return Text.share(fraction)
        + " of the space"
        + ("subset".equals(wave.method()) && fraction > 0
            ? Text.format(
                ", give or take %.0f%% of that, by subset simulation",
                Math.max(1, 100 * Objects.requireNonNull(wave.fractionSd()) / fraction))
            : Text.format(": %,d of %,d candidates", wave.kept(), wave.candidates()));
  }

  private static void validation(Summary.Wave wave, List<List<String>> rows) {
    int inflated = Objects.requireNonNullElse(wave.inflated(), 0);
    int sittingOut = Objects.requireNonNullElse(wave.sittingOut(), 0);
    if (inflated + sittingOut > 0) {
      rows.add(
          List.of(
              "Caution",
              Text.format(
                  "%s widened and %,d sitting out, for overconfidence",
                  Text.count(inflated, "emulator"), sittingOut)));
    }
    Optional.ofNullable(wave.failures())
        .ifPresent(own -> rows.add(List.of("Failures", own.text())));
    Summary.Check next = orEmpty(wave.checks()).get("next_wave");
    if (next != null) {
      rows.add(
          List.of(
              "Later",
              Text.format(
                  "%s of the next wave's values are inside"
                      + (next.goodRuns() == 0 ? "" : "; %,d of its %s ruled out"),
                  percent(next.coverage()),
                  next.wronglyRuledOut(),
                  Text.count(next.goodRuns(), "good run"))));
    }
  }

  private static String records(String metric, Summary.RecordCount count) {
    return Text.format("%s: %,d used", metric, count.used())
        + (count.leftOut().isEmpty() ? "" : "; left out: " + count.reasons());
  }

  private void ranges(List<Parameter> parameters, Summary.Wave wave) {
    long kept = Objects.requireNonNull(wave.kept());
    if (orEmpty(wave.ranges()).isEmpty()) {
      return;
    }
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Parameter", "Range", "Remaining", "Share"));
    for (Parameter parameter : parameters.stream().filter(Parameter::tuned).toList()) {
      Summary.Range range = Objects.requireNonNull(orEmpty(wave.ranges()).get(parameter.name()));
      // Enough digits to tell the ends apart, in a range such as 273.1 to 273.2.
      double size = Math.max(Math.abs(range.min()), Math.abs(range.max()));
      int digits =
          3 + (int) Math.max(0, Math.min(12, Math.log10(size / (range.max() - range.min()))));
      rows.add(
          List.of(
              parameter.name(),
              parameter.range(),
              parameter.unordered()
                  ? String.join(", ", range.choices())
                  : Text.rounded(range.min(), digits) + " to " + Text.rounded(range.max(), digits),
              width(range.shareOf(parameter))));
    }
    page.table("What remains after wave " + wave.wave(), rows);
    List<String> held = new Space(parameters, List.of()).held();
    if (!held.isEmpty()) {
      page.line("  Not tuned: " + Text.list(held) + ".");
    }
    if (kept < FEW && "screen".equals(wave.method())) {
      page.line(
          "  So few candidates are kept that the true ranges are wider. Raise match.candidates.");
    }
  }

  private static String width(double share) {
    return share < 0.01 ? Text.rounded(100 * share, 2) + "%" : Text.format("%3.0f%%", 100 * share);
  }

  private static <V> Map<String, V> orEmpty(@Nullable Map<String, V> map) {
    return map == null ? Map.of() : map;
  }
}
