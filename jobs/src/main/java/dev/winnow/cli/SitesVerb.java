package dev.winnow.cli;

import dev.winnow.stage.core.Session;
import dev.winnow.stage.sites.SiteRuns;
import java.io.IOException;
import java.io.Writer;
import picocli.CommandLine.Command;

@Command(
    name = "sites",
    description = "Builds the site array, and validates it against the 3-D ensemble.")
final class SitesVerb extends StudyVerb {
  @Override
  void run(Session session, Writer out) throws IOException {
    AnalysisVerb.conclude(session, SiteRuns.validate(session), out);
  }
}
