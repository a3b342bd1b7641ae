package dev.winnow.stage.tables;

import static java.util.Objects.requireNonNull;

import dev.winnow.diagnosis.Conflict;
import dev.winnow.diagnosis.Effect;
import dev.winnow.diagnosis.QuantileSummary;
import dev.winnow.diagnosis.Verdicts;
import dev.winnow.metric.OutputId;
import dev.winnow.parquet.RowWriter;
import dev.winnow.parquet.Schema;
import dev.winnow.parquet.Schema.Kind;
import dev.winnow.space.Parameter;
import dev.winnow.space.Space;
import dev.winnow.workspace.Folder;
import dev.winnow.workspace.Summary;
import dev.winnow.workspace.Summary.Range;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The tables of outputs' verdicts, of their conflict, and of the parameters' ranges. */
public final class DiagnosisTables {
  static final String DIAGNOSIS = TableCatalogue.DIAGNOSIS.key();
  static final String CONFLICT = TableCatalogue.CONFLICT.key();
  static final String RANGES = TableCatalogue.RANGES.key();

  static final Schema VERDICT_SCHEMA =
      MetricTable.ID
          .with(Kind.TEXT, "verdict")
          .with(Kind.NUMBER, "ruled_out", "ruled_out_alone", "min", "q05", "q50", "q95", "max")
          .with(Kind.NUMBER, "nroy_q50", "emulator_sd", "error_sd")
          .with(Kind.TEXT, "dominant");

  static final Schema CONFLICT_SCHEMA =
      MetricTable.ID
          .with(Kind.WHOLE, "conflicts")
          .with(Kind.TEXT, "suspect")
          .with(Kind.NUMBER, "chi2_without", "implausibility_without")
          .with(Kind.NUMBER, "least_discrepancy", "discrepancy")
          .with(Kind.TEXT, "key", "value");

  static final Schema RANGE_SCHEMA =
      Schema.EMPTY
          .with(Kind.WHOLE, "wave")
          .with(Kind.TEXT, "parameter")
          .with(Kind.NUMBER, "min", "q05", "q50", "q95", "max", "share");

  private DiagnosisTables() {}

  public static void writeVerdicts(Folder folder, List<Verdicts.Row> verdicts) {
    folder.write(
        DIAGNOSIS,
        0,
        VERDICT_SCHEMA,
        rows -> {
          for (Verdicts.Row row : verdicts) {
            Effect effect = row.effect();
            OutputId id = effect.output();
            QuantileSummary spread = effect.implausibility();
            rows.row(
                id.metric(),
                id.site(),
                id.part(),
                row.verdict(),
                row.share(),
                row.alone(),
                spread.min(),
                spread.q05(),
                spread.q50(),
                spread.q95(),
                spread.max(),
                effect.medianKept(),
                effect.emulatorSd(),
                effect.errorSd(),
                effect.emulatorDominates() ? "emulator" : "error");
          }
        });
  }

  /** The suspects come first, in their order, and then the rest of the outputs that conflict. */
  public static void writeConflict(Folder folder, @Nullable Conflict conflict) {
    folder.write(
        CONFLICT,
        0,
        CONFLICT_SCHEMA,
        rows -> {
          if (conflict != null) {
            Set<OutputId> rest = new LinkedHashSet<>(conflict.outputs());
            for (Conflict.Suspect suspect : conflict.suspects()) {
              String role =
                  conflict.together() ? "jointly" : suspect.leading() ? "leading" : "possible";
              conflictRow(rows, suspect, rest.remove(suspect.output()), role);
            }
            for (OutputId id : rest) {
              conflictRow(
                  rows, new Conflict.Suspect(id, Double.NaN, Double.NaN, false, null), true, "");
            }
          }
        });
  }

  private static void conflictRow(
      RowWriter rows, Conflict.Suspect suspect, boolean conflicts, String role) {
    OutputId id = suspect.output();
    Conflict.Remedy remedy =
        suspect.remedy() != null
            ? suspect.remedy()
            : new Conflict.Remedy(Double.NaN, Double.NaN, "", "");
    rows.row(
        id.metric(),
        id.site(),
        id.part(),
        conflicts ? 1 : 0,
        role,
        suspect.misfit(),
        suspect.without(),
        remedy.least(),
        remedy.discrepancy(),
        remedy.key(),
        remedy.value());
  }

  /** The ends are the region's own, which may come from more points than its sample has. */
  public static void writeRanges(Folder folder, Space space, NroyRegion region, double[][] sample) {
    folder.write(
        RANGES,
        0,
        RANGE_SCHEMA,
        rows -> {
          for (int p = 0; p < space.parameters().size() && sample.length > 0; p++) {
            Parameter parameter = space.parameters().get(p);
            Range range = requireNonNull(region.ranges().get(parameter.name()));
            if (parameter.unordered()) {
              double none = Double.NaN;
              rows.row(
                  region.wave(),
                  parameter.name(),
                  none,
                  none,
                  none,
                  none,
                  none,
                  range.shareOf(parameter));
              continue;
            }
            QuantileSummary spread = QuantileSummary.of(space.column(sample, p));
            rows.row(
                region.wave(),
                parameter.name(),
                range.min(),
                spread.q05(),
                spread.q50(),
                spread.q95(),
                range.max(),
                range.shareOf(parameter));
          }
        });
  }

  /** Returns each choice's share of the NROY space, after each wave up to this one. */
  static TableContents choices(PublishedWave last) {
    List<Object[]> rows = new ArrayList<>();
    for (Summary.Wave wave : last.summary().waves().subList(0, last.wave().wave())) {
      rows.addAll(wave.choices());
    }
    return TableContents.of(
        Schema.EMPTY
            .with(Kind.WHOLE, "wave")
            .with(Kind.TEXT, "parameter", "choice")
            .with(Kind.NUMBER, "share"),
        rows);
  }
}
