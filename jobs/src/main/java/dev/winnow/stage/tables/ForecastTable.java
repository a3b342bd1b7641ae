package dev.winnow.stage.tables;

import dev.winnow.diagnosis.Forecast;
import dev.winnow.metric.OutputId;
import dev.winnow.parquet.Schema;
import dev.winnow.parquet.Schema.Kind;
import dev.winnow.workspace.Folder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** Each output's distribution over what reaches a wave, and over what the wave leaves. */
public final class ForecastTable {
  static final String NAME = TableCatalogue.FORECASTS.key();

  static final Schema SCHEMA =
      MetricTable.ID
          .with(Kind.TEXT, "when")
          .with(Kind.WHOLE, "nroy_wave", "emulator_wave")
          .with(Kind.NUMBER, "target", "mean", "sd", "q05", "q50", "q95");

  private ForecastTable() {}

  public static void write(Folder folder, List<Forecast> forecasts) {
    folder.write(NAME, 0, SCHEMA, rows -> forecasts.forEach(one -> rows.row(cells(one))));
  }

  /**
   * Returns each output as the earliest of these waves saw it, and after the last of them. Outputs
   * with no target come first.
   */
  static List<Object[]> rows(List<Folder> waves) {
    Map<OutputId, List<Forecast>> byOutput = new TreeMap<>();
    for (Folder wave : waves) {
      for (Forecast one : read(wave)) {
        byOutput.computeIfAbsent(one.output(), id -> new ArrayList<>()).add(one);
      }
    }
    List<List<Forecast>> outputs = new ArrayList<>(byOutput.values());
    outputs.sort(Comparator.comparing(all -> all.get(all.size() - 1).target() != null));
    List<Object[]> rows = new ArrayList<>();
    for (List<Forecast> all : outputs) {
      Forecast last = all.get(all.size() - 1);
      last.before(all).ifPresent(before -> rows.add(cells(before)));
      if (last.nroyWave() == waves.size()) {
        rows.add(cells(last));
      }
    }
    return rows;
  }

  private static Object[] cells(Forecast forecast) {
    OutputId id = forecast.output();
    return new Object[] {
      id.metric(),
      id.site(),
      id.part(),
      forecast.nroyWave() < forecast.emulatorWave() ? "before" : "after",
      forecast.nroyWave(),
      forecast.emulatorWave(),
      Objects.requireNonNullElse(forecast.target(), Double.NaN),
      forecast.mean(),
      forecast.sd(),
      forecast.q05(),
      forecast.q50(),
      forecast.q95()
    };
  }

  private static List<Forecast> read(Folder folder) {
    List<Forecast> forecasts = new ArrayList<>();
    folder.read(
        NAME,
        row ->
            forecasts.add(
                new Forecast(
                    MetricTable.id(row),
                    Double.isNaN(row.number("target")) ? null : row.number("target"),
                    (int) row.whole("nroy_wave"),
                    (int) row.whole("emulator_wave"),
                    row.number("mean"),
                    row.number("sd"),
                    row.number("q05"),
                    row.number("q50"),
                    row.number("q95"))));
    return forecasts;
  }
}
