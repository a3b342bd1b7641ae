package dev.winnow.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.base.Storage;
import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.format.FileFormats;
import dev.winnow.fixture.Fixtures;
import dev.winnow.fixture.Sketch;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PredictTest {
  @TempDir Path folder;

  private static double[] read(DataFile file, String name) throws Exception {
    return file.values(file.variables().get(name));
  }

  /** The model is v = a × latitude + b × month. */
  @Test
  void fieldsAreTheModelsOwn() throws Exception {
    Project project =
        Toy.gridded(
            folder,
            "whole: {of: stations, reduce: {eof: {modes: 2}}}",
            "cut: {of: stations, reduce: {eof: {modes: 1}}}",
            "monthly: {of: stations, by: [site, month]}");
    Path points = Fixtures.write(folder.resolve("p.csv"), "a,b", "0.5,0.25");
    Path fields = folder.resolve("fields.nc");
    assertThat(project.run("predict", points, "--fields", fields).rows()).hasSize(6);
    try (DataFile file = FileFormats.open(new Storage(), Sketch.stored(fields))) {
      double none = Double.NaN;
      assertThat(read(file, "b")).containsExactly(0.25);
      assertThat(read(file, "whole_mean"))
          .containsExactly(
              new double[] {8.25, none, none, 0.25, 8.5, none, 8.5, none}, within(1e-2));
      assertThat(read(file, "monthly_mean"))
          .containsExactly(new double[] {8.25, 0.25, 8.5, none}, within(1e-2));
      // One mode leaves out b, which is all that varies in the south, with an sd near 0.28.
      assertThat(read(file, "cut_sd")[3]).isBetween(0.2, 0.32);
    }
  }

  @Test
  void aModelOnlyFieldComesBackOnItsGrid() throws Exception {
    Project project =
        Toy.gridded(
            folder,
            "cells: {variable: v, by: [cell, month]}",
            "shape: {variable: v, reduce: {eof: {variance: 0.999999}}}");
    Path points = Fixtures.write(folder.resolve("p.csv"), "a,b", "0.5,0.25");
    Path fields = folder.resolve("fields.nc");
    assertThat(project.run("predict", points, "--fields", fields).err()).doesNotContain("warning");
    try (DataFile file = FileFormats.open(new Storage(), Sketch.stored(fields))) {
      assertThat(read(file, "lat")).containsExactly(0, 32);
      for (String name : List.of("cells_mean", "shape_mean")) {
        assertThat(file.variables().get(name).dimensions()).endsWith("lat", "lon");
        assertThat(read(file, name))
            .containsExactly(
                new double[] {0.25, 0.25, 16.25, 16.25, 0.5, 0.5, 16.5, 16.5}, within(1e-2));
      }
    }
    project.refuses(
        List.of("reduce", "--set", "metrics.shape.reduce.eof.rotate=true"),
        "no observations to rotate toward");
  }

  /** For y = a + 2 b + log₁₀ c, with log₁₀ c uniform on 0 to 2, c adds 1 ± 2 / √12. */
  @Test
  void aSurfaceAveragesOutTheOtherParametersOnTheirOwnScales() throws Exception {
    Toy.design(
        folder, "c,y", (a, b) -> Math.pow(10, 2 * third(a)), (a, b) -> a + 2 * b + 2 * third(a));
    Project project =
        Toy.study(
            folder,
            "parameters: {a: {min: 0, max: 1}, b: {min: 0, max: 1},"
                + " c: {min: 1, max: 100, scale: log}}",
            "metrics: {y: {target: 2, error: 1}}",
            "waves: [{design: design.csv}]");
    project.refuses(List.of("predict", "--surface", "a,d"), "d is not a parameter");
    assertThat(project.run("predict", "--surface", "b,a", "--bins", 4).rows())
        .hasSize(16)
        .allSatisfy(
            row -> {
              assertThat(row.number("mean"))
                  .isCloseTo(row.number("a") + 2 * row.number("b") + 1, within(0.01));
              assertThat(row.number("sd")).isCloseTo(2 / Math.sqrt(12), within(0.06));
            });
  }

  private static double third(double a) {
    return a * a * 317 % 1;
  }
}
