package dev.winnow.stage.tables;

import dev.winnow.parquet.Schema;
import dev.winnow.parquet.Schema.Kind;

/** The skill of each emulator, on its own left-out members and on the next wave's runs. */
public final class ScoreTable {
  public static final String NAME = TableCatalogue.SCORES.key();
  public static final Schema SCHEMA =
      MetricTable.ID
          .with(Kind.TEXT, "emulator", "method")
          .with(Kind.WHOLE, "runs")
          .with(
              Kind.NUMBER,
              "r2",
              "rmse",
              "coverage",
              "z_mean",
              "z_sd",
              "wrongly_ruled_out",
              "inflation")
          .with(Kind.TEXT, "status");

  private ScoreTable() {}
}
