package dev.winnow.collocate;

import dev.winnow.fixture.Fixtures;
import dev.winnow.fixture.Sketch;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import ucar.ma2.DataType;

/** A study of one member, whose files are {@code run_1*.nc} in a folder, against {@code v}. */
final class OneMember {
  static final String DAYS = "days since 2001-01-01";

  final List<String> warnings = new ArrayList<>();

  private final Path folder;

  OneMember(Path folder) {
    this.folder = folder;
  }

  /** Starts the member's only file. */
  Sketch file() throws IOException {
    return file("");
  }

  Sketch file(String suffix) throws IOException {
    return new Sketch(folder.resolve("run_1" + suffix + ".nc"));
  }

  /** Starts a file with steps on these days. Step k holds k + 1. */
  Sketch stamped(double... days) throws IOException {
    return file()
        .dimension("time", days.length)
        .variable("time", DataType.DOUBLE, "time", at -> days[at[0]])
        .with("units", DAYS)
        .variable("v", "time", at -> at[0] + 1);
  }

  /** Does likewise with steps between these days, each stamped at a share of its interval. */
  Sketch bounded(double share, double... edges) throws IOException {
    return file()
        .dimension("time", edges.length - 1)
        .dimension("two", 2)
        .variable("edges", "time two", at -> edges[at[0] + at[1]])
        .variable("time", "time", at -> (1 - share) * edges[at[0]] + share * edges[at[0] + 1])
        .with("units", DAYS)
        .with("bounds", "edges")
        .variable("v", "time", at -> at[0] + 1);
  }

  static double[] numbers(String text) {
    return Stream.of(text.split(" ")).mapToDouble(Double::parseDouble).toArray();
  }

  /** Returns its values at the rows of a table, given the set's further settings. */
  double[] at(String settings, String heading, String... rows) throws MemberFailure {
    Stream<String> lines = Stream.of(rows).map(row -> row + ",1");
    Fixtures.write(
        folder.resolve("obs.csv"),
        Stream.concat(Stream.of(heading + ",v"), lines).toArray(String[]::new));
    return against("obs.csv", settings);
  }

  /** Returns its values at the records of a file in the folder. */
  double[] against(String observations, String settings) throws MemberFailure {
    Fixtures.write(folder.resolve("design.csv"), "member", "1");
    Trial trial =
        new Trial(
            Fixtures.write(
                folder.resolve("study.yaml"),
                "observations: {o: {path: " + observations + ", value: v, " + settings + "}}",
                "waves: [{design: design.csv, output: 'run_{member}*.nc'}]"));
    double[] values = trial.collocate("1").values();
    warnings.clear();
    warnings.addAll(trial.warnings);
    return values;
  }
}
