package dev.winnow.cli;

import dev.winnow.base.Secrets;
import dev.winnow.pipeline.StudyCheck;
import dev.winnow.stage.core.Session;
import java.io.PrintWriter;
import java.io.Writer;
import picocli.CommandLine.Command;

@Command(name = "check", description = "Looks over the inputs in seconds, and writes nothing.")
final class CheckVerb extends StudyVerb {
  @Override
  void run(Session session, Writer out) {
    PrintWriter lines = new PrintWriter(out, true);
    new StudyCheck(session, line -> lines.println(Secrets.hide(line))).run();
  }
}
