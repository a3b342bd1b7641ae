package dev.winnow.stage.collocate;

/**
 * Decides among how many tasks a block's members are shared. More tasks even out the load, but each
 * reads the block and works out its stencils again.
 */
final class TaskCount {
  private static final int MAX_TASKS_PER_CORE = 4;

  /** Stencils for fewer records take less time than a task takes to start. */
  private static final int FEW_RECORDS = 1 << 16;

  /** A block's stencils cost as much as some tens of members do. */
  private static final int MEMBERS_WORTH_A_TASK = 64;

  private TaskCount() {}

  /** Returns the most tasks for each block; it is below one if blocks outnumber them. */
  static int perBlock(int cores, int blocks, long records, int members) {
    long worthwhile = (long) blocks * members / MEMBERS_WORTH_A_TASK / cores;
    boolean cheap = records < (long) blocks * FEW_RECORDS;
    // Blocks differ in size, and with one task for each core the largest would hold up the rest.
    int least = blocks > 1 ? 2 : 1;
    long rounds =
        cheap ? MAX_TASKS_PER_CORE : Math.max(least, Math.min(MAX_TASKS_PER_CORE, worthwhile));
    return (int) (rounds * cores / Math.max(1, blocks));
  }
}
