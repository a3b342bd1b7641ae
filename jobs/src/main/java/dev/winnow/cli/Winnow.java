package dev.winnow.cli;

import dev.winnow.base.InputException;
import dev.winnow.base.Secrets;
import dev.winnow.base.Text;
import dev.winnow.console.Console;
import dev.winnow.engine.MemoryShortage;
import dev.winnow.workspace.Version;
import dev.winnow.workspace.WorkspaceException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.util.ShutdownHookManager;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** Parses a command line, runs its verb and turns what went wrong into a message and a status. */
@Command(
    name = "winnow",
    description = "Calibrates Earth-system models by history matching, on Apache Spark.",
    synopsisSubcommandLabel = "VERB STUDY [options]",
    commandListHeading = "%nVerbs:%n",
    mixinStandardHelpOptions = true,
    versionProvider = Winnow.VersionLine.class,
    scope = ScopeType.INHERIT,
    subcommands = {
      InitVerb.class,
      ImportVerb.class,
      DesignVerb.class,
      CheckVerb.class,
      RunVerb.class,
      SimulateVerb.class,
      CollocateVerb.class,
      ReduceVerb.class,
      TrainVerb.class,
      MatchVerb.class,
      ReportVerb.class,
      CalibrateVerb.class,
      SensitivityVerb.class,
      EvaluateVerb.class,
      TwinVerb.class,
      SitesVerb.class,
      ExportVerb.class,
      PredictVerb.class,
      CleanVerb.class
    })
final class Winnow {
  private static final String LOG_FORMAT = "--log-format";
  private static final String LOG_VARIABLE = "WINNOW_LOG_FORMAT";

  /** Made beforehand, for when there is no room even to word a message. */
  private static final byte[] NO_MEMORY =
      "error: Java ran out of memory.\nGive it more, for example with JAVA_OPTS=-Xmx2g.\n"
          .getBytes(StandardCharsets.UTF_8);

  private enum LogFormat {
    TEXT,
    JSON
  }

  /** How a command ended; the name is its word in a JSON log. */
  private enum Ending {
    DONE(0),
    BAD_INPUT(2),
    LOCKED(1),
    WRITE_FAILED(1),
    INTERRUPTED(1),
    FAILED(1);

    private final int status;

    Ending(int status) {
      this.status = status;
    }
  }

  final Writer out;
  final Console console;
  final SparkLog log;

  @Option(
      names = LOG_FORMAT,
      paramLabel = "NAME",
      scope = ScopeType.INHERIT,
      description = "text, or json for an object on each line of standard error and Spark's log.")
  @SuppressWarnings("UnusedVariable") // It is read before the parser runs.
  private String logFormat = "";

  Winnow(Writer out, Console console, SparkLog log) {
    this.out = out;
    this.console = console;
    this.log = log;
  }

  static final class VersionLine implements IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"winnow " + Version.CURRENT};
    }
  }

  /** Returns the exit status. */
  int execute(String... arguments) {
    long start = System.nanoTime();
    Ending ending = attempt(arguments);
    console.outcome(
        ending.name().toLowerCase(Locale.ROOT),
        Map.of(
            "status",
            ending.status,
            "seconds",
            Math.round((System.nanoTime() - start) / 1e6) / 1e3));
    return ending.status;
  }

  /**
   * Ends the process if one of Spark's own threads runs out of memory, since the job would wait for
   * that thread for ever. The shutdown hooks free the lock.
   */
  void uncaught(Thread thread, Throwable e) {
    if (!(e instanceof OutOfMemoryError) && !thread.getName().equals("main")) {
      LoggerFactory.getLogger(Winnow.class).error("The thread {} failed.", thread.getName(), e);
      return;
    }
    try {
      if (failure(e) == Ending.FAILED) {
        console.outcome("failed", Map.of("status", Ending.FAILED.status));
      }
    } catch (OutOfMemoryError | LinkageError again) {
      System.err.write(NO_MEMORY, 0, NO_MEMORY.length);
    } finally {
      System.exit(Ending.FAILED.status);
    }
  }

  private Ending attempt(String... arguments) {
    CommandLine line = new CommandLine(this).setExpandAtFiles(false).setOut(new PrintWriter(out));
    try {
      Stream.of(arguments).forEach(Secrets::learn);
      boolean json = logFormat(arguments) == LogFormat.JSON;
      if (json) {
        console.useJson();
      }
      CommandLine.ParseResult parsed = line.parseArgs(arguments);
      if (!CommandLine.printHelpIfRequested(parsed)) {
        if (!parsed.hasSubcommand()) {
          console.line(line.getUsageMessage().stripTrailing());
          return Ending.BAD_INPUT;
        }
        log.open(json);
        ((Verb) parsed.subcommand().commandSpec().userObject()).execute(this);
      }
      out.flush();
      return Ending.DONE;
    } catch (ParameterException e) {
      console.error(misuse(e));
      return Ending.BAD_INPUT;
    } catch (InputException e) {
      console.error(String.valueOf(e.getMessage()));
      return Ending.BAD_INPUT;
    } catch (Exception | Error e) {
      return failure(e);
    }
  }

  /** Looks ahead of the parser, whose own errors must be in this format too. */
  private static LogFormat logFormat(String... arguments) {
    for (int a = 0; a < arguments.length; a++) {
      if (arguments[a].startsWith(LOG_FORMAT + "=")) {
        return Choice.of(
            LOG_FORMAT, arguments[a].substring(LOG_FORMAT.length() + 1), LogFormat.class);
      }
      if (arguments[a].equals(LOG_FORMAT) && a + 1 < arguments.length) {
        return Choice.of(LOG_FORMAT, arguments[a + 1], LogFormat.class);
      }
    }
    String word = System.getenv().getOrDefault(LOG_VARIABLE, "");
    return word.isEmpty() ? LogFormat.TEXT : Choice.of(LOG_VARIABLE, word, LogFormat.class);
  }

  private static String misuse(ParameterException e) {
    CommandLine command = e.getCommandLine();
    String suggestion = "";
    if (e instanceof UnmatchedArgumentException unmatched && !unmatched.getUnmatched().isEmpty()) {
      String word = unmatched.getUnmatched().get(0);
      Set<String> verbs = command.getSubcommands().keySet();
      if (!verbs.isEmpty() && !word.startsWith("-")) {
        return Text.format(
            "there is no verb %s.\n%sThe verbs are %s.",
            word, Text.suggestion(word, verbs), String.join(", ", verbs));
      }
      suggestion =
          word.contains("/") && unmatched.getUnmatched().size() > 1
              ? "Put a pattern in quotes, so that the shell leaves it whole: 'runs/{member}/*.nc'. "
              : Text.suggestion(word, command.getCommandSpec().optionsMap().keySet());
    }
    return Text.format(
        "%s.\n%sSee %s --help.",
        e.getMessage(), suggestion, command.getCommandSpec().qualifiedName());
  }

  private Ending failure(Throwable e) {
    List<Throwable> causes = ExceptionUtils.getThrowableList(e);
    Throwable root = causes.get(causes.size() - 1);
    if (root instanceof IOException && "Broken pipe".equals(root.getMessage())) {
      return Ending.DONE; // The reader, such as head, has all that it wants.
    }
    if (ShutdownHookManager.get().isShutdownInProgress()) {
      return Ending
          .INTERRUPTED; // The user interrupted the command, and Spark's cancelled job is no news.
    }
    Optional<WorkspaceException> known = WorkspaceException.behind(e);
    if (known.filter(WorkspaceException::isBusy).isPresent()) {
      console.error(String.valueOf(known.get().getMessage()));
      return Ending.LOCKED;
    }
    LoggerFactory.getLogger(Winnow.class).error("The command failed.", e);
    String message =
        MemoryShortage.behind(e)
            .or(() -> known.map(Throwable::getMessage))
            .orElse(root.toString().lines().findFirst().orElse(""));
    console.error(
        message + log.keep().map(file -> "\nThe details are in " + file + ".").orElse(""));
    return known.isPresent() ? Ending.WRITE_FAILED : Ending.FAILED;
  }
}
