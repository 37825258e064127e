//! The golden model of harqack as a C library.
