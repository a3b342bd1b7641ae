package dev.winnow.cli;

import dev.winnow.base.InputException;
import dev.winnow.base.Secrets;
import dev.winnow.base.Text;
import dev.winnow.report.Report;
import dev.winnow.stage.core.Session;
import dev.winnow.study.AnalysisScope;
import dev.winnow.workspace.Summary;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * A verb that analyses the emulators or the simulator, with the options that stand for its keys.
 */
abstract class AnalysisVerb extends StudyVerb {
  private final String section;
  private final List<String> methods;

  @Option(
      names = "--on",
      paramLabel = "MODEL",
      description = "emulators, the default, or simulator.")
  private @Nullable String on;

  @Option(names = "--within", paramLabel = "REGION", description = "prior, the default, or nroy.")
  private @Nullable String within;

  @Option(
      names = "--wave",
      paramLabel = "N",
      description = "The wave whose emulators or simulators to use.")
  private @Nullable Integer wave;

  AnalysisVerb(String section, List<String> methods) {
    this.section = section;
    this.methods = methods;
  }

  abstract @Nullable String method();

  abstract Summary analyse(Session session);

  @Override
  final Stream<String> settings() {
    return Stream.of(
            word("method", method(), methods),
            word("on", on, AnalysisScope.MODELS),
            word("within", within, AnalysisScope.REGIONS),
            Stream.ofNullable(wave).map(number -> "wave=" + number))
        .flatMap(settings -> settings.map(setting -> section + "." + setting));
  }

  private static Stream<String> word(String key, @Nullable String given, List<String> words) {
    if (given != null && !words.contains(given)) {
      throw new InputException(
          "--" + key + " " + given,
          "there is no such choice.",
          Text.suggestion(given, words) + "Give one of " + Text.list(words) + ".");
    }
    return Stream.ofNullable(given).map(word -> key + "=" + word);
  }

  @Override
  final void run(Session session, Writer out) throws IOException {
    conclude(session, analyse(session), out);
  }

  /** Writes the report, and prints the summary's last analysis. */
  static void conclude(Session session, Summary summary, Writer out) throws IOException {
    Report.write(session, summary);
    out.write(
        Secrets.hide(
            AnalysisText.of(session, summary.analyses().get(summary.analyses().size() - 1))));

    out.write(Secrets.hide("\nThe report is " + Report.file(session) + "\n"));
  }
}
