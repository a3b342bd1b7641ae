package dev.winnow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.fixture.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One ensemble and its observations, which xarray wrote both as NetCDF and as Zarr. */
class ZarrTest {
  @TempDir Path folder;

  private Project study(String format) throws IOException {
    Path own = folder.resolve(format);
    Fixtures.unpackZarr(3, own);

    return Toy.study(
        own,
        "parameters: {k: {min: 0, max: 4}}",
        "observations: {t: {path: observed." + format + ", value: tas}}",
        "metrics: {zonal: {of: t, by: lat, error: 1}, fit: {of: t, reduce: correlation, error: 1}}",
        "waves: [{design: design.FORMAT, output: 'run{member}.FORMAT'}]".replace("FORMAT", format));
  }

  private static String table(Project project, String name) {
    project.run("reduce");
    return project.run("export", name).out();
  }

  @Test
  void givesTheTablesThatNetcdfGivesAndSeesAChunkChange() throws IOException {
    Project netcdf = study("nc");
    Project zarr = study("zarr");
    String metrics = table(netcdf, "metrics");
    String targets = table(netcdf, "targets");
    assertThat(metrics).contains("45S", "fit");
    assertThat(table(zarr, "metrics")).isEqualTo(metrics);
    assertThat(table(zarr, "targets")).isEqualTo(targets);

    String remote = MockStore.uri(MockStore.OBJECTS, zarr.study());
    String elsewhere = folder.resolve("remote").toString();
    assertThat(Project.command("reduce", remote, "--workspace", elsewhere).status()).isZero();
    assertThat(Project.command("export", remote, "metrics", "--workspace", elsewhere).out())
        .isEqualTo(metrics);

    replaceChunk("run1");
    assertThat(table(zarr, "metrics")).isNotEqualTo(metrics);
    assertThat(table(zarr, "targets")).isEqualTo(targets);
    replaceChunk("observed");
    assertThat(table(zarr, "targets")).isNotEqualTo(targets);
  }

  private void replaceChunk(String store) throws IOException {
    String chunk = ".zarr/tas/c/1/0/0";
    Files.write(
        folder.resolve("zarr/" + store + chunk),
        Files.readAllBytes(folder.resolve("zarr/run3" + chunk)));
  }
}
