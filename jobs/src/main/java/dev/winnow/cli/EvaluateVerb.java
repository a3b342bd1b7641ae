package dev.winnow.cli;

import dev.winnow.analysis.Evaluation;
import dev.winnow.stage.core.Session;
import java.io.IOException;
import java.io.Writer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "evaluate",
    description = "Runs the model on a sample, against observations that were held out.")
final class EvaluateVerb extends StudyVerb {
  @Option(
      names = "--sample",
      paramLabel = "NAME",
      description =
          "posterior, the default, for the latest; a method, for its own; nroy; or prior.")
  private String sample = "posterior";

  @Option(
      names = "--members",
      paramLabel = "N",
      description = "How many runs to make. The default is 100.")
  private int members = 100;

  @Override
  void run(Session session, Writer out) throws IOException {
    AnalysisVerb.conclude(session, Evaluation.run(session, sample, members), out);
  }
}
