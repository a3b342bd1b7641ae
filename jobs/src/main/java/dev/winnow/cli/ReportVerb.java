package dev.winnow.cli;

import dev.winnow.stage.core.Step;
import picocli.CommandLine.Command;

@Command(name = "report", description = "Writes report.html, after any stage that is out of date.")
final class ReportVerb extends StageVerb {
  ReportVerb() {
    super(Step.REPORT);
  }
}
