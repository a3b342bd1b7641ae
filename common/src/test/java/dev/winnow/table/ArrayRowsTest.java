package dev.winnow.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.fixture.Fixtures;
import dev.winnow.fixture.Sketch;
import dev.winnow.space.Parameter;
import dev.winnow.space.Space;
import dev.winnow.study.TableFormat;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Designs in NetCDF. The expected values are those that are written here. */
class ArrayRowsTest {
  private static final Space SPACE =
      new Space(
          List.of(new Parameter("a", 0, 99, false), new Parameter("b", 0, 99, false)), List.of());

  @TempDir Path folder;

  private Sketch file() throws IOException {
    return new Sketch(folder.resolve("d.nc"))
        .axis("n", "1", 7, 3, 5)
        .dimension("x", 2)
        .strings("names", "x", "b", "a");
  }

  private Design read(String name) {
    Table.Source source = new Table.Source(new Storage(), TableFormat.DETECT, warning -> {});
    return Design.read(
        source, Fixtures.location(folder.resolve(name)), SPACE, Location.of("study.yaml"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"d.nc#lhs", "d.nc#across"})
  void aMatrixGivesItsColumnsByNameEitherWayRound(String name) throws Exception {
    file()
        .variable("lhs", "n x", at -> 10 * at[0] + at[1])
        .variable("across", "x n", at -> 10 * at[1] + at[0])
        .write();
    assertThat(read(name).ids()).containsExactly("7", "3", "5");
    assertThat(read(name).values()).isDeepEqualTo(new double[][] {{1, 0}, {11, 10}, {21, 20}});
    assertThatThrownBy(() -> read("d.nc"))
        .hasMessageContainingAll("several variables", "lhs, across");
    assertThatThrownBy(() -> read("d.nc#n"))
        .hasMessageContaining("n is not a variable of two dimensions");
  }

  @Test
  void theOnlyMatrixNeedsNoNameBesideItsRanges() throws Exception {
    file()
        .dimension("ends", 2)
        .variable("ranges", "x ends", at -> 0)
        .variable("lhs", "n x", at -> at[1])
        .write();
    assertThat(read("d.nc").values()[2]).containsExactly(1, 0);
  }

  @Test
  void eachParameterMayBeAVariable() throws Exception {
    file()
        .variable("a", "n", at -> at[0])
        .variable("b", "n", at -> at[0] == 2 ? Double.NaN : 1)
        .write();
    assertThatThrownBy(() -> read("d.nc")).hasMessageContaining("row 3: b is empty");
    file().variable("a", "n", at -> at[0]).variable("b", "n", at -> 1).write();
    assertThat(read("d.nc").values()).isDeepEqualTo(new double[][] {{0, 1}, {1, 1}, {2, 1}});
  }
}
