package dev.winnow.simulator;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import dev.winnow.study.SimulatorSpec;
import dev.winnow.study.Study;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Finds a command's program and scripts. They are named from the study's folder, but run in a
 * member's.
 */
final class Programs {
  private static final Pattern SCRIPT =
      Pattern.compile("(?i)[^\\s=]*\\.(py|r|jl|sh|bash|ksh|csh|pl|rb|js|m|ncl|awk|lua|jar|java)");
  private static final Pattern INTERPRETER = Pattern.compile("#! *(/[!-~]+)(?=\\s)[^\\n]*");

  /** How a script, an ELF file and Mach-O files start. */
  private static final Pattern PROGRAM =
      Pattern.compile("#!|\\x7fELF|\\xcf\\xfa\\xed\\xfe|\\xca\\xfe\\xba\\xbe");

  private final Study study;
  private final SimulatorSpec spec;
  private final Map<String, String> fixed;

  /** Takes the values of the placeholders that all members share. */
  Programs(Study study, SimulatorSpec spec, Map<String, String> fixed) {
    this.study = study;
    this.spec = spec;
    this.fixed = fixed;
  }

  /** Returns the first executable file of this name in a list of folders such as PATH. */
  static Optional<File> onPath(String name, String path) {
    return Arrays.stream(path.split(File.pathSeparator))
        .map(folder -> new File(folder, name))
        .filter(file -> file.isAbsolute() && file.isFile() && file.canExecute())
        .findFirst();
  }

  /** Returns a file that the study mentions; it does not exist unless it is a local one. */
  static File beside(SimulatorSpec spec, String name) {
    Location location = spec.study().mentioned(name);
    return location.path().startsWith("file:")
        ? new File(Storage.path(location).toUri().getPath())
        : new File(location.path());
  }

  /** Returns a value of {@code env}, in which {@code $NAME} is what that variable held before. */
  static String variable(String name, String value, Map<String, String> placeholders) {
    String own = Pattern.quote(name);
    return Arrays.stream(value.split("\\$(" + own + "\\b|\\{" + own + "})", -1))
        .map(part -> Placeholders.fill(part, placeholders))
        .collect(Collectors.joining(Objects.requireNonNullElse(System.getenv(name), "")));
  }

  File program() {
    String name = Placeholders.fill(spec.command().get(0), fixed);
    File own = beside(spec, name);
    if (own.isFile() && own.canExecute()) {
      checkInterpreter(name, own);
      return own;
    }
    String path = variable("PATH", spec.env().getOrDefault("PATH", "$PATH"), fixed);
    Optional<File> found = name.contains("/") ? Optional.empty() : onPath(name, path);
    if (found.isEmpty() && own.isFile()) {
      throw error(
          "the program " + name + " is not executable.",
          "Run chmod +x " + own + ", or put its interpreter first in the command.");
    }
    return found.orElseThrow(
        () ->
            error(
                Text.format(
                    "there is no program %s %s.",
                    name, name.contains("/") ? "at " + own : "beside the study or on the PATH"),
                suggestion(own) + "Correct the command, or install the program."));
  }

  /** The system would report either fault as "no such file", of a file that is plainly there. */
  private void checkInterpreter(String name, File program) {
    Matcher line = INTERPRETER.matcher(start(program));
    if (!line.lookingAt()) {
      return;
    }
    if (line.group().endsWith("\r")) {
      throw error(
          name + " has Windows line ends.", "Save it with Unix ones, or run dos2unix on it.");
    }
    if (!new File(line.group(1)).canExecute()) {
      throw error(
          name + " asks for the interpreter " + line.group(1) + ", which is not there.",
          "Correct its first line, or put the interpreter first in the command.");
    }
  }

  /**
   * Returns the scripts and programs beside the study that arguments name, by their place in the
   * command. A data file is not taken for one, since all the members might write to it.
   */
  Map<Integer, File> scripts(Warnings warnings) {
    Map<Integer, File> scripts = new TreeMap<>();
    for (int a = 1; a < spec.command().size(); a++) {
      String word = Placeholders.fill(spec.command().get(a), fixed);
      if (word.matches("[<|]|2?>>?|&&|2>&1")) {
        warnings.warn(
            Text.format(
                "%s.command passes %s to the program as it is, since no shell reads it. Put pipes"
                    + " and redirection in a script.",
                spec.key(), word));
      }
      if (word.isBlank() || word.contains("{") || isMembers(word)) {
        continue;
      }
      File file = beside(spec, word);
      boolean script = SCRIPT.matcher(word).matches() && !word.startsWith("-");
      if (file.isFile() && (script || isProgram(file) || new File(word).isAbsolute())) {
        scripts.put(a, file);
      } else if (script && a == 1) {
        throw error(
            "there is no script " + word + ".",
            suggestion(file) + "Correct the path; it leads to " + file + ".");
      } else if (file.isFile()) {
        warnings.warn(
            Text.format(
                "%s.command has %s, which the model will look for in the member's folder. Write"
                    + " {study}/%2$s for the file beside the study, or else {folder}/%2$s.",
                spec.key(), word));
      }
    }
    return scripts;
  }

  /** Some file systems call every file executable, so the content decides. */
  private static boolean isProgram(File file) {
    return PROGRAM.matcher(start(file)).lookingAt();
  }

  private static String start(File file) {
    try (InputStream in = Files.newInputStream(file.toPath())) {
      return new String(in.readNBytes(256), StandardCharsets.ISO_8859_1);
    } catch (IOException e) {
      return "";
    }
  }

  private boolean isMembers(String word) {
    String name = word.replaceFirst("^\\./", "");
    return name.equals(spec.parameters().name())
        || name.equals(spec.table())
        || spec.output().containsValue(name);
  }

  private static String suggestion(File file) {
    String[] neighbours = file.getParentFile() == null ? null : file.getParentFile().list();
    return neighbours == null
        ? ""
        : Text.suggestion(file.getName(), Arrays.stream(neighbours).sorted().toList());
  }

  private InputException error(String problem, String remedy) {
    return study.error(spec.key() + ".command", problem, remedy);
  }
}
