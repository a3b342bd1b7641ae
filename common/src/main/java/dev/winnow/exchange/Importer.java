package dev.winnow.exchange;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.table.Table;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads another tool's folder. It writes nothing. */
public final class Importer {
  /** The tools whose folders are read. */
  public enum Tool {
    HIGH_TUNE,
    ORCHIDAS
  }

  /** The files that the user has named, in which {@code {wave}} stands for a wave's number. */
  public record Named(
      @Nullable String parameters, @Nullable String metrics, @Nullable String reference) {
    Optional<Location> metrics(int wave) {
      return at(metrics, wave);
    }

    Optional<Location> reference(int wave) {
      return at(reference, wave);
    }

    private static Optional<Location> at(@Nullable String pattern, int wave) {
      return Optional.ofNullable(pattern)
          .map(path -> Location.of(path.replace("{wave}", String.valueOf(wave))));
    }
  }

  private Importer() {}

  /** Reads and checks a folder of this tool, or else of the one whose files it holds. */
  public static ImportedStudy read(
      Table.Source source, Location folder, @Nullable Tool tool, Named named) {
    try {
      return convert(source, folder, tool, named);
    } catch (InputException e) {
      // A table's reader may point to the study's settings, and there is no study yet.
      throw e.remedy().contains(" tables.")
          ? new InputException(
              e.place(),
              e.problem(),
              "Write the file's numbers plainly with a decimal point, and NA where there is none.")
          : e;
    }
  }

  private static ImportedStudy convert(
      Table.Source source, Location folder, @Nullable Tool tool, Named named) {
    ToolFolder layout = new ToolFolder(source.storage(), folder);
    HighTune highTune = new HighTune(source, layout, named);
    Orchidas orchidas = new Orchidas(source, layout, named);
    if (tool == null && highTune.isPresent() == orchidas.isPresent()) {
      throw highTune.isPresent()
          ? new InputException(
              folder.toString(),
              "it has files of both High-Tune and ORCHIDAS.",
              "Choose with --format high-tune or --format orchidas.")
          : new InputException(
              folder.toString(),
              "it has neither High-Tune's Par1D_WaveN.asc nor ORCHIDAS's Data4Emulatore.csv.",
              "Name the folder that holds WAVE1, WAVE2 and so on.");
    }
    if (tool == null ? highTune.isPresent() : tool == Tool.HIGH_TUNE) {
      return highTune.read();
    }
    if (named.parameters() != null || named.metrics() != null) {
      throw new InputException(
          folder.toString(),
          "ORCHIDAS keeps its parameters and metrics in Data4Emulatore.csv.",
          "Leave out --parameters and --metrics.");
    }
    return orchidas.read();
  }
}
