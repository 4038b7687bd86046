//! The language server behind `hwml lsp`. It is internal: use that command.
//!
//! One thread answers the editor. After each edit it compiles the project without its proofs, which
//! is quick. A second thread then makes all checks, and its findings replace the first ones.

mod analysis;
mod completion;
mod documents;
mod entry;
mod findings;
mod hover;
mod navigation;
mod occurrences;
mod positions;
mod proofs;
mod rename;
mod server;
mod workspace;

use std::error::Error;

use lsp_server::Connection;

pub use server::serve;

/// Serves an editor on standard input and output, until it says to stop.
pub fn serve_stdio() -> Result<(), Box<dyn Error>> {
    let (connection, threads) = Connection::stdio();
    serve(connection)?;
    Ok(threads.join()?)
}
