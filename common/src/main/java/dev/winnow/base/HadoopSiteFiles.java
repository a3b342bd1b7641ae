package dev.winnow.base;

import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * Parses Hadoop's configuration files on the class path once, as that takes longer than a small
 * task.
 */
final class HadoopSiteFiles {
  private static @Nullable Configuration parsed;

  private HadoopSiteFiles() {}

  /** Returns a copy of the settings that this thread's class loader finds. */
  static synchronized Configuration read() {
    Configuration fresh = new Configuration();
    if (parsed == null || !parsed.getClassLoader().equals(fresh.getClassLoader())) {
      fresh.addResource("hdfs-site.xml"); // Otherwise read only once HDFS is first used.
      parsed = fresh;
    }
    parsed.size(); // Parses the files, the first time and after Hadoop has added one.
    return new Configuration(parsed);
  }
}
