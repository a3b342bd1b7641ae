package dev.winnow.engine;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.console.Console;
import dev.winnow.console.LogRedaction;
import dev.winnow.console.Progress;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.function.ToLongFunction;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkDriverExecutionException;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;
import scala.collection.Iterator;
import scala.reflect.ClassTag;
import scala.reflect.ClassTag$;
import scala.runtime.AbstractFunction2;
import scala.runtime.BoxedUnit;

/**
 * Runs tasks on Spark and shows their progress. Spark starts on first use, so a study that is up to
 * date or has a fault never waits for it. Scala's types stay inside this class.
 */
public final class Engine implements AutoCloseable {
  private static final int POLL_MILLIS = 100;
  private static final int PATIENCE_SECONDS = 30;

  private final String name;
  private final @Nullable String master;
  private final Console console;
  private @Nullable JavaSparkContext spark;
  private boolean started;
  private final List<SharedDisk> disks = new ArrayList<>();

  /**
   * What a job's progress bar says.
   *
   * @param label the stage
   * @param unit what is counted, as a singular noun
   * @param size how many of the unit a piece of work holds
   */
  public record Meter<T>(String label, String unit, ToLongFunction<T> size) {}

  /** Will use this JVM's Spark if it has one, or else the master given, or else all local cores. */
  public Engine(String name, @Nullable String master, Console console) {
    this.name = name;
    this.master = master;
    this.console = console;
  }

  /** Returns Spark, starting it if need be. */
  public JavaSparkContext spark() {
    if (spark == null) {
      started = SparkEnv.get() == null;
      spark = new JavaSparkContext(SparkContext.getOrCreate(settings()));
      if (started && spark.master().startsWith("spark://")) {
        awaitExecutor(spark);
      }
    }
    if (!spark.isLocal()) {
      disks.forEach(SharedDisk::mark);
    }
    return spark;
  }

  /** Refuses a workspace that would be lost with the driver, or later that tasks cannot see. */
  public void share(Storage storage, Location workspace) {
    Deployment.checkWorkspace(workspace);
    if (Storage.isLocal(workspace)) {
      disks.add(new SharedDisk(storage, workspace));
    }
  }

  /** Work is divided by the cores that have joined, and a standalone Spark waits for none. */
  private void awaitExecutor(JavaSparkContext context) {
    if (context.getConf().getBoolean("spark.dynamicAllocation.enabled", false)) {
      return;
    }
    for (int waited = 0; waited < PATIENCE_SECONDS * 1000; waited += POLL_MILLIS) {
      // The driver is listed too.
      if (context.sc().isStopped() || context.sc().statusTracker().getExecutorInfos().length > 1) {
        return;
      }
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(POLL_MILLIS));
    }
    console.warn(
        "no executor has started yet. Check on the master's web page that a worker has the cores"
            + " and memory free that one asks for.");
  }

  private SparkConf settings() {
    SparkConf settings = new SparkConf().setIfMissing("spark.app.name", "winnow " + name);
    if (master != null) {
      settings.setMaster(master);
    }
    String url = settings.setIfMissing("spark.master", "local[*]").get("spark.master");
    if (url.matches("local(\\[(\\*|[1-9]\\d*)(, *\\d+)?])?")) {
      settings
          .setIfMissing("spark.driver.bindAddress", "127.0.0.1")
          .setIfMissing("spark.driver.host", "127.0.0.1")
          .setIfMissing("spark.ui.enabled", "false")
          // A task that ran out of memory would otherwise end this process, with no word of why.
          .setIfMissing("spark.executor.killOnFatalError.depth", "0");
    } else if (!url.matches("yarn|(spark|k8s)://.+|local-cluster\\[.+]")) {
      throw new InputException(
          "--master " + url,
          "Spark knows no such master.",
          "Give local[4], spark://HOST:7077, yarn or k8s://URL.");
    }
    // A secret in the environment is in no list of processes, but Spark's driver does not look
    // there.
    String secret = System.getenv("_SPARK_AUTH_SECRET");
    if (secret != null && url.startsWith("spark://")) {
      settings.setIfMissing("spark.authenticate.secret", secret);
    }
    // Spark adds up all of a job's results against this limit, though each is dropped once merged.
    return settings.setIfMissing("spark.driver.maxResultSize", "0");
  }

  /** Returns Spark's version, without starting it. */
  public String version() {
    return org.apache.spark.package$.MODULE$.SPARK_VERSION();
  }

  /**
   * Returns the bytes of the smaller heap, the driver's or an executor's, without starting Spark.
   */
  public long smallestHeap() {
    SparkConf settings = SparkEnv.get() == null ? settings() : SparkEnv.get().conf();
    long own = Runtime.getRuntime().maxMemory();
    return settings.get("spark.master").matches("local(\\[.*)?")
        ? own
        : Math.min(own, settings.getSizeAsMb("spark.executor.memory", "1g") << 20);
  }

  /** Returns how many tasks can run at once, when the executors asked for have joined. */
  public int cores() {
    JavaSparkContext context = spark();
    int asked =
        context.master().startsWith("spark://")
            ? context.getConf().getInt("spark.cores.max", 0)
            : 0;
    return Math.max(context.defaultParallelism(), asked);
  }

  /** Sends a value once to each executor. */
  public <T extends Serializable> Broadcast<T> broadcast(T value) {
    return spark().broadcast(value);
  }

  /** Runs a task for each piece of work, and returns the results in the same order. */
  public <T, R> List<R> map(Meter<T> meter, List<T> work, Function<T, R> task) {
    List<R> results = new ArrayList<>(Collections.nCopies(work.size(), null));
    forEach(meter, work, task, results::set);
    return results;
  }

  /**
   * Runs a task for each piece of work; each result goes to the handler, one at a time, as it
   * comes.
   */
  public <T, R> void forEach(
      Meter<T> meter, List<T> work, Function<T, R> task, BiConsumer<Integer, R> handler) {
    if (!work.isEmpty()) {
      run(meter, work, spark().parallelize(new ArrayList<>(work), work.size()), task, handler);
    }
  }

  /**
   * Computes an RDD that has one result in each partition, and a partition for each piece of work.
   */
  public <T, R> void collect(
      Meter<T> meter, List<T> work, JavaRDD<R> results, BiConsumer<Integer, R> handler) {
    run(meter, work, results, result -> result, handler);
  }

  private <T, I, R> void run(
      Meter<T> meter,
      List<T> work,
      JavaRDD<I> items,
      Function<I, R> task,
      BiConsumer<Integer, R> handler) {
    long total = work.stream().mapToLong(meter.size()).sum();
    try (Progress progress = console.progress(meter.label(), total, meter.unit())) {
      ClassTag<R> anything = ClassTag$.MODULE$.apply(Object.class);
      spark()
          .sc()
          .runJob(
              items.rdd(),
              new OnOnlyItem<>(task),
              new AbstractFunction2<Object, R, BoxedUnit>() {
                @Override
                public BoxedUnit apply(Object partition, R result) {
                  handler.accept((Integer) partition, result);
                  progress.advance(meter.size().applyAsLong(work.get((Integer) partition)));
                  return BoxedUnit.UNIT;
                }
              },
              anything);
    } catch (Exception e) { // SparkException is checked, but Scala does not declare it.
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof InputException input) {
          if (!spark().isLocal() && !(e instanceof SparkDriverExecutionException)) {
            awaitIdle();
          }
          throw input;
        }
      }
      throw e;
    }
  }

  /** A failed job's other tasks may still be writing where the caller is about to tidy up. */
  private void awaitIdle() {
    for (int second = 0; second < PATIENCE_SECONDS; second++) {
      LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1)); // The counts lag by up to this much.
      if (Arrays.stream(spark().sc().statusTracker().getExecutorInfos())
          .allMatch(executor -> executor.numRunningTasks() == 0)) {
        return;
      }
    }
  }

  /** Divides a list into at most so many runs of nearly equal length. */
  public static <T> List<List<T>> divide(List<T> items, long most) {
    long parts = Math.max(1, Math.min(most, items.size()));
    List<List<T>> runs = new ArrayList<>();
    for (long p = 0; p < parts && !items.isEmpty(); p++) {
      int from = (int) (items.size() * p / parts);
      runs.add(List.copyOf(items.subList(from, (int) (items.size() * (p + 1) / parts))));
    }
    return runs;
  }

  /** Returns whether anything has needed Spark. */
  public boolean wasUsed() {
    return spark != null;
  }

  /** Stops Spark if this engine started it. */
  @Override
  public void close() {
    try {
      if (spark != null && started) {
        spark.stop();
      }
    } finally {
      disks.forEach(SharedDisk::unmark);
    }
  }

  /** Not a lambda, for which Spark would parse the class file of its maker at every job. */
  private static final class OnOnlyItem<I, R> extends AbstractFunction2<TaskContext, Iterator<I>, R>
      implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Function<I, R> task;

    OnOnlyItem(Function<I, R> task) {
      this.task = task;
    }

    @Override
    public R apply(TaskContext context, Iterator<I> items) {
      LogRedaction.guard(); // An executor has a log of its own.
      try {
        return task.call(items.next());
      } catch (Exception e) {
        return ExceptionUtils.rethrow(e);
      }
    }
  }
}
