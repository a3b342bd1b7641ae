package dev.winnow.stage.tables;

import java.util.function.IntFunction;

/**
 * One part of an exported table, whose rows are read only when they are asked for. Each is made
 * only when it is asked for, since a row takes many times the space of the arrays that it comes
 * from.
 *
 * @param size how many there are
 * @param cells those of the row with an index
 */
public record LazyRows(int size, IntFunction<Object[]> cells) {}
