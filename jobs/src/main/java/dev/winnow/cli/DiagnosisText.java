package dev.winnow.cli;

import dev.winnow.base.Text;
import dev.winnow.diagnosis.Conflict;
import dev.winnow.diagnosis.Diagnosis;
import dev.winnow.diagnosis.Forecast;
import dev.winnow.diagnosis.RankedRun;
import dev.winnow.diagnosis.Verdicts;
import dev.winnow.metric.OutputId;
import dev.winnow.report.ConflictText;
import dev.winnow.workspace.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** The part of a run's closing text that explains the deciding wave. */
final class DiagnosisText {
  private static final int MAX_OUTPUTS = 5;

  private final Page page;

  DiagnosisText(Page page) {
    this.page = page;
  }

  /** Explains the last wave, or the one that emptied the space. */
  void write(Summary summary, Summary.Wave wave) {
    if (Objects.equals(wave.fraction(), 0.0)) {
      page.paragraph(
          Text.format(
              "The NROY space is empty after wave %d: every candidate is ruled out.", wave.wave()));
    }
    ruledOut(wave);
    Diagnosis diagnosis = wave.diagnosis();
    if (diagnosis == null) {
      return;
    }
    List<Diagnosis> all =
        summary.waves().stream().flatMap(one -> Stream.ofNullable(one.diagnosis())).toList();
    forecasts(wave.wave(), diagnosis, all);
    all.stream()
        .flatMap(one -> one.bestRuns().stream())
        .min(RankedRun.BEST_FIRST)
        .ifPresent(run -> bestRun(run, wave));
    if (diagnosis.outputs() != null) {
      outputs(wave.wave(), diagnosis.outputs());
    }
    all.stream().flatMap(one -> Stream.ofNullable(one.readmit())).forEach(page::paragraph);
    Conflict conflict = diagnosis.conflict();
    if (conflict != null) {
      ConflictText.paragraphs(conflict, summary, wave).forEach(page::paragraph);
    }
  }

  private void ruledOut(Summary.Wave wave) {
    List<List<String>> rows =
        Objects.requireNonNull(wave.ruledOut()).stream()
            .filter(o -> o.share() >= Verdicts.LEAST_USEFUL)
            .limit(MAX_OUTPUTS)
            .map(
                o ->
                    List.of(
                        new OutputId(o.metric(), o.site(), o.part()).toString(),
                        Text.format("%3.0f%%", 100 * o.share())))
            .toList();
    if (!rows.isEmpty()) {
      page.table(
          (Objects.equals(wave.allowed(), 0)
                  ? "Outputs that rule out most"
                  : "Outputs above the cutoff for most")
              + (wave.wave() > 1 ? " of what reaches wave " + wave.wave() : " of the space"),
          rows);
    }
  }

  private void forecasts(int wave, Diagnosis diagnosis, List<Diagnosis> all) {
    List<Forecast> history = all.stream().flatMap(one -> one.forecasts().stream()).toList();
    List<List<String>> rows = new ArrayList<>(List.of(List.of("Output", "Before", "Now")));
    for (Forecast now : diagnosis.forecasts()) {
      if (now.nroyWave() == wave) {
        String before =
            now.before(history)
                .map(f -> meanAndSd(f) + (f.nroyWave() > 0 ? " after wave " + f.nroyWave() : ""))
                .orElse("");
        rows.add(List.of(now.output().toString(), before, meanAndSd(now)));
      }
    }
    if (rows.size() > 1) {
      page.table("Outputs with no target (export forecasts has all)", rows);
    }
  }

  /** The mean has digits down to the sd's second. */
  private static String meanAndSd(Forecast forecast) {
    double places = Math.ceil(Math.log10(Math.abs(forecast.mean()) / forecast.sd()));
    return Text.rounded(forecast.mean(), 2 + (int) Math.max(0, Math.min(8, places)))
        + " (sd "
        + Text.rounded(forecast.sd(), 2)
        + ")";
  }

  private void bestRun(RankedRun run, Summary.Wave wave) {
    double worst = Objects.requireNonNull(run.worstError());
    boolean belied =
        Objects.equals(wave.fraction(), 0.0)
            && run.missing() == 0
            && worst <= Objects.requireNonNull(wave.cutoff());
    page.paragraph(
        Text.format(
            "The best run is member %s of wave %d. Its worst error over %s is %s standard"
                + " deviations, in %s%s.%s",
            run.member(),
            run.wave(),
            Text.count(run.outputs(), "output"),
            Text.rounded(worst, 3),
            run.worst(),
            run.missing() == 0 ? "" : Text.format("; it lacks %,d more", run.missing()),
            belied
                ? " That is within the cutoff, so if those are all the outputs, doubt the"
                    + " emulators before the targets."
                : ""));
  }

  private void outputs(int wave, Diagnosis.Outputs outputs) {
    String verdicts =
        Text.format(
            "Outputs in wave %d%s: %,d useful, %,d uninformative, %,d never matched%s.",
            wave,
            wave > 1 ? ", on what the earlier waves left" : "",
            outputs.useful(),
            outputs.uninformative(),
            outputs.neverMatched(),
            outputs.unmatched().isEmpty()
                ? ""
                : " (" + ConflictText.names(outputs.unmatched(), outputs.neverMatched()) + ")");
    Double doubtful = outputs.doubtful();
    if (doubtful == null) {
      page.paragraph(verdicts);
      return;
    }
    page.paragraph(
        Text.format(
            "%s The emulator's variance exceeds the target's for %s of them, and alone keeps %.0f%%"
                + " of what remains. %s",
            verdicts,
            outputs.emulatorDominated() == 0 ? "none" : outputs.emulatorDominated(),
            100 * doubtful,
            outputs.anotherWaveHelps()
                ? "Another wave should help."
                : "Another wave like this will do little: add metrics."));
  }
}
