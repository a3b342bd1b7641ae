/** NetCDF-4 and other HDF5 files. No other package uses jHDF. */
package dev.winnow.cf.file.hdf5;
