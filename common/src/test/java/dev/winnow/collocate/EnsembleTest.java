package dev.winnow.collocate;

import static dev.winnow.collocate.Studies.STORAGE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import dev.winnow.base.InputException;
import dev.winnow.fixture.Fixtures;
import dev.winnow.fixture.Sketch;
import dev.winnow.observation.Column;
import dev.winnow.observation.RecordFrame;
import dev.winnow.observation.Records;
import dev.winnow.study.ModelOutput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EnsembleTest {
  @TempDir Path folder;

  @Test
  void anIdIsNeverPartOfALongerNumber() throws IOException {
    touch("run_1.nc", "run_1_b.nc", "run_10.nc", "run_11.nc", "run_21.nc");
    assertThat(files("run_{member}*.nc", "1")).containsExactly("[run_1.nc, run_1_b.nc]");
    assertThat(files("*{member}.nc", "1", "21")).containsExactly("[run_1.nc]", "[run_21.nc]");
  }

  @Test
  void aFileGoesToTheIdThatItSpellsOut() throws IOException {
    touch("base.nc", "base_2.nc", "baseline.nc");
    assertThat(files("{member}*.nc", "base", "base_2")).containsExactly("[base.nc]", "[base_2.nc]");
  }

  @Test
  void aFileThatCouldBeEitherMembersIsRefused() throws IOException {
    touch("run_1_10.nc");
    assertThatThrownBy(() -> files("*_{member}*.nc", "1", "10"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("both member 1 and 10");
  }

  @Test
  void aFolderStandsForItsNetcdfFiles() throws IOException {
    touch("w[1]/1/a.nc", "w[1]/1/b.nc", "w[1]/1/log.txt", "w[1]/2/log.txt");
    assertThat(files("w[1]/{member}/", "1")).containsExactly("[w[1]/1/a.nc, w[1]/1/b.nc]");
    assertThat(Studies.ensemble(folder, "w[1]/{member}/*.nc", "3", "1", "2").missing())
        .containsExactly(
            entry("3", "no file matches w[1]/3/*.nc"), entry("2", "no file matches w[1]/2/*.nc"));
  }

  @Test
  void filesCountedFromZeroNeedADesignWithIds() throws IOException {
    touch("run_0.nc", "run_1.nc");
    assertThatThrownBy(() -> find("run_{member}.nc", null, false, "1", "2"))
        .hasMessageContaining("Add a column named member");
  }

  @Test
  void leadingZerosNeedNotAgree() throws IOException {
    touch("run_001.nc", "run_010.nc", "run_7.nc", "m02/a.nc");
    assertThat(files("run_{member}*.nc", "1", "10", "007"))
        .containsExactly("[run_001.nc]", "[run_010.nc]", "[run_7.nc]");
    assertThat(files("m{member}/*.nc", "2")).containsExactly("[m02/a.nc]");
  }

  @Test
  void twoSpellingsOfOneIdAreRefusedUnlessEachIsAMember() throws IOException {
    touch("run_1.nc", "run_001.nc");
    for (String id : List.of("1", "01")) {
      assertThatThrownBy(() -> files("run_{member}.nc", id))
          .hasMessageContainingAll("run_1.nc", "run_001.nc", "could be member " + id);
    }
    assertThat(files("run_{member}.nc", "1", "001")).containsExactly("[run_1.nc]", "[run_001.nc]");
  }

  @Test
  void aMonthIsNotAPaddedId() throws IOException {
    touch("m2_01.nc", "m2_02.nc");
    assertThat(Studies.ensemble(folder, "*{member}*.nc", "1", "2").missing()).containsOnlyKeys("1");
  }

  @Test
  void rowsAndFilesMustCountFromTheSameNumber() throws Exception {
    new Sketch(folder.resolve("all.nc")).axis("run", "1", 1, 2).write();
    assertThatThrownBy(() -> find("all.nc", "run", true, "1", "0")).hasMessageContaining("from 0");
    touch("a_00.nc", "a_01.nc", "b_1.nc", "b_2.nc");
    assertThatThrownBy(() -> find("a_{member}.nc", null, false, "1", "2"))
        .hasMessageContaining("Add a column named member");
    assertThatThrownBy(() -> find("b_{member}.nc", null, true, "1", "0"))
        .hasMessageContaining("has no member 0 and has a member 2");
  }

  @Test
  void aDimensionIsJoinedByItsCoordinate() throws Exception {
    new Sketch(folder.resolve("all.nc"))
        .axis("run", "1", 7, 0, 3)
        .variable("v", "run", at -> 10 + at[0])
        .write();
    Ensemble ensemble = find("all.nc", "run", true, "3", "007", "5");
    assertThat(value(ensemble.members().get(0))).isEqualTo(12);
    assertThat(value(ensemble.members().get(1))).isEqualTo(10);
    assertThat(ensemble.missing()).containsOnlyKeys("5");
    assertThatThrownBy(() -> find("all.nc", "run", false, "1", "2", "3"))
        .hasMessageContaining("Add a column named member");
    assertThatThrownBy(() -> find("all.nc", "runs", true, "3")).hasMessageContaining("mean run?");
  }

  @Test
  void aCoordinateMayHoldNames() throws IOException {
    Files.copy(
        Fixtures.project("common/src/test/resources/netcdf/encodings.nc"), folder.resolve("a.nc"));
    assertThat(find("a.nc", "n", true, "a", "ctl", "7").members())
        .flatExtracting(Member::positions)
        .containsExactly(2, 0, 3);
  }

  @Test
  void aDimensionWithNoCoordinateFollowsTheRows() throws Exception {
    new Sketch(folder.resolve("all.nc"))
        .dimension("run", 2)
        .variable("v", "run", at -> at[0])
        .write();
    assertThat(value(find("all.nc", "run", true, "9", "4").members().get(1))).isEqualTo(1);
    assertThatThrownBy(() -> find("all.nc", "run", true, "9"))
        .hasMessageContaining("length 2 and no coordinate, but the design has 1 row");
  }

  private static double value(Member member) throws MemberFailure {
    Records one = Studies.records(Map.of(Column.OBSERVED, new double[] {Double.NaN}));
    return new Collocator(STORAGE, Studies.set("v"), RecordFrame.ofPoints(null), one)
        .collocate(member)
        .values()[0];
  }

  private Ensemble find(String pattern, String dimension, boolean idsGiven, String... ids) {
    ModelOutput output = new ModelOutput(Fixtures.location(folder.resolve(pattern)), dimension);
    return Ensemble.find(STORAGE, output, List.of(ids), idsGiven);
  }

  private List<String> files(String pattern, String... ids) {
    return Studies.ensemble(folder, pattern, ids).members().stream()
        .map(member -> member.files().toString())
        .toList();
  }

  private void touch(String... names) throws IOException {
    for (String name : names) {
      Files.createDirectories(folder.resolve(name).getParent());
      Files.createFile(folder.resolve(name));
    }
  }
}
