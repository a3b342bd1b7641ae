/** Gives results and predictions as CSV, NetCDF and Spark Datasets. */
package dev.winnow.export;
