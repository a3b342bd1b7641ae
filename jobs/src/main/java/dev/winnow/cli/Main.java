package dev.winnow.cli;

import dev.winnow.base.Supported;
import dev.winnow.console.Console;
import dev.winnow.engine.Deployment;
import java.io.BufferedWriter;
import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import org.apache.logging.log4j.core.config.Configurator;

/** The entry point of the jar. */
@Supported
public final class Main {
  private Main() {}

  /** Runs one command and exits with its status. */
  public static void main(String[] arguments) {
    // Not System.out, which hides a closed pipe or a full disk.
    Writer out = writer(FileDescriptor.out);
    PrintWriter err = new PrintWriter(writer(FileDescriptor.err), true);
    Console console = new Console(err, Boolean.getBoolean("winnow.terminal"), System::nanoTime);
    SparkLog log = SparkLog.start();
    takeOverLogging();
    if (!Deployment.isInYarn()) {
      Winnow winnow = new Winnow(out, console, log);
      Thread.setDefaultUncaughtExceptionHandler(winnow::uncaught);
      System.exit(winnow.execute(arguments));
    }
    // YARN counts it a failure if the driver exits by itself, starts Spark late or never starts it.
    Deployment.startSpark(console);
    int status = new Winnow(out, console, log).execute(arguments);
    if (status != 0) {
      throw new IllegalStateException(
          "Winnow ended with status " + status + ". The reason is in the driver's stderr.");
    }
  }

  /** spark-submit sets up logging before Winnow has chosen its file, so it is set up again. */
  private static void takeOverLogging() {
    String settings = System.getProperty("winnow.log4j2");
    if (settings != null) {
      System.setProperty("log4j2.configurationFile", settings);
      Configurator.reconfigure(new File(settings).toURI());
    }
  }

  private static Writer writer(FileDescriptor stream) {
    return new BufferedWriter(
        new OutputStreamWriter(new FileOutputStream(stream), StandardCharsets.UTF_8));
  }
}
