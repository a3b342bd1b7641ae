package dev.winnow.metric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.base.Storage;
import dev.winnow.fixture.Fixtures;
import dev.winnow.study.Study;
import dev.winnow.study.read.StudyReader;
import dev.winnow.table.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WaveOutputsTest {
  @TempDir Path folder;

  /** The relative errors of a quotient add in quadrature: 3% and 4% give 5%. */
  @Test
  void aQuotientKeepsItsPlaceAndCarriesItsInputsErrorsToItsTarget() {
    Path file =
        Fixtures.write(folder.resolve("s.yaml"), "metrics: {a: {derive: x / y, error: 12%}}");
    Storage storage = new Storage();
    Study study = StudyReader.read(storage, Fixtures.location(file), List.of());
    List<String> warnings = new ArrayList<>();
    WaveOutputs outputs = new WaveOutputs(study, 1, warnings::add);
    outputs.add(new Output(new OutputId("x", "Kew", ""), new double[] {6, 1}, 10, 0.3, 51, -1));
    outputs.add(
        new Output(new OutputId("y", "", ""), new double[] {2, 0}, 5, 0.2, Double.NaN, Double.NaN));
    outputs.derive(study.metrics().get("a"));

    Output quotient = outputs.sorted().get(0);
    assertThat(quotient.values()).containsExactly(3, Double.NaN);
    assertThat(warnings).singleElement().asString().contains("undefined", "a/Kew");
    assertThat(List.of(quotient.lat(), quotient.lon())).containsExactly(51.0, -1.0);
    assertThat(quotient.error()).isCloseTo(2 * 0.05, within(1e-9));
    Targets targets = new Targets(new Table.Source(storage, study.tables(), warnings::add), study);
    assertThat(targets.of(quotient).orElseThrow().sd()).isCloseTo(2 * 0.13, within(1e-9));
  }
}
