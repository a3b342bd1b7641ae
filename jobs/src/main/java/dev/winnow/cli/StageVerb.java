package dev.winnow.cli;

import dev.winnow.base.Secrets;
import dev.winnow.pipeline.Pipeline;
import dev.winnow.report.Report;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.core.Step;
import dev.winnow.workspace.Summary;
import java.io.IOException;
import java.io.Writer;
import org.jspecify.annotations.Nullable;

/** A verb that brings the study up to date as far as one stage, and prints the summary. */
abstract class StageVerb extends StudyVerb {
  private final Step last;

  StageVerb(Step last) {
    this.last = last;
  }

  /** Returns how many waves to take on, if not those that there are. */
  @Nullable Integer waves() {
    return null;
  }

  @Override
  void run(Session session, Writer out) throws IOException {
    Summary summary = Pipeline.run(session, last, waves());
    // Nothing is printed before the report is written, which may meet damage and start it all
    // again.
    if (last == Step.REPORT) {
      Report.write(session, summary);
    }
    out.write(Secrets.hide(SummaryText.of(summary, last, session.workspace().root())));
    if (last == Step.REPORT) {
      out.write(Secrets.hide("The report is " + Report.file(session) + "\n"));
    }
  }
}
