package dev.winnow.console;

import dev.winnow.base.Secrets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.Appender;
import org.apache.logging.log4j.core.LogEvent;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.appender.AbstractAppender;
import org.apache.logging.log4j.core.appender.AbstractOutputStreamAppender;
import org.apache.logging.log4j.core.appender.rolling.RollingFileManager;
import org.apache.logging.log4j.core.config.AppenderRef;
import org.apache.logging.log4j.core.config.Configuration;
import org.apache.logging.log4j.core.config.LoggerConfig;
import org.apache.logging.log4j.core.config.Property;
import org.apache.logging.log4j.core.filter.Filterable;
import org.apache.logging.log4j.core.impl.Log4jLogEvent;
import org.apache.logging.log4j.message.SimpleMessage;
import org.jspecify.annotations.Nullable;

/**
 * Filters each of Log4j's appenders, to hide credentials and on request to write JSON.
 *
 * <p>A plugin in the configuration would not do: spark-submit starts Log4j before Winnow's jar is
 * on the class path, and a cluster has a configuration of its own.
 */
public final class LogRedaction {
  private static final AtomicBoolean GUARDED = new AtomicBoolean();
  private static volatile @Nullable JsonLines layout;

  private LogRedaction() {}

  private static Optional<LoggerContext> context() {
    return LogManager.getContext(LogManager.class.getClassLoader(), false)
            instanceof LoggerContext context
        ? Optional.of(context)
        : Optional.empty();
  }

  /** Hides credentials in all that this process logs from now on. */
  public static void guard() {
    if (!GUARDED.getAndSet(true)) {
      context()
          .ifPresent(
              context -> {
                // Spark loads its own configuration when it starts, if there is none.
                context.addPropertyChangeListener(change -> guard(context.getConfiguration()));
                guard(context.getConfiguration());
              });
    }
  }

  private static void guard(Configuration configuration) {
    List<LoggerConfig> loggers = new ArrayList<>(configuration.getLoggers().values());
    loggers.add(configuration.getRootLogger());
    for (LoggerConfig logger : loggers) {
      for (Appender appender : List.copyOf(logger.getAppenders().values())) {
        if (!(appender instanceof Guard)) {
          Optional<AppenderRef> reference =
              logger.getAppenderRefs().stream()
                  .filter(one -> one.getRef().equals(appender.getName()))
                  .findFirst();
          logger.removeAppender(appender.getName());
          logger.addAppender(
              new Guard(appender),
              reference.map(AppenderRef::getLevel).orElse(null),
              reference.map(AppenderRef::getFilter).orElse(null));
        }
      }
    }
  }

  /** Chooses whether files and streams get JSON, or the layout that they are configured with. */
  public static void useJson(boolean json) {
    layout = json ? new JsonLines() : null;
  }

  private static final class Guard extends AbstractAppender {
    private final Appender behind;

    Guard(Appender behind) {
      super(behind.getName(), null, null, true, Property.EMPTY_ARRAY);
      this.behind = behind;
      start();
    }

    @Override
    public void append(LogEvent event) {
      if (behind instanceof Filterable filters && filters.isFiltered(event)) {
        return;
      }
      JsonLines json = layout;
      if (json != null && behind instanceof AbstractOutputStreamAppender<?> stream) {
        if (stream.getManager() instanceof RollingFileManager rolling) {
          rolling.checkRollover(event);
        }
        byte[] line = json.toByteArray(event);
        stream.getManager().writeBytes(line, 0, line.length);
        stream.getManager().flush();
      } else {
        behind.append(hidden(event));
      }
    }

    /** An exception cannot be edited, so one with a secret becomes part of the message. */
    private static LogEvent hidden(LogEvent event) {
      Throwable thrown = event.getThrown();
      String text =
          event.getMessage().getFormattedMessage()
              + (thrown == null ? "" : "\n" + ExceptionUtils.getStackTrace(thrown).stripTrailing());
      String safe = Secrets.hide(text);
      return safe.equals(text)
          ? event
          : Log4jLogEvent.newBuilder()
              .setLoggerName(event.getLoggerName())
              .setLevel(event.getLevel())
              .setMarker(event.getMarker())
              .setTimeMillis(event.getTimeMillis())
              .setThreadName(event.getThreadName())
              .setMessage(new SimpleMessage(safe))
              .build();
    }
  }
}
