package dev.winnow.stage.tables;

import dev.winnow.parquet.Schema;
import dev.winnow.parquet.Schema.Kind;
import dev.winnow.workspace.Folder;
import java.util.List;

/** The share of the ensemble's variance that each EOF explains. */
public final class ModeTable {
  public static final String NAME = TableCatalogue.MODES.key();
  public static final Schema SCHEMA =
      Schema.EMPTY
          .with(Kind.TEXT, "metric", "site")
          .with(Kind.WHOLE, "mode")
          .with(Kind.NUMBER, "variance_fraction");

  private ModeTable() {}

  /** Returns the table as it is exported: with a last column of sites only if any EOFs have one. */
  static TableContents contents(Folder folder) {
    boolean[] bySite = {false};
    folder.read(NAME, row -> bySite[0] |= !row.text("site").isEmpty(), "site");
    Schema columns =
        Schema.EMPTY
            .with(Kind.TEXT, "metric")
            .with(Kind.WHOLE, "mode")
            .with(Kind.NUMBER, "variance_fraction");
    return TableContents.stored(
        NAME, bySite[0] ? columns.with(Kind.TEXT, "site") : columns, List.of(folder));
  }
}
