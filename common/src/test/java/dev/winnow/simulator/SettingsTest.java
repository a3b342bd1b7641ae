package dev.winnow.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.base.InputException;
import dev.winnow.base.Storage;
import dev.winnow.space.Space;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "30s,30",
    "10m,600",
    "2 hours,7200",
    "1h30m,5400",
    "90,90",
    "01:02:03,3723",
    ".5d,43200"
  })
  void readsTimeLimits(String text, long seconds) {
    assertThat(new Bench(folder).spec("command: [sh], timeout: '" + text + "'").timeout())
        .isEqualTo(Duration.ofSeconds(seconds));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          command: python3 model.py | [python3, model.py]
          command: [] | names no program
          timeout: 1h | neither a command nor a class
          command: [sh], class: x.Y | both a command and a class
          class: x.Y, env: {A: b} | applies only to a command
          command: [sh], timeout: 0s | above zero
          command: [sh], timeout: 1 month | such as 30s
          command: [sh], timeout: '10:00' | such as 30s
          command: [sh], output: ../out.nc | outside the member's folder
          command: [sh], results: /tmp/r.csv | outside the member's folder
          command: [sh], parameters: namelist | neither csv, json nor a template
          command: [no-such-model] | beside the study or on the PATH
          command: [./modle.sh] | Did you mean model.sh?
          command: [./model.sh] | chmod +x
          command: [./windows] | Windows line ends
          command: [./foreign] | interpreter /opt/none/python
          command: [sh, modle.sh] | there is no script modle.sh
          command: [sh, model.sh, '{membr}'] | Did you mean member?
          command: [sh, model.sh, '{a}'] | reach the model nowhere: b
          command: [sh, model.sh], ignores: [c] | not a parameter
          command: [sh, model.sh], options: {years: 3} | years reaches the model nowhere
          command: [sh, model.sh, '{a}', '{b}'], options: {a: 3} | two things
          command: [sh], parameters: {template: half.nml} | reach the model nowhere: b
          command: [sh], parameters: {template: typo.nml} | typo.nml, line 2: {bb} is not
          command: [sh], parameters: {template: none.nml} | no such file
          class: x.Y | there is no class x.Y
          class: x.Y, classpath: [y.jar] | no jar or folder y.jar
          class: java.lang.String | is not a simulator
          class: dev.winnow.simulator.Simulator | abstract or not public
          """)
  void refusesWhatCannotRun(String simulator, String message) {
    Bench bench = new Bench(folder);
    bench.write("model.sh", "true");
    bench.write("windows", "#!/usr/bin/env sh\r", "true\r").toFile().setExecutable(true);
    bench.write("foreign", "#!/opt/none/python -u").toFile().setExecutable(true);
    bench.write("half.nml", "a = {a}", "b = ${b}");
    bench.write("typo.nml", "a = {a}", "b = {bb}");
    assertThatThrownBy(() -> bench.launcher(simulator))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void onlyWhatDecidesAResultIsInTheIdentity() {
    List<Object> plain = identity("here", "command: [sh, '{study}/m.sh']");
    assertThat(identity("there", "command: [sh, '{study}/m.sh'], timeout: 1s, output: a.nc"))
        .isEqualTo(plain);
    for (String more :
        List.of("version: 2", "env: {A: b}", "options: {A: b}", "parameters: json")) {
      assertThat(identity("here", "command: [sh, '{study}/m.sh'], " + more)).isNotEqualTo(plain);
    }
  }

  private List<Object> identity(String place, String simulator) {
    Bench bench = new Bench(folder.resolve(place));
    return Launcher.identity(new Storage(), bench.study(simulator), bench.spec(simulator));
  }

  @Test
  void membersOfAllWavesHaveSeedsOfTheirOwnThatFitInAnInt() {
    Set<Long> seeds = new HashSet<>();
    for (int n = 0; n < 3000; n++) {
      seeds.add(
          Trial.of(n % 3, n / 3 % 10, "" + n / 30, new Space(List.of(), List.of()), new double[0])
              .seed());
    }
    assertThat(seeds).hasSize(3000).allMatch(seed -> seed > 0 && seed <= Integer.MAX_VALUE);
  }
}
