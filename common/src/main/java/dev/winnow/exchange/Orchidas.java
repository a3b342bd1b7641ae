package dev.winnow.exchange;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.Text;
import dev.winnow.space.Parameter;
import dev.winnow.space.Space;
import dev.winnow.table.Row;
import dev.winnow.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the folder of ORCHIDAS's history matching. */
final class Orchidas {
  private static final String DATA = "Data4Emulatore.csv";
  private static final String OBSERVED = "Obs.csv";

  /** A column of random numbers, which parts the parameters from the metrics. */
  private static final String DECOY = "Noise";

  /** The tool has no default. This is the sample size in the info.csv that it comes with. */
  private static final long DEFAULT_CANDIDATES = 5_000_000;

  private final Table.Source source;
  private final ToolFolder layout;
  private final Importer.Named named;

  /** What info.csv says: the wave that was last asked for, and how. */
  private record Info(long wave, long candidates, double cutoff, long tau) {}

  Orchidas(Table.Source source, ToolFolder layout, Importer.Named named) {
    this.source = source;
    this.layout = layout;
    this.named = named;
  }

  boolean isPresent() {
    return waves().stream().anyMatch(wave -> file(wave, DATA).isPresent());
  }

  private List<Integer> waves() {
    return layout.folders().isEmpty() ? List.of(1) : List.copyOf(layout.folders().keySet());
  }

  private Optional<Location> file(int wave, String name) {
    return ToolFolder.named(
        layout.folders().isEmpty() ? layout.files(layout.root()) : layout.files(wave), name);
  }

  private Optional<Location> atTop(String name) {
    return ToolFolder.named(layout.files(layout.root()), name);
  }

  ImportedStudy read() {
    List<Integer> numbers =
        layout.finished(waves(), wave -> file(wave, DATA).isPresent(), source.warnings());
    PositionalTable first = data(numbers.get(0));
    RowLabels names = first.headings(parameters(first), "parameter");
    Space space =
        new Space(
            names.names().stream().map(name -> new Parameter(name, -1, 1, false)).toList(),
            List.of());
    Info info = atTop("info.csv").map(this::info).orElse(null);
    atTop("cutoff.csv")
        .ifPresent(
            file ->
                source
                    .warnings()
                    .warn(file + " is not read. Give each wave its cutoff in the study."));
    return new ImportedStudy(
        "ORCHIDAS",
        layout.root(),
        space,
        "They are on ORCHIDAS's scale of -1 to 1; its files do not hold the physical ranges.",
        numbers.stream().map(wave -> wave(wave, names, space, info)).toList(),
        info == null
            ? List.of("# There was no info.csv.", "candidates: " + DEFAULT_CANDIDATES, "cutoff: 3")
            : List.of(
                "# From info.csv, whose cutoff ORCHIDAS applies to the latest wave alone.",
                "candidates: " + info.candidates(),
                "cutoff: 3",
                "tau: " + info.tau()));
  }

  private PositionalTable data(int wave) {
    Location file =
        file(wave, DATA)
            .orElseThrow(() -> layout.lacks(wave, DATA, "Add it, or move the wave's folder away."));
    return PositionalTable.read(source, file, List.of(DECOY));
  }

  private static int decoy(PositionalTable data) {
    return data.table().require(DECOY, "ORCHIDAS has it between the parameters and the metrics.");
  }

  private static int[] parameters(PositionalTable data) {
    int[] columns = data.columns(0, decoy(data));
    if (columns.length == 0) {
      throw new InputException(
          data.table().place(),
          "no column comes before " + DECOY + ".",
          "Put the parameters before it, and the metrics after it.");
    }
    return columns;
  }

  private ForeignWave wave(int wave, RowLabels names, Space space, @Nullable Info info) {
    PositionalTable data = data(wave);
    int[] parameters = parameters(data);
    int[] places = names.join(data.headings(parameters, "parameter"), source.warnings());
    int[] columns = data.columnsAfter(decoy(data), "metric");
    RowLabels metrics = data.headings(columns, "metric");
    ForeignWave.Reference reference = reference(wave, metrics);
    List<String> settings = new ArrayList<>();
    if (info != null && wave >= info.wave() && info.cutoff() != 3) {
      settings.add("cutoff: " + Text.exact(info.cutoff()));
    }
    if (ToolFolder.named(layout.files(wave - 1), "Keepit.csv").isPresent()) {
      settings.add("reuse: true");
    }
    return new ForeignWave(
        IntStream.rangeClosed(1, data.rows().size()).mapToObj(String::valueOf).toList(),
        data.vectors(
            PositionalTable.ordered(parameters, places),
            space,
            "ORCHIDAS scales each parameter to that range."),
        metrics,
        data.values(columns),
        reference,
        settings,
        List.of(
            Text.format(
                "%s: %s before %s, which is left out, and %s after it",
                data.table().file(),
                Text.count(parameters.length, "parameter"),
                DECOY,
                Text.count(columns.length, "metric")),
            Text.format(
                "%s: %s matched to those metrics; row 2 is a standard deviation",
                reference.file(), Text.count(columns.length, "column"))));
  }

  private ForeignWave.Reference reference(int wave, RowLabels metrics) {
    Location file =
        Stream.of(named.reference(wave), file(wave, OBSERVED))
            .flatMap(Optional::stream)
            .findFirst()
            .orElseThrow(
                () -> layout.lacks(wave, OBSERVED, "Add it, or name one with --reference."));
    PositionalTable sheet = PositionalTable.read(source, file, metrics.names());
    if (sheet.rows().size() != 2) {
      throw new InputException(
          file.toString(),
          "it has " + Text.count(sheet.rows().size(), "row") + " under its header.",
          "Give it the metrics' names, a row of observed values and a row of standard deviations.");
    }
    int[] all = sheet.columns(0, sheet.table().names().size());
    int[] columns =
        PositionalTable.ordered(
            all, metrics.join(sheet.headings(all, "metric"), source.warnings()));
    return new ForeignWave.Reference(
        file,
        PositionalTable.targets(sheet.rows().get(0), columns),
        PositionalTable.errors(sheet.rows().get(1), columns, "standard deviation"));
  }

  /** Its rows are two paths, the wave, the sample size, the cutoff, tau and some switches. */
  private Info info(Location file) {
    List<Row> rows = PositionalTable.read(source, file, List.of("info")).rows();
    if (rows.size() < 6) {
      throw new InputException(
          file.toString(),
          "it has " + Text.count(rows.size(), "row") + " under its header.",
          "Give it two paths, the wave, the sample size, the cutoff and tau, or move it away.");
    }
    if (rows.get(4).number(0) <= 0) {
      throw rows.get(4).error(0, "which is not a cutoff", "Give a number above zero.");
    }
    return new Info(
        whole(rows.get(2), 1), whole(rows.get(3), 1), rows.get(4).number(0), whole(rows.get(5), 0));
  }

  private static long whole(Row row, int least) {
    double value = row.number(0);
    if (value != Math.rint(value) || value < least) {
      throw row.error(0, "where a whole number from " + least + " is needed", "Correct it.");
    }
    return (long) value;
  }
}
