package dev.winnow.table;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.base.Storage;
import dev.winnow.collocate.Trial;
import dev.winnow.fixture.Fixtures;
import dev.winnow.fixture.Form;
import dev.winnow.metric.Output;
import dev.winnow.metric.OutputId;
import dev.winnow.metric.Targets;
import dev.winnow.observation.Records;
import dev.winnow.study.Study;
import dev.winnow.study.read.StudyReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The aerosol example's design and records, and some targets, must read alike in every form. */
class FormsTest {
  private static final Path EXAMPLE = Fixtures.project("conf/examples/aerosol.yaml");
  private static final Path SAMPLES = Fixtures.project("data-samples/aerosol");
  private static final List<String> TARGETS =
      List.of(
          "metric,site,value,sd", "annual,North Cape,-2.125,0.0224", "annual,Delta,-1.5e-3,0.5");

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource
  void eachFormGivesWhatTheCleanFilesDo(Form form) throws IOException {
    // The title has an accent, without which a code page would change nothing.
    Set<Form> forms = form == Form.CODE_PAGE ? Set.of(form, Form.TITLE) : Set.of(form);
    assertThat(Arrays.deepToString(read(forms))).isEqualTo(Arrays.deepToString(read(Set.of())));
  }

  private Path save(String name, List<String> lines, Set<Form> forms) throws IOException {
    List<List<String>> rows = lines.stream().map(line -> List.of(line.split(",", -1))).toList();
    return Files.write(folder.resolve(name + forms.size() + ".txt"), Form.save(rows, forms));
  }

  private Object[] read(Set<Form> forms) throws IOException {
    List<String> stations = Files.readAllLines(SAMPLES.resolve("stations.csv"));
    stations.add(stations.get(1).replaceFirst("[^,]*$", "NaN"));
    String[] overrides = {
      "waves.1.design=" + save("design", Files.readAllLines(SAMPLES.resolve("design.csv")), forms),
      "targets=" + save("targets", TARGETS, forms),
      "observations.stations.path=" + save("stations", stations, forms)
    };
    Study study = StudyReader.read(new Storage(), Fixtures.location(EXAMPLE), List.of(overrides));
    Table.Source tables = new Table.Source(new Storage(), study.tables(), warning -> {});
    Design design = Design.read(tables, study.waves().get(0).design(), study.space(), study.file());
    Targets targets = new Targets(tables, study);
    Records records = new Trial(EXAMPLE, overrides).blocks.get(0);
    assertThat(design.size()).isEqualTo(40);
    return new Object[] {
      design.ids(),
      design.values(),
      Stream.of("North Cape", "Delta")
          .map(
              site ->
                  targets
                      .of(new Output(new OutputId("annual", site, ""), new double[0], Double.NaN))
                      .orElseThrow())
          .toList(),
      records.sites(),
      records.columns().stream().sorted().map(records::column).toArray()
    };
  }
}
