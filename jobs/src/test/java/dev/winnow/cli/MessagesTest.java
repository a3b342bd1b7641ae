package dev.winnow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.winnow.console.Console;
import dev.winnow.fixture.Fixtures;
import dev.winnow.stage.tables.AnalysisTable;
import dev.winnow.stage.tables.TableCatalogue;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/**
 * Scans the strings in the source, so that no message names a verb, flag or key that is not there.
 */
class MessagesTest {
  private static final Pattern STRING = Pattern.compile("\"(?:[^\"\\\\\n]++|\\\\.)*+\"|`[^`]*+`");
  private static final Map<String, CommandLine> VERBS =
      new CommandLine(new Winnow(new StringWriter(), Console.logging(), SparkLog.NONE))
          .getSubcommands();
  private static final List<String> STRINGS = new ArrayList<>();

  @BeforeAll
  static void readTheSource() throws IOException {
    for (String module : List.of("common", "jobs")) {
      try (Stream<Path> files = Files.walk(Fixtures.project(module + "/src/main"))) {
        for (Path file : files.filter(one -> one.toString().matches(".*\\.(java|js)")).toList()) {
          String joined = Files.readString(file).replaceAll("\"\\s*\\+\\s*\"|'\"'", "");
          STRING.matcher(joined).results().forEach(string -> STRINGS.add(string.group()));
        }
      }
    }
  }

  private static List<String> named(String regex) {
    Pattern pattern = Pattern.compile(regex);
    return STRINGS.stream()
        .flatMap(text -> pattern.matcher(text).results())
        .map(one -> one.group(1))
        .distinct()
        .toList();
  }

  @Test
  void everyVerbExists() {
    assertThat(named("\\bwinnow ([a-z]+)")).contains("clean", "match").isSubsetOf(VERBS.keySet());
  }

  @Test
  void everyFlagExists() {
    // The first is Spark's, and the second Java's.
    Set<String> flags = new HashSet<>(List.of("--jars", "--add-modules"));
    VERBS.values().forEach(verb -> flags.addAll(verb.getCommandSpec().optionsMap().keySet()));
    assertThat(named("[ \"](--[a-z][a-z-]+)")).contains("--workspace").isSubsetOf(flags);
  }

  @Test
  void everyKeyIsInTheSchema() throws IOException {
    JsonNode schema =
        new ObjectMapper().readTree(Fixtures.project("conf/study.schema.json").toFile());
    Set<String> keys = new HashSet<>();
    collect(schema, keys);
    String sections = "match|tables|calibrate|sensitivity|sites|emulator|simulator|report|model";
    String entries = "(?:metrics|observations|parameters|waves)\\.%[\\d$]*[sd]";
    String notFiles = "(?!(?:csv|html|css|py|nml)\\b)";
    assertThat(named("[ \"](?:" + sections + "|" + entries + ")\\." + notFiles + "([a-z_]+)"))
        .contains("candidates")
        .isSubsetOf(keys);
  }

  private static void collect(JsonNode node, Set<String> keys) {
    node.path("properties").fieldNames().forEachRemaining(keys::add);
    node.forEach(child -> collect(child, keys));
  }

  /** These verbs are not spelt out in the source. */
  @Test
  void everyTableThatIsLackingNamesAVerbThatExists(@TempDir Path folder) {
    Project project = Toy.square(folder);
    for (String table :
        Stream.concat(TableCatalogue.exported().stream(), AnalysisTable.NAMES.stream()).toList()) {
      assertThat(
              Pattern.compile("Run winnow (\\w+)")
                  .matcher(project.attempt("export", table).err())
                  .results())
          .as(table)
          .allMatch(verb -> VERBS.containsKey(verb.group(1)));
    }
  }
}
