package dev.winnow.simulator;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.study.SimulatorSpec;
import dev.winnow.study.Study;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Modifier;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import org.apache.commons.lang3.ClassUtils;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** A model that is a class. Each member has an instance and a thread of its own. */
public final class JavaModel implements Launcher {
  private static final long serialVersionUID = 1L;
  private static final long POLL_MILLIS = 100;
  private static final long GRACE_MILLIS = 1000;

  /** A loader is kept while its files are unchanged, so that compiled code serves every wave. */
  private static final Map<List<Object>, ClassLoader> LOADERS = new ConcurrentHashMap<>();

  private final SimulatorSpec spec;
  private final Class<?> kind;
  private final String name;
  private final String place;
  private final List<File> classpath = new ArrayList<>();
  private final List<Long> stamps = new ArrayList<>();

  /** Refuses a class that cannot be a simulator. None of its code is run. */
  public JavaModel(Study study, SimulatorSpec spec) {
    this(study, spec, Simulator.class);
  }

  /** The same, for a class that is to implement another interface. */
  public JavaModel(Study study, SimulatorSpec spec, Class<?> kind) {
    this.kind = kind;
    this.spec = spec;
    this.name = Objects.requireNonNull(spec.className());
    this.place = study.place(spec.key() + ".class");
    for (String entry : spec.classpath()) {
      classpath.addAll(entries(study, entry));
    }
    code().forEach(file -> stamps.add(file.toFile().lastModified()));
    constructor();
  }

  private List<File> entries(Study study, String entry) {
    File file = Programs.beside(spec, entry);
    File[] jars =
        entry.matches("(.*/)?\\*(\\.jar)?")
            ? file.getParentFile().listFiles(one -> one.getName().endsWith(".jar"))
            : null;
    if (jars != null && jars.length > 0) {
      return Arrays.stream(jars).sorted().toList();
    }
    if (!file.exists()) {
      throw study.error(
          spec.key() + ".classpath",
          "there is no jar or folder " + entry + ".",
          "Correct the path; it leads to " + file + ".");
    }
    return List.of(file);
  }

  private ClassLoader loader() {
    ClassLoader parent =
        Objects.requireNonNullElse(
            Thread.currentThread().getContextClassLoader(), Simulator.class.getClassLoader());
    if (classpath.isEmpty()) {
      return parent;
    }
    return LOADERS.computeIfAbsent(
        List.of(classpath, stamps),
        key ->
            new URLClassLoader(classpath.stream().map(JavaModel::url).toArray(URL[]::new), parent));
  }

  private static URL url(File file) {
    try {
      return file.toURI().toURL();
    } catch (MalformedURLException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Constructor<?> constructor() {
    String shape = "Make it a public class with a public constructor that takes nothing.";
    try {
      Class<?> type = Class.forName(name, false, loader());
      if (!kind.isAssignableFrom(type)) {
        throw new InputException(
            place, name + " is not a simulator.", "Have it implement " + kind.getName() + ".");
      }
      if (!Modifier.isPublic(type.getModifiers()) || Modifier.isAbstract(type.getModifiers())) {
        throw new InputException(place, name + " is abstract or not public.", shape);
      }
      return type.getConstructor();
    } catch (ClassNotFoundException e) {
      throw new InputException(
          place,
          "there is no class " + name + ".",
          "Give its full name, and its jar or folder in " + spec.key() + ".classpath.");
    } catch (NoSuchMethodException e) {
      throw new InputException(place, name + " has no constructor that Winnow can call.", shape);
    } catch (LinkageError e) {
      throw new InputException(
          place,
          name + " cannot be loaded: " + e.getMessage() + ".",
          Text.format(
              "Compile it for Java %d, and list all that it needs in %s.classpath.",
              Runtime.version().feature(), spec.key()));
    }
  }

  /** Returns a new instance, for a caller that runs it directly on a {@link MemoryRun}. */
  public Simulator instance() throws ReflectiveOperationException {
    return instance(Simulator.class);
  }

  /** Returns a new instance, as the interface for which the class was checked. */
  public <T> T instance(Class<T> type) throws ReflectiveOperationException {
    return type.cast(constructor().newInstance());
  }

  /** A folder may hold a whole workspace too, so only the model's own package in it counts. */
  @Override
  public List<Path> code() {
    List<Path> files = new ArrayList<>();
    for (File entry : classpath) {
      File own = new File(entry, ClassUtils.getPackageName(name).replace('.', '/'));
      File[] classes = own.listFiles(file -> file.getName().endsWith(".class"));
      if (entry.isFile()) {
        files.add(entry.toPath());
      } else if (classes != null) {
        Arrays.stream(classes).sorted().map(File::toPath).forEach(files::add);
      }
    }
    return files;
  }

  @Override
  public RunOutcome run(Trial trial, Path folder, BooleanSupplier cancelled)
      throws RunFailure, IOException {
    Constructor<?> constructor = constructor();
    MemoryRun run = new MemoryRun(trial, spec.options(), () -> folder);
    try (OutputStream log = new FileOutputStream(folder.resolve(Log.NAME).toFile(), true)) {
      FutureTask<RunOutcome> task =
          new FutureTask<>(
              () -> {
                ThreadOutputCapture.divert(log);
                ((Simulator) constructor.newInstance()).run(run);
                return run.answer();
              });
      Thread thread = new Thread(task, "member " + trial.member());
      thread.setDaemon(true);
      thread.setContextClassLoader(loader());
      thread.start();
      try {
        return await(task, cancelled);
      } catch (ExecutionException e) {
        throw failure(Objects.requireNonNull(e.getCause()), log);
      } finally {
        if (!task.isDone()) {
          end(thread);
        }
      }
    }
  }

  private RunOutcome await(FutureTask<RunOutcome> task, BooleanSupplier cancelled)
      throws RunFailure, ExecutionException {
    long deadline = System.nanoTime() + spec.timeout().toNanos();
    while (!cancelled.getAsBoolean()) {
      try {
        return task.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
      } catch (TimeoutException e) {
        if (System.nanoTime() - deadline > 0) {
          throw RunFailure.timedOut(spec.timeout());
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        break;
      }
    }
    throw new CancellationException();
  }

  private static RunFailure failure(Throwable thrown, OutputStream log) throws IOException {
    boolean wrapped =
        thrown instanceof InvocationTargetException
            || thrown instanceof ExceptionInInitializerError;
    Throwable cause = wrapped ? Objects.requireNonNullElse(thrown.getCause(), thrown) : thrown;
    if (cause instanceof OutOfMemoryError shortage) {
      throw shortage; // The heap is shared, so that says nothing of this member's parameters.
    }
    String summary =
        cause instanceof InputException input
            ? input.problem() + " " + input.remedy()
            : cause.toString().lines().findFirst().orElse("");
    log.write(
        (ExceptionUtils.getStackTrace(cause) + summary + "\n").getBytes(StandardCharsets.UTF_8));
    return new RunFailure("it threw " + cause.getClass().getSimpleName());
  }

  /** A numerical loop never looks for an interrupt, and would hold a core until Winnow ends. */
  @SuppressWarnings({"deprecation", "removal"})
  private static void end(Thread thread) {
    thread.interrupt();
    try {
      thread.join(GRACE_MILLIS);
      if (thread.isAlive() && Runtime.version().feature() < 20) {
        thread.stop();
        thread.join(GRACE_MILLIS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
