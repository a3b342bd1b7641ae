package dev.winnow.exchange;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.space.Parameter;
import dev.winnow.space.Space;
import dev.winnow.table.CsvWriter;
import dev.winnow.table.Design;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The forms in which a design is written. */
public enum DesignFormat {
  /** Winnow's own: members numbered from 1, in physical units. */
  CSV,
  /** {@code Par1D_WaveN.asc}: separated by spaces, in physical units. */
  HIGH_TUNE,
  /** {@code Data4NextWave.csv}: no ids, and each parameter's scale mapped to −1 to 1. */
  ORCHIDAS;

  /** Writes a row of physical values for each member of the wave with this number. */
  public void write(Writer out, Space space, int wave, double[][] design) throws IOException {
    switch (this) {
      case CSV -> csv(out, space, design);
      case HIGH_TUNE -> highTune(out, space, wave, design);
      case ORCHIDAS -> orchidas(out, space, design);
    }
  }

  private static void csv(Writer out, Space space, double[][] design) {
    // A parameter may have taken the usual name of the id column.
    String id =
        Design.ID_COLUMNS.stream()
            .filter(name -> space.names().stream().noneMatch(name::equalsIgnoreCase))
            .findFirst()
            .orElse("row");
    CsvWriter csv =
        new CsvWriter(out, Stream.concat(Stream.of(id), space.names().stream()).toList());
    for (int m = 0; m < design.length; m++) {
      List<Object> row = new ArrayList<>(List.of(m + 1));
      row.addAll(space.cells(design[m]));
      csv.row(row.toArray());
    }
  }

  private static void highTune(Writer out, Space space, int wave, double[][] design)
      throws IOException {
    for (String name : space.names()) {
      if (!name.matches("[^\\s\"]+")) {
        throw new InputException(
            "parameters." + name,
            "High-Tune's scripts cannot read a name with a space or a quote.",
            "Rename the parameter.");
      }
    }
    for (Parameter one : space.parameters()) {
      if (one.worded()) {
        throw new InputException(
            "parameters." + one.name(),
            "High-Tune's scripts take only numbers.",
            "Write the choices as numbers, or use --format csv.");
      }
    }
    out.write(quoted(List.of(HighTune.IDS), " ") + " " + quoted(space.names(), " ") + "\n");
    for (int m = 0; m < design.length; m++) {
      out.write(
          Text.format(
              "\"SCM-%d-%03d\" %s\n", wave, m + 1, numbers(numbers(space, design[m]), " ")));
    }
  }

  private static void orchidas(Writer out, Space space, double[][] design) throws IOException {
    for (Parameter one : space.parameters()) {
      if (one.discrete() || one.min() == one.max()) {
        throw new InputException(
            "parameters." + one.name(),
            "ORCHIDAS takes only parameters that have a continuous range.",
            "Use --format csv.");
      }
    }
    out.write(quoted(space.names(), ",") + "\n");
    for (double[] member : design) {
      double[] scaled = new double[member.length];
      Arrays.setAll(scaled, p -> 2 * space.parameters().get(p).toUnit(member[p]) - 1);
      out.write(numbers(scaled, ",") + "\n");
    }
  }

  private static String quoted(List<String> names, String separator) {
    return names.stream()
        .map(name -> '"' + name.replace("\"", "\"\"") + '"')
        .collect(Collectors.joining(separator));
  }

  private static double[] numbers(Space space, double[] values) {
    double[] numbers = new double[values.length];
    Arrays.setAll(numbers, p -> space.parameters().get(p).number(values[p]));
    return numbers;
  }

  private static String numbers(double[] values, String separator) {
    return Arrays.stream(values).mapToObj(Text::exact).collect(Collectors.joining(separator));
  }
}
