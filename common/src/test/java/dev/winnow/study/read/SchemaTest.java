package dev.winnow.study.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.fixture.Fixtures;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The editors' schema has the keys that the reader lists when it meets an unknown one. */
class SchemaTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        " | stray",
        "parameter | parameters.growth.stray",
        "prior | parameters.growth.prior.stray",
        "normal | parameters.growth.prior.normal.stray",
        "set | observations.satellite.stray",
        "valid | observations.satellite.valid.stray",
        "columns | observations.satellite.columns.stray",
        "model | observations.satellite.model.stray",
        "tables | tables.stray",
        "metric | metrics.seasonal.stray",
        "error | metrics.seasonal.error.stray",
        "term | metrics.seasonal.error={discrepancy: {stray: 1}}",
        "correlation | metrics.seasonal.error={discrepancy: {correlation: {stray: 1}}}",
        "bounds | metrics.seasonal.target.stray",
        "window | metrics.seasonal.window.stray",
        "where | metrics.seasonal.where.stray",
        "mask | metrics.seasonal.where.mask.stray",
        "region | metrics.seasonal.regions.north.stray",
        "reduction | metrics.seasonal.reduce.stray",
        "slope | metrics.seasonal.reduce.slope.stray",
        "eof | metrics.seasonal.reduce.eof.stray",
        "rotation | metrics.seasonal.reduce.eof={modes: 1, rotate: {stray: 1}}",
        "reference | metrics.own={variable: v, reference: {stray: 1}}",
        "emulator | emulator.stray",
        "validation | emulator.validation.stray",
        "wave | waves.1.stray",
        "simulator | simulator.stray",
        "template | simulator={command: run, parameters: {stray: 1}}",
        "design | design.stray",
        "stop | stop.stray",
        "match | match.stray",
        "report | report.stray",
        "calibrate | calibrate.stray",
        "sensitivity | sensitivity.stray",
        "sites | sites.stray",
        "ensemble | sites.reference.stray",
        "siteSimulator | sites.simulator.stray",
        "velocity | sites.velocity.stray",
      })
  void eachSectionHasTheReadersKeys(String section, String setting) throws IOException {
    JsonNode schema =
        new ObjectMapper().readTree(Fixtures.project("conf/study.schema.json").toFile());
    Location study = Location.of(Fixtures.project("conf/examples/ocean-sites.yaml").toString());

    InputException refusal =
        catchThrowableOfType(
            InputException.class,
            () ->
                StudyReader.read(
                    new Storage(),
                    study,
                    List.of(setting.contains("=") ? setting : setting + "=1")));

    JsonNode keys = schema.at((section == null ? "" : "/definitions/" + section) + "/properties");
    assertThat(keys.properties().stream().map(Map.Entry::getKey))
        .containsExactlyInAnyOrder(
            refusal.remedy().replaceAll(".*The keys here are |\\.$", "").split(", "));
  }
}
