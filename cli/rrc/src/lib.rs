//! RRC dumps as harqack configurations; internal.
