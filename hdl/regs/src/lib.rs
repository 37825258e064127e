//! Registers, tables and stream words of the harqack core.
