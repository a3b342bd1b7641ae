package dev.winnow.cli;

import dev.winnow.analysis.Sensitivities;
import dev.winnow.stage.core.Session;
import dev.winnow.study.Analyses;
import dev.winnow.workspace.Summary;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "sensitivity", description = "Finds which parameters each output depends on.")
final class SensitivityVerb extends AnalysisVerb {
  @Option(
      names = "--method",
      paramLabel = "NAME",
      description = "sobol, the default, morris, oat or r2.")
  private @Nullable String method;

  SensitivityVerb() {
    super("sensitivity", Analyses.SENSITIVITY_METHODS);
  }

  @Override
  @Nullable String method() {
    return method;
  }

  @Override
  Summary analyse(Session session) {
    return Sensitivities.run(session);
  }
}
