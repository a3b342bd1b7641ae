package dev.winnow.exchange;

import dev.winnow.base.InputException;
import dev.winnow.base.Lines;
import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.base.Text;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Finds High-Tune's files: where the user says, else by their usual names, else by how they start.
 * Its scripts leave them both in a wave's folder and above it.
 */
final class HighTuneFiles {
  private static final Pattern DESIGN = Pattern.compile("(?i)Par1D_Wave(\\d{1,6})\\.asc");
  private static final int OPENING_LINES = 20;

  private final Storage storage;
  private final ToolFolder layout;
  private final Importer.Named named;
  private final NavigableSet<Integer> waves = new TreeSet<>();

  HighTuneFiles(Storage storage, ToolFolder layout, Importer.Named named) {
    this.storage = storage;
    this.layout = layout;
    this.named = named;
    waves.addAll(layout.folders().keySet());
    atTop()
        .map(file -> DESIGN.matcher(file.fileName()))
        .filter(Matcher::matches)
        .forEach(name -> waves.add(Integer.valueOf(name.group(1))));
  }

  List<Integer> waves() {
    return List.copyOf(waves);
  }

  /** Returns the list under its usual name, unless the user names the parameters' file. */
  Optional<Location> usualList() {
    return named.parameters() == null ? ToolFolder.named(atTop(), "param") : Optional.empty();
  }

  /** High-Tune's R reads only ModelParam.R, which may have been made from any list. */
  Location parameters() {
    return Optional.ofNullable(named.parameters())
        .map(Location::of)
        .or(() -> ToolFolder.named(atTop(), ParameterFile.GENERATED))
        .or(this::usualList)
        .or(
            () ->
                only(
                    atTop()
                        .filter(file -> file.fileName().matches("(?i)[^.]+(\\.(txt|dat|asc|in))?")),
                    ParameterFile::isEntry,
                    "--parameters"))
        .orElseThrow(
            () ->
                new InputException(
                    layout.root().toString(),
                    "it has no file of name min max default linear|log lines.",
                    "Name one with --parameters."));
  }

  Optional<Location> design(int wave) {
    return usual(wave, "Par1D_Wave" + wave + ".asc")
        .or(() -> ToolFolder.named(layout.files(wave), "Params.asc"));
  }

  Optional<Location> metrics(int wave) {
    return named
        .metrics(wave)
        .or(() -> usual(wave, Text.format("metrics_WAVE%d_%d.csv", wave, wave)))
        .or(() -> ToolFolder.named(layout.files(wave), "Metrics.csv"))
        .or(() -> headed(ofWave(wave), HighTune.RUNS, "--metrics"))
        // Above the waves, a file with no number could be of any of them.
        .or(
            () ->
                waves.size() == 1
                    ? headed(unnumbered(), HighTune.RUNS, "--metrics")
                    : Optional.empty());
  }

  Optional<Location> reference(int wave) {
    return named
        .reference(wave)
        .or(() -> usual(wave, "metrics_REF_" + wave + ".csv"))
        .or(() -> headed(ofWave(wave), HighTune.KINDS, "--reference"))
        .or(() -> headed(unnumbered(), HighTune.KINDS, "--reference"));
  }

  private Stream<Location> atTop() {
    return layout.files(layout.root());
  }

  private Optional<Location> usual(int wave, String name) {
    return ToolFolder.named(Stream.concat(layout.files(wave), atTop()), name);
  }

  private Stream<Location> ofWave(int wave) {
    return Stream.concat(
        layout.files(wave),
        atTop().filter(file -> RowLabels.lastNumber(file.fileName()).equals(String.valueOf(wave))));
  }

  private Stream<Location> unnumbered() {
    return atTop().filter(file -> RowLabels.lastNumber(file.fileName()).isEmpty());
  }

  /** The control run's metrics have the same form as a wave's. */
  private Optional<Location> headed(Stream<Location> files, String heading, String option) {
    return only(
        files.filter(file -> file.fileName().matches("(?i)(?!metrics_CTRL_).*\\.csv")),
        line -> line.matches("(?i)\\W*" + heading + "\\W.*"),
        option);
  }

  private Optional<Location> only(Stream<Location> files, Predicate<String> line, String option) {
    List<Location> found = files.filter(file -> opensWith(file, line)).toList();
    if (found.size() > 1) {
      throw new InputException(
          layout.root().toString(),
          "any of these could be meant: " + Text.list(found) + ".",
          "Name the right one with " + option + ".");
    }
    return found.stream().findFirst();
  }

  private boolean opensWith(Location file, Predicate<String> test) {
    try (Lines lines = Lines.open(storage, file, null)) {
      return Stream.generate(lines::next)
          .limit(OPENING_LINES)
          .anyMatch(line -> line != null && test.test(line));
    } catch (InputException notText) {
      return false;
    }
  }
}
