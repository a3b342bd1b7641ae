package dev.winnow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.winnow.fixture.Fixtures;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Logs in JSON, and credentials in none. Every secret here starts with "hush". */
class LogsTest {
  private static final String SETTING = "spark.hadoop.fs.mock.secret.key";
  private static final String STORE = "mock://me:hush-uri@bucket";

  @TempDir Path folder;

  @AfterEach
  void restore() {
    System.clearProperty(SETTING);
    MockStore.mend();
  }

  private static List<JsonNode> objects(String log) throws IOException {
    List<JsonNode> objects = new ArrayList<>();
    ObjectMapper json = new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
    for (String line : log.lines().toList()) {
      JsonNode object = json.readTree(line);
      assertThat(Instant.parse(object.get("time").asText())).isBefore(Instant.now().plusSeconds(1));
      objects.add(object);
    }
    return objects;
  }

  private static void assertDiscreet(Outcome outcome, Path workspace) throws IOException {
    assertThat(outcome.out() + outcome.err()).contains("(hidden)").doesNotContain("hush");
    for (String file : Tree.files(workspace)) {
      if (!file.startsWith("runs/")) {
        String text = Files.readString(workspace.resolve(file), StandardCharsets.ISO_8859_1);
        assertThat(text.contains("hush")).as("%s has a secret", file).isFalse();
      }
    }
  }

  @Test
  @Tag("slow")
  void aScheduledRunLogsJsonAndKeepsItsModelsSecrets() throws Exception {
    MockStore.mend();
    System.setProperty(SETTING, "hush-setting");
    Toy.square(folder);
    Toy.design(folder, "");
    Fixtures.write(
        folder.resolve("model.sh"),
        "[ $1 = 3 ] && { echo \"refused $API_TOKEN, $5 and hush-setting\"; exit 1; }",
        "printf 'x,y\\n%s,%s\\n' $2 $3 > results.csv");
    Project project =
        Toy.study(
            folder,
            Toy.PARAMETERS,
            "targets: '" + STORE + folder + "/targets.csv'",
            "simulator: {command: [sh, model.sh, '{member}', '{a}', '{b}', --password,"
                + " hush-option], env: {API_TOKEN: hush-env}}",
            "waves: [{design: design.csv, simulator: default}]",
            "match: {candidates: 20000}");
    Outcome outcome;
    try (Driver driver =
        Driver.start(
            folder,
            List.of("env", "WINNOW_LOG_FORMAT=json"),
            "run",
            project.study(),
            "--workspace",
            STORE + project.workspace())) {
      outcome = driver.outcome();
    }
    assertThat(outcome.status()).as(outcome.err()).isZero();
    assertDiscreet(outcome, project.workspace());
    assertThat(project.wave(1).at("/dropped/0/reason").asText())
        .contains("refused (hidden), (hidden) and (hidden)");
    List<JsonNode> lines = objects(outcome.err());
    assertThat(
            lines.stream()
                .map(line -> line.get("event").asText() + " " + line.get("level").asText()))
        .contains("progress INFO", "warning WARN")
        .endsWith("outcome INFO");
    assertThat(lines.get(lines.size() - 1).get("message").asText()).isEqualTo("done");
    assertThat(objects(Files.readString(project.workspace().resolve("spark.log"))))
        .anyMatch(line -> line.get("logger").asText().equals("org.apache.spark.SparkContext"));
  }

  @Test
  void aSignedQueryAndAPasswordStayOutOfErrorsAndReasons() throws Exception {
    MockStore.mend();
    Project project = Toy.gridded(folder, "m: {of: stations, by: site, error: 0.2}");
    Files.delete(folder.resolve("runs/3.nc"));
    String output = "waves.1.output=" + STORE + folder + "/runs/{member}.nc";
    assertDiscreet(project.run("check", "--set", output), project.workspace());
    assertDiscreet(project.run("run", "--set", output), project.workspace());
    assertThat(project.wave(1).at("/dropped/0/reason").asText()).contains("(hidden)@bucket");
    String signed = "waves.1.design=mock://bucket" + folder + "/absent.csv?sv=1&sig=hush-query";
    for (String verb : List.of("run", "check")) {
      Outcome refused = project.attempt(verb, "--set", signed);
      assertThat(refused.status()).isEqualTo(2);
      assertDiscreet(refused, project.workspace());
    }
  }

  @Test
  void aFailedTasksTraceIsLoggedWithoutThePassword() throws IOException {
    Project project = Toy.square(folder);
    Path log = Path.of(System.getProperty("winnow.log"));
    for (String format : List.of("json", "text")) {
      int start = Files.exists(log) ? (int) Files.size(log) : 0;
      project.run("reduce");
      MockStore.WRITES_LEFT.set(3);
      Outcome outcome =
          Project.command(
              "train",
              project.study().toString(),
              "--log-format=" + format,
              "--workspace=" + STORE + project.workspace());
      assertThat(outcome.status()).isOne();
      assertDiscreet(outcome, project.workspace());
      assertThat(Files.readString(log, StandardCharsets.ISO_8859_1).substring(start))
          .contains("Lost mock://(hidden)@bucket", "SparkException", "at dev.winnow")
          .doesNotContain("hush");
    }
  }

  @Test
  void aMisusedCommandIsJsonToo() throws IOException {
    Outcome outcome = Project.command("run", "--wavs", "--log-format", "json");
    List<JsonNode> lines = objects(outcome.err());
    assertThat(lines).hasSize(2);
    assertThat(lines.get(0).get("level").asText()).isEqualTo("ERROR");
    assertThat(lines.get(1).get("status").intValue()).isEqualTo(outcome.status()).isEqualTo(2);
    Toy.square(folder).refuses(List.of("run", "--log-format", "jsno"), "Did you mean json");
  }
}
