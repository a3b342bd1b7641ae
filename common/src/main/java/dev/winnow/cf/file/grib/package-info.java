/**
 * GRIB editions 1 and 2, shown as CF variables. NetCDF-Java unpacks the values and has the tables
 * of parameters. Its own reader is not used, as that writes indexes beside a file, reads only local
 * ones, passes over damaged messages and interpolates reduced grids.
 */
package dev.winnow.cf.file.grib;
