package dev.winnow.cli;

import dev.winnow.analysis.TwinExperiment;
import dev.winnow.base.InputException;
import dev.winnow.stage.core.Session;
import java.io.IOException;
import java.io.Writer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "twin",
    description = "Takes each stored member as the truth, and tests what becomes of it.")
final class TwinVerb extends StudyVerb {
  private static final int USUAL_POSTERIORS = 30;

  @Option(
      names = "--wave",
      paramLabel = "N",
      description = "The wave whose members to take. The default is 1.")
  private int wave = 1;

  @Option(names = "--calibrate", description = "Also tests the coverage of posteriors.")
  private boolean calibrate;

  @Option(
      names = "--members",
      paramLabel = "N",
      description = "With --calibrate, how many members get a posterior. The default is 30.")
  private @Nullable Integer members;

  @Override
  void run(Session session, Writer out) throws IOException {
    if (members != null && (members < 1 || !calibrate)) {
      throw new InputException(
          "--members " + members,
          "that is no count of posteriors.",
          "Give 1 or more, together with --calibrate.");
    }
    int posteriors = calibrate ? Objects.requireNonNullElse(members, USUAL_POSTERIORS) : 0;
    AnalysisVerb.conclude(session, TwinExperiment.run(session, wave, posteriors), out);
  }
}
