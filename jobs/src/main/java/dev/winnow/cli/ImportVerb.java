package dev.winnow.cli;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.Secrets;
import dev.winnow.base.Storage;
import dev.winnow.base.Text;
import dev.winnow.exchange.ImportedStudy;
import dev.winnow.exchange.Importer;
import dev.winnow.study.TableFormat;
import dev.winnow.table.Table;
import dev.winnow.workspace.WholeFile;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "import",
    description = "Converts a High-Tune Explorer or ORCHIDAS folder to a study.")
final class ImportVerb implements Verb {
  @Parameters(
      index = "0",
      paramLabel = "FOLDER",
      description = "The folder that holds WAVE1, WAVE2 and so on.")
  private String folder = "";

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "STUDY",
      description =
          "The new study file, or a folder for it. Its tables go beside it. The default is"
              + " NAME-study/study.yaml, where NAME is the folder's.")
  private @Nullable String study;

  @Option(
      names = "--format",
      paramLabel = "NAME",
      description = "high-tune or orchidas. The default is the tool whose files are there.")
  private @Nullable String format;

  @Option(
      names = "--parameters",
      paramLabel = "FILE",
      description = "High-Tune's file of name min max default linear|log lines.")
  private @Nullable String parameters;

  @Option(
      names = "--metrics",
      paramLabel = "PATTERN",
      description = "High-Tune's tables headed SIM, such as 'runs/metrics_{wave}.csv'.")
  private @Nullable String metrics;

  @Option(
      names = "--reference",
      paramLabel = "PATTERN",
      description = "High-Tune's table headed TYPE or ORCHIDAS's Obs.csv. It may have {wave}.")
  private @Nullable String reference;

  @Override
  public void execute(Winnow winnow) throws IOException {
    Storage storage = StudyVerb.storage();
    Location source = Location.of(folder);
    ImportedStudy conversion =
        Importer.read(
            new Table.Source(storage, TableFormat.DETECT, winnow.console),
            source,
            format == null ? null : Choice.of("--format", format, Importer.Tool.class),
            new Importer.Named(parameters, metrics, reference));
    String last =
        StringUtils.substringAfterLast(Storage.path(source).toString().replaceFirst("/+$", ""), '/')
            .replace('\\', '-');
    String name = last.matches("\\.*") ? "imported" : last;
    Location given = Location.of(study == null ? name + "-study" : study);
    Location file = given.name().matches("(?i).*\\.ya?ml") ? given : given.child("study.yaml");
    String parent = file.name().substring(0, file.name().length() - file.fileName().length());

    Map<Location, String> files = new LinkedHashMap<>();
    conversion.tables().forEach((table, text) -> files.put(file.withName(parent + table), text));
    files.put(file, conversion.study(name));
    write(storage, files);
    conversion.warn(winnow.console);
    winnow.out.write(Secrets.hide(conversion.account()));
    winnow.out.write(
        Secrets.hide(Text.format("Wrote %s and its tables. Next: winnow run %s\n", file, file)));
  }

  /** Writes all the files or none, and never over another. */
  private static void write(Storage storage, Map<Location, String> files) throws IOException {
    String remedy = "Name a new folder to write to: winnow import FOLDER NEW-FOLDER.";
    for (Location file : files.keySet()) {
      if (storage.find(file).isPresent()) {
        throw new InputException(file.toString(), "this file exists.", remedy);
      }
    }
    List<Location> written = new ArrayList<>();
    for (Map.Entry<Location, String> file : files.entrySet()) {
      try {
        byte[] bytes = file.getValue().getBytes(StandardCharsets.UTF_8);
        WholeFile.write(storage, file.getKey(), out -> out.write(bytes));
        written.add(file.getKey());
      } catch (IOException e) {
        for (Location done : written) {
          storage.fileSystem(done).delete(Storage.path(done), false);
        }
        throw new InputException(file.getKey().toString(), "this cannot be written.", remedy);
      }
    }
  }
}
