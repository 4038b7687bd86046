//! Drives the server as an editor does, by the protocol's messages.

mod completion;
mod diagnostics;
mod editor;
mod names;
