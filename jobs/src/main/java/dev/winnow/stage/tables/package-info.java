/** Each table that a stage stores, and the catalogue from which all are exported. */
package dev.winnow.stage.tables;
