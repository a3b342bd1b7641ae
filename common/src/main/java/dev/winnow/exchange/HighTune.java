package dev.winnow.exchange;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.Text;
import dev.winnow.space.Parameter;
import dev.winnow.space.Space;
import dev.winnow.table.Row;
import dev.winnow.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** Reads the working folder of High-Tune Explorer. */
final class HighTune {
  /** The first headings of a design, of its runs' metrics, and of their reference. */
  static final String IDS = "t_IDs";

  static final String RUNS = "SIM";
  static final String KINDS = "TYPE";

  private final Table.Source source;
  private final ToolFolder layout;
  private final Importer.Named named;
  private final HighTuneFiles files;

  HighTune(Table.Source source, ToolFolder layout, Importer.Named named) {
    this.source = source;
    this.layout = layout;
    this.named = named;
    this.files = new HighTuneFiles(source.storage(), layout, named);
  }

  boolean isPresent() {
    return files.waves().stream().anyMatch(wave -> files.design(wave).isPresent());
  }

  ImportedStudy read() {
    if (!isPresent()) {
      throw layout.lacks(1, "Par1D_Wave1.asc", "Name the folder that holds WAVE1 and param.");
    }
    Location file = files.parameters();
    Location list = files.usualList().orElse(file);
    Optional<List<Parameter>> listed = readQuietly(list);
    if (!list.equals(file) && listed.isPresent() && readQuietly(file).isEmpty()) {
      source
          .warnings()
          .warn(
              Text.format(
                  "%s is not as param2R.sh writes it, so the parameters are those of %s. Check that"
                      + " High-Tune used the same.",
                  file, list));
      file = list;
    }
    Space space = new Space(new ParameterFile(source, file).read(), List.of());
    if (!listed.orElse(space.parameters()).equals(space.parameters())) {
      source
          .warnings()
          .warn(
              Text.format(
                  "%s differs from %s, which High-Tune reads and which is used here. Name the other"
                      + " with --parameters if it is the right one.",
                  list, file));
    }
    RowLabels names = new RowLabels(file, "parameter", space.names());
    List<Integer> numbers =
        layout.finished(
            files.waves(),
            wave -> files.metrics(wave).flatMap(source.storage()::find).isPresent(),
            source.warnings());
    if (numbers.size() > 1 && named.metrics() != null && !named.metrics().contains("{wave}")) {
      throw new InputException(
          "--metrics " + named.metrics(),
          "that is one file for " + Text.count(numbers.size(), "wave") + ".",
          "Put {wave} where each wave's number stands in the path.");
    }
    return new ImportedStudy(
        "High-Tune Explorer",
        layout.root(),
        space,
        "They are in physical units, from " + file + ".",
        numbers.stream().map(wave -> wave(wave, names, space)).toList(),
        List.of(
            "# High-Tune's defaults. Put in any -cutoff or -tau that you gave it, here or in a"
                + " wave.",
            "cutoff: 3",
            "tau: 0"));
  }

  private Optional<List<Parameter>> readQuietly(Location file) {
    Table.Source quiet = new Table.Source(source.storage(), source.format(), warning -> {});
    try {
      return Optional.of(new ParameterFile(quiet, file).read());
    } catch (InputException unreadable) {
      return Optional.empty();
    }
  }

  private ForeignWave wave(int wave, RowLabels names, Space space) {
    Location designFile =
        files
            .design(wave)
            .orElseThrow(
                () ->
                    layout.lacks(
                        wave, "Par1D_Wave" + wave + ".asc", "Add it, or move the wave away."));
    PositionalTable design = PositionalTable.read(source, designFile, List.of(IDS));
    int ids = first(design, IDS);
    int[] parameters = design.columnsAfter(ids, "parameter");
    int[] places = names.join(design.headings(parameters, "parameter"), source.warnings());

    Location resultsFile =
        files
            .metrics(wave)
            .orElseThrow(
                () -> layout.lacks(wave, "table headed " + RUNS, "Name one with --metrics."));
    PositionalTable results = PositionalTable.read(source, resultsFile, List.of(RUNS));
    int runs = first(results, RUNS);
    int[] rows = design.ids(ids).joinIds(results.ids(runs), source.warnings());
    int[] columns = results.columnsAfter(runs, "metric");
    double[][] values = results.values(columns);
    RowLabels metrics = results.headings(columns, "metric");
    ForeignWave.Reference reference = reference(wave, metrics);
    return new ForeignWave(
        design.ids(ids).names(),
        design.vectors(
            PositionalTable.ordered(parameters, places),
            space,
            "Widen the range in " + names.file() + "."),
        metrics,
        Arrays.stream(rows).mapToObj(row -> values[row]).toArray(double[][]::new),
        reference,
        List.of(),
        List.of(
            Text.format(
                "%s: %s matched to the parameters",
                designFile, Text.count(places.length, "column")),
            Text.format("%s: %s matched to its runs", resultsFile, Text.count(rows.length, "row")),
            Text.format(
                "%s: %s matched to those metrics; each sd is the square root of VAR",
                reference.file(), Text.count(columns.length, "column"))));
  }

  private static int first(PositionalTable sheet, String heading) {
    String remedy = "High-Tune has it as the first column.";
    int column = sheet.table().require(heading, remedy);
    if (sheet.columns(0, column).length > 0) {
      throw new InputException(
          sheet.table().place(), "a column comes before " + heading + ".", remedy);
    }
    return column;
  }

  private ForeignWave.Reference reference(int wave, RowLabels metrics) {
    Location file =
        files
            .reference(wave)
            .orElseThrow(
                () -> layout.lacks(wave, "table headed " + KINDS, "Name one with --reference."));
    PositionalTable sheet = PositionalTable.read(source, file, List.of(KINDS));
    int kind = first(sheet, KINDS);
    List<String> kinds =
        sheet.rows().stream().map(row -> row.text(kind).toUpperCase(Locale.ROOT)).toList();
    if (kinds.size() != 2 || !Set.copyOf(kinds).equals(Set.of("MEAN", "VAR"))) {
      throw new InputException(
          file.toString(),
          "its rows are " + Text.list(kinds) + ".",
          "Give it a row MEAN and a row VAR, which is a variance.");
    }
    if (kinds.indexOf("VAR") == 0) {
      source.warnings().warn(file + " has VAR first, which High-Tune itself takes for the mean.");
    }
    int[] all = sheet.columnsAfter(kind, "metric");
    int[] columns =
        PositionalTable.ordered(
            all, metrics.join(sheet.headings(all, "metric"), source.warnings()));
    Row variances = sheet.rows().get(kinds.indexOf("VAR"));
    return new ForeignWave.Reference(
        file,
        PositionalTable.targets(sheet.rows().get(kinds.indexOf("MEAN")), columns),
        Arrays.stream(PositionalTable.errors(variances, columns, "variance"))
            .map(Math::sqrt)
            .toArray());
  }
}
