package dev.winnow.engine;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.console.Console;

/** Allows for Spark's cluster mode, where the driver runs on some node in a temporary folder. */
public final class Deployment {
  private static final String SHARED =
      "a URI such as hdfs://HOST/PATH, or an absolute path that every node mounts.";

  private Deployment() {}

  /** In its pod, the driver of Kubernetes is submitted a second time, in client mode. */
  private static boolean isClusterMode() {
    return "cluster".equals(System.getProperty("spark.submit.deployMode"))
        || Boolean.getBoolean("spark.kubernetes.submitInDriver");
  }

  /** Returns whether this is a driver inside YARN's application master. */
  public static boolean isInYarn() {
    return isClusterMode() && "yarn".equals(System.getProperty("spark.master"));
  }

  /** Starts a Spark that lasts as long as the process. */
  public static void startSpark(Console console) {
    new Engine("", null, console).spark();
  }

  /** Returns the study file that a command names, if the driver can have it. */
  public static Location study(Storage storage, String name) {
    Location file = Location.of(name);
    if (isClusterMode()
        && Storage.isLocal(file)
        && (!file.isAbsolute() || storage.find(file).isEmpty())) {
      throw new InputException(
          name,
          "in cluster mode the driver runs on another machine, which does not have this study.",
          "Give " + SHARED);
    }
    return file;
  }

  static void checkWorkspace(Location workspace) {
    boolean inScratch =
        !workspace.isAbsolute() && workspace.folder().equals(Location.of("").folder());
    if (isClusterMode() && inScratch) {
      throw new InputException(
          workspace.toString(),
          "in cluster mode this workspace would be in the driver's scratch folder, and be lost.",
          "Give --workspace " + SHARED);
    }
  }
}
