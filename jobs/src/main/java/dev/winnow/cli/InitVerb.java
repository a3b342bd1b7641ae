package dev.winnow.cli;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.Secrets;
import dev.winnow.base.Storage;
import dev.winnow.draft.Draft;
import dev.winnow.study.ModelOutput;
import dev.winnow.study.TableFormat;
import dev.winnow.table.Table;
import dev.winnow.workspace.WholeFile;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "init", description = "Drafts a commented study from your files.")
final class InitVerb implements Verb {
  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "STUDY",
      description = "The new study file. The default is standard output.")
  private @Nullable String study;

  @Option(
      names = "--design",
      required = true,
      paramLabel = "TABLE",
      description = "A table with a row for each member.")
  private String design = "";

  @Option(
      names = "--output",
      paramLabel = "PATTERN",
      description =
          "The members' files, such as 'runs/{member}/*.nc'. For several streams, give it as"
              + " NAME=PATTERN for each.")
  private List<String> output = new ArrayList<>();

  @Option(
      names = "--member-dimension",
      paramLabel = "NAME",
      description = "The dimension along which members lie, if the pattern has no {member}.")
  private @Nullable String dimension;

  @Option(
      names = "--observations",
      paramLabel = "FILE",
      description = "A file of observations, or a pattern of them.")
  private @Nullable String observations;

  @Option(
      names = "--results",
      paramLabel = "TABLE",
      description = "A table of the members' metrics, if they are not columns of the design.")
  private @Nullable String results;

  @Option(
      names = "--targets",
      paramLabel = "TABLE",
      description = "A table of the metrics' targets.")
  private @Nullable String targets;

  @Override
  public void execute(Winnow winnow) throws IOException {
    Storage storage = StudyVerb.storage();
    Location file = Location.of(study == null ? "study.yaml" : study);
    if (study != null && storage.find(file).isPresent()) {
      throw new InputException(study, "this file exists.", "Name a new file, or remove this one.");
    }
    if (output.isEmpty() != (observations == null)) {
      throw new InputException(
          "init",
          "--output and --observations go together.",
          "Give both, or neither if the metrics are columns of the design.");
    }
    if (results == null ? targets != null : !output.isEmpty()) {
      throw new InputException(
          "init",
          results == null
              ? "--targets needs --results."
              : "it drafts from --results or from --output, not both.",
          "Give --results, perhaps with --targets; or --output with --observations.");
    }
    Draft draft =
        new Draft(
            new Table.Source(storage, TableFormat.DETECT, winnow.console),
            file,
            Location.of(design));
    String text = text(draft);
    if (study == null) {
      winnow.out.write(text);
      return;
    }
    WholeFile.write(storage, file, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
    winnow.out.write(
        Secrets.hide(
            "Drafted " + study + ". Read its comments, then run: winnow check " + study + "\n"));
  }

  private String text(Draft draft) {
    if (results != null) {
      return draft.ofResults(Location.of(results), targets == null ? null : Location.of(targets));
    }
    return observations == null
        ? draft.ofTable()
        : draft.ofOutput(new ModelOutput(streams(), dimension), Location.of(observations));
  }

  private Map<String, Location> streams() {
    Map<String, Location> streams = new LinkedHashMap<>();
    for (String given : output) {
      // A lone pattern may have an equals sign of its own, as in member={member}/out.nc.
      boolean named = given.matches(ModelOutput.STREAM_NAME + "=.*") && output.size() > 1;
      String name = named ? given.substring(0, given.indexOf('=')) : "";
      Location pattern = Location.of(given.substring(named ? name.length() + 1 : 0));
      if ((!named && output.size() > 1) || streams.put(name, pattern) != null) {
        throw new InputException(
            "--output " + given,
            "each of several streams needs a name of its own.",
            "Write them like --output 'pd=pd/{member}.nc' --output 'pi=pi/{member}.nc'.");
      }
    }
    return streams;
  }
}
