package dev.winnow.collocate;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.base.InputException;
import dev.winnow.fixture.Fixtures;
import dev.winnow.fixture.Sketch;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;

/** A study of one synthetic member, whose variable v is compared with records at 10°N. */
record ColumnStudy(Path folder) {
  /** Starts one of the member's files, or replaces it. */
  Sketch file(String name) throws IOException {
    return grid("run_1/" + name);
  }

  /** Starts a file on the member's grid. */
  Sketch grid(String name) throws IOException {
    return new Sketch(folder.resolve(name + ".nc"))
        .axis("lat", "degrees_north", 10, 20)
        .axis("lon", "degrees_east", 0, 10);
  }

  /** Writes a table of records that differ in these columns. */
  void records(String headings, Object... rows) {
    Fixtures.write(
        folder.resolve("obs.csv"),
        Stream.concat(
                Stream.of("lat,lon,value," + headings), Stream.of(rows).map(row -> "10,0,1," + row))
            .toArray(String[]::new));
  }

  /** Returns the member's values, given keys of the observation set such as {@code units=m}. */
  double[] values(String... settings) throws MemberFailure {
    Fixtures.write(folder.resolve("design.csv"), "member,a", "1,0.5");
    Path study =
        Fixtures.write(
            folder.resolve("study.yaml"),
            "parameters: {a: {min: 0, max: 1}}",
            "observations: {obs: {path: obs.csv, value: value, variable: v}}",
            "waves: [{design: design.csv, output: 'run_{member}'}]");
    String[] overrides =
        Stream.of(settings).map("observations.obs."::concat).toArray(String[]::new);
    return new Trial(study, overrides).collocate("1").values();
  }

  void assertRefused(String... words) {
    assertThatThrownBy(this::values)
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(words);
  }
}
