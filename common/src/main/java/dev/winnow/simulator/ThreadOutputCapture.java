package dev.winnow.simulator;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.Charset;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Sends what one thread prints to its member's log, and leaves other threads' printing alone. */
final class ThreadOutputCapture extends OutputStream {
  private static final ThreadLocal<OutputStream> LOG = new ThreadLocal<>();
  private static @Nullable PrintStream out;
  private static @Nullable PrintStream err;

  private final PrintStream usual;

  private ThreadOutputCapture(PrintStream usual) {
    this.usual = usual;
  }

  /** Diverts this thread's standard output and error for as long as it lives. */
  static synchronized void divert(OutputStream log) {
    if (!System.out.equals(out)) {
      out = new PrintStream(new ThreadOutputCapture(System.out), true, Charset.defaultCharset());
      System.setOut(out);
    }
    if (!System.err.equals(err)) {
      err = new PrintStream(new ThreadOutputCapture(System.err), true, Charset.defaultCharset());
      System.setErr(err);
    }
    LOG.set(log);
  }

  private OutputStream target() {
    return Objects.requireNonNullElse(LOG.get(), usual);
  }

  @Override
  public void write(int b) throws IOException {
    target().write(b);
  }

  @Override
  public void write(byte[] bytes, int from, int length) throws IOException {
    target().write(bytes, from, length);
  }

  @Override
  public void flush() throws IOException {
    target().flush();
  }
}
