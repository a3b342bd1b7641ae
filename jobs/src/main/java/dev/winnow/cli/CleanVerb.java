package dev.winnow.cli;

import dev.winnow.base.InputException;
import dev.winnow.base.Secrets;
import dev.winnow.base.Text;
import dev.winnow.stage.core.Session;
import dev.winnow.workspace.Cleaner;
import dev.winnow.workspace.Cleaner.Kind;
import dev.winnow.workspace.Cleaner.Leftover;
import java.io.IOException;
import java.io.Writer;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "clean", description = "Removes what Winnow wrote and the result no longer needs.")
final class CleanVerb extends StudyVerb {
  private static final List<String> UNITS = List.of("kB", "MB", "GB", "TB");

  @Option(names = "--dry-run", description = "Says what would be removed, and changes nothing.")
  private boolean dryRun;

  @Option(
      names = "--grace",
      paramLabel = "MINUTES",
      description = "How long a replaced result stays for its readers. The default is 60.")
  private int grace = 60;

  @Override
  void run(Session session, Writer out) throws IOException {
    if (grace < 0) {
      throw new InputException("--grace " + grace, "that is negative.", "Give 0 or more minutes.");
    }
    if (!dryRun) {
      session.workspace().lock(session.console());
    }
    Cleaner cleaner =
        new Cleaner(session.storage(), session.workspace(), Duration.ofMinutes(grace));
    List<Leftover> found = cleaner.survey();
    List<Leftover> unwanted = found.stream().filter(one -> !one.kind().isKept()).toList();
    for (Leftover one : unwanted) {
      if (!dryRun) {
        cleaner.remove(one);
      }
      String kind = one.kind().name().toLowerCase(Locale.ROOT);
      out.write(Text.format("%-10s  %9s  %s\n", kind, size(List.of(one)), one.name()));
    }
    String total = (dryRun ? "Would free " : "Freed ") + size(unwanted);
    out.write(
        Secrets.hide(
            (unwanted.isEmpty() ? "Nothing to remove" : total)
                + (" in " + session.workspace().root() + "\n")));
    kept(
        found,
        Kind.RECENT,
        Text.format(
            "replaced in the last %s, for readers. --grace 0 removes them.",
            Text.count(grace, "minute")),
        out);
    kept(found, Kind.PENDING, "finished since the last result, for the next run to reuse.", out);
  }

  private static void kept(List<Leftover> found, Kind kind, String why, Writer out)
      throws IOException {
    List<Leftover> kept = found.stream().filter(one -> one.kind() == kind).toList();
    if (!kept.isEmpty()) {
      out.write(
          Text.format("Kept %s (%s) %s\n", Text.count(kept.size(), "stage"), size(kept), why));
    }
  }

  private static String size(List<Leftover> leftovers) {
    double size = leftovers.stream().mapToLong(Leftover::bytes).sum() / 1e3;
    int unit = 0;
    for (; size >= 1000 && unit < UNITS.size() - 1; unit++) {
      size /= 1000;
    }
    return Text.format("%.1f %s", size, UNITS.get(unit));
  }
}
