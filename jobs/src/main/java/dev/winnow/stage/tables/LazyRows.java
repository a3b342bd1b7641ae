package dev.winnow.stage.tables;

import java.util.function.IntFunction;

/**
 * Some rows of an exported table. Each is made only when it is asked for, since a row takes many
 * times the space of the arrays that it comes from.
 *
 * @param size how many there are
 * @param cells those of the row with an index
 */
public record LazyRows(int size, IntFunction<Object[]> cells) {}
