//! Host driver of the harqack core.
